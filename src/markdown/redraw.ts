import { visible } from "../model/results/messages.js";
import { type Blocks, blocksOf } from "./blocks.js";
import { fenced } from "./fence.js";
import type { MarkedBlock, Region } from "./markers.js";
import { findRegions } from "./markers.js";

/** What goes between two markers: a flowchart, or a link to a picture. */
export type Drawn = { readonly mermaid: string } | { readonly image: string; readonly alternative: string };

/** Redraws each marked block. Returns the new text, in which every other line stays, and the blocks that changed. */
export async function redraw(
  markdown: string,
  path: string,
  draw: (block: MarkedBlock) => Promise<Drawn>,
): Promise<{ text: string; blocks: number; stale: MarkedBlock[] }> {
  const lines = markdown.split(/(?<=\n|\r(?!\n))/);
  // Docusaurus reads .md as MDX too, which shows when a page imports its components.
  const isMdx = /\.mdx$/i.test(path) || /^import .* from ["']@(?:theme|site)\//m.test(markdown);
  const blocks = blocksOf(markdown, isMdx);
  const regions = findRegions(lines, blocks, isMdx);
  const stale: MarkedBlock[] = [];
  let text = "";
  let kept = 0;
  for (const region of regions) {
    const { prefix, line } = region;
    const drawn = await draw(region);
    const [start, end] = linesToReplace(region, drawn);
    const lineEnd = /\r\n?|\n/.exec(lines[line - 1])?.[0] ?? "\n";
    const body =
      "image" in drawn ? imageLink(drawn, isMdx) : fenced(drawn.mermaid, fenceFor(region, lines, blocks));
    const current = body
      .split("\n")
      .map((each) => prefix + each + lineEnd)
      .join("");
    if (current === lines.slice(start, end).join("")) continue;

    // Prettier wants a blank line on each side, but not where that would space out a list.
    const gap = (neighbour: number) =>
      blocks.tight.has(line - 1) || /^[\s>]*$/.test(lines[neighbour]) ? "" : prefix.trimEnd() + lineEnd;
    stale.push(region);
    text += lines.slice(kept, start).join("") + gap(start - 1) + current + gap(end);
    kept = end;
  }
  return { text: text + lines.slice(kept).join(""), blocks: regions.length, stale };
}

/** The old picture or diagram, as its first line and the one after its last. Without one, new lines go before the closing marker. */
function linesToReplace({ close, diagram, image }: Region, drawn: Drawn): [start: number, end: number] {
  if ("image" in drawn && image !== undefined) return [image, image + 1];
  return diagram ? [diagram.start, diagram.end] : [close, close];
}

/** Azure DevOps' fence stays, and backticks are avoided where they would close a fence around the markers. */
function fenceFor({ close, diagram }: Region, lines: readonly string[], { wrapped }: Blocks): string {
  if (diagram && /^[ \t>]*:::/.test(lines[diagram.start])) return ":::";
  return wrapped.has(diagram?.start ?? close) ? "~~~" : "```";
}

/** How far each ASCII character is from its full-width form in Unicode. */
const FULL_WIDTH = 0xfee0;

/**
 * Whatever would be read as markup is written as a character reference. In MDX, Prettier undoes every escape in
 * alternative text, so there it is written as its full-width twin.
 */
function imageLink({ image, alternative }: Extract<Drawn, { image: string }>, isMdx: boolean): string {
  const words = visible(alternative.replace(/\s+/g, " ").trim());
  const escaped = words.replace(/[\\[\]<>{}`*&~|$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, (character) =>
    isMdx ? String.fromCharCode(character.charCodeAt(0) + FULL_WIDTH) : `&#${character.charCodeAt(0)};`,
  );
  const address = image.replace(/[%#?<>&\\{}]/g, encodeURIComponent);
  return `![${escaped}](${/[ ()]/.test(address) ? `<${address}>` : address})`;
}
