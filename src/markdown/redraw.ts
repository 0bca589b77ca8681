import { visible } from "../model/results/messages.js";
import { blocksOf } from "./blocks.js";
import { fenced } from "./fence.js";
import type { MarkedBlock } from "./markers.js";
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
    const { prefix, line, close, diagram, image } = region;
    const drawn = await draw(region);
    const isImage = "image" in drawn && image !== undefined;
    const [start, end] = isImage ? [image, image + 1] : [diagram?.start ?? close, diagram?.end ?? close];
    const lineEnd = /\r\n?|\n/.exec(lines[line - 1])?.[0] ?? "\n";
    const fence =
      diagram && /^[ \t>]*:::/.test(lines[start]) ? ":::" : blocks.wrapped.has(start) ? "~~~" : "```";
    const body = "image" in drawn ? imageLink(drawn, isMdx) : fenced(drawn.mermaid, fence);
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
