import { ParseError } from "../model/results/errors.js";
import { type Blocks, blocksOf, type CodeBlock } from "./blocks.js";
import { fenced } from "./fence.js";

/** The part of a Markdown text between `<!-- artefact: … -->` and `<!-- /artefact -->`. */
export interface MarkedBlock {
  /** The line of the opening marker, counting from 1. */
  readonly line: number;
  /** What the marker says, split as a shell would. */
  readonly words: readonly string[];
}

interface Region extends MarkedBlock {
  /** The indentation or `>` that puts a line in the marker's list item or quotation. */
  readonly prefix: string;
  /** The lines to replace: the diagram's fence, or an empty range before the closing marker. */
  readonly start: number;
  readonly end: number;
}

const MARKER = /^\ufeff?([ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?)<!--[ \t]*(artefact:|\/artefact\b)(.*)/;
const WORD = /(?:[^\s"']+|"[^"]*"|'[^']*')+|["']/g;

/** Redraws each marked block. Returns the new text, in which every other character stays, and the blocks that changed. */
export async function redraw(
  markdown: string,
  draw: (block: MarkedBlock) => Promise<string>,
): Promise<{ text: string; blocks: number; stale: MarkedBlock[] }> {
  const lines = markdown.split(/(?<=\n|\r(?!\n))/);
  const regions = findRegions(lines, blocksOf(markdown));
  const stale: MarkedBlock[] = [];
  let text = "";
  let kept = 0;
  for (const region of regions) {
    const lineEnd = /\r\n?|\n/.exec(lines[region.line - 1])?.[0] ?? "\n";
    const diagram = fenced(await draw(region)).split("\n");
    const current = diagram.map((line) => region.prefix + line + lineEnd).join("");
    if (current !== lines.slice(region.start, region.end).join("")) stale.push(region);
    text += lines.slice(kept, region.start).join("") + current;
    kept = region.end;
  }
  return { text: text + lines.slice(kept).join(""), blocks: regions.length, stale };
}

function findRegions(lines: readonly string[], { code, standalone }: Blocks): Region[] {
  const codeAt = new Map(code.map((block) => [block.start, block]));
  const regions: Region[] = [];
  let open: (Omit<Region, "start" | "end"> & { diagram?: CodeBlock }) | undefined;
  const unclosed = (line: number) =>
    fault(line, "this marker is never closed; add <!-- /artefact --> on a line of its own");

  for (let at = 0; at < lines.length; at++) {
    const block = codeAt.get(at);
    if (block) {
      if (open && block.isMermaid) open.diagram ??= block;
      at = block.end - 1;
      continue;
    }
    const [, prefix, kind, rest] = MARKER.exec(lines[at]) ?? [];
    if (kind === undefined) continue;
    const [inside, after] = rest.split("-->");
    if (after?.trim() !== "") throw fault(at + 1, "a marker must stand alone on one line, and end with -->");
    if (kind === "artefact:") {
      if (open) throw unclosed(open.line);
      if (!standalone.has(at))
        throw fault(
          at + 1,
          "this marker is inside other HTML, where no diagram is drawn; put a blank line before it",
        );
      open = { line: at + 1, words: wordsOf(inside, at + 1), prefix: prefix.replace(/[^\s>]/g, " ") };
      continue;
    }
    if (!open) throw fault(at + 1, "this closing marker has no <!-- artefact: … --> before it");
    const { diagram, ...marked } = open;
    regions.push({ ...marked, start: diagram?.start ?? at, end: diagram?.end ?? at });
    open = undefined;
  }
  if (open) throw unclosed(open.line);
  return regions;
}

function wordsOf(text: string, line: number): string[] {
  return (text.match(WORD) ?? []).map((word) => {
    if (word === '"' || word === "'") throw fault(line, `the quote ${word} in this marker is never closed`);
    return word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");
  });
}

function fault(line: number, problem: string): ParseError {
  return new ParseError("markdown", problem, line, 1);
}
