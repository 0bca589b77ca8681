import { ParseError } from "../model/results/errors.js";
import type { Mutable } from "../model/types.js";
import type { Blocks, CodeBlock } from "./blocks.js";

/** The part of a page between `<!-- artefact: … -->` and `<!-- /artefact -->`, or their MDX spellings. */
export interface MarkedBlock {
  /** The line of the opening marker, counting from 1. */
  readonly line: number;
  /** What the marker says, split as a shell would. */
  readonly words: readonly string[];
}

/** A marked block, with what is needed to redraw it in place. */
export interface Region extends MarkedBlock {
  /** The indentation or `>` that puts a line in the marker's list item or quotation. */
  readonly prefix: string;
  /** The line of the closing marker, counting from 0. */
  readonly close: number;
  /** The first diagram, and the line of the first picture, between the markers. */
  readonly diagram?: CodeBlock;
  readonly image?: number;
}

const START = String.raw`^\ufeff?([ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?)(<!--|\{ ?\/\*)[ \t]*`;
const MARKER = new RegExp(String.raw`${START}(artefact:|\/artefact\b)(.*)`);
/** Another spelling or case, a space before the colon, or a source with no colon before it. */
const NEAR_MARKER = new RegExp(
  String.raw`${START}-*(?:\/ ?art[aei]?f[ae]c?ts?\b|art[aei]?f[ae]c?ts?(?:-graph)?(?: ?[:=]|[ \t]+\S+\.(?:json|mmd|mermaid|arrows|csv|dot|graphml|cypher)\b))`,
  "i",
);
const IMAGE = /^[ \t>]*!\[.*\]\(.*\.svg>?\)\s*$/i;
const WORD = /(?:[^\s"']+|"[^"]*"|'[^']*')+|["']/g;

/** A page's marked blocks. A marker that is malformed or has no partner throws a `ParseError`. */
export function findRegions(
  lines: readonly string[],
  { code, standalone }: Blocks,
  isMdx: boolean,
): Region[] {
  const codeAt = new Map(code.map((block) => [block.start, block]));
  const regions: Region[] = [];
  let open: Mutable<Omit<Region, "close">> | undefined;
  const unclosed = (line: number) =>
    fault(
      line,
      `this marker is never closed; add ${spelled(lines[line - 1], "/artefact")} on a line of its own`,
    );

  for (let at = 0; at < lines.length; at++) {
    const block = codeAt.get(at);
    if (block) {
      if (open && block.isMermaid) open.diagram ??= block;
      at = block.end - 1;
      continue;
    }
    if (open && IMAGE.test(lines[at])) open.image ??= at;
    const [, prefix, opener, kind, rest] = MARKER.exec(lines[at]) ?? [];
    if (kind === undefined) {
      if (!NEAR_MARKER.test(lines[at])) continue;
      const proper = ["artefact: …", "/artefact"].map((text) => spelled(lines[at], text));
      throw fault(
        at + 1,
        `this is nearly a marker, so its diagram would never be redrawn; write ${proper.join(" and ")}`,
      );
    }
    const isHtml = opener === "<!--";
    const [inside, after] = rest.split(isHtml ? "-->" : /\*\/ ?\}/);
    if (isHtml && /^\s*\(/.test(after ?? "") && /\bpattern\b/.test(inside))
      throw fault(at + 1, "the --> in this pattern ends the comment; write -[]-> instead");
    if (after?.trim() !== "")
      throw fault(at + 1, `a marker must stand alone on one line, and end with ${isHtml ? "-->" : "*/}"}`);
    if (kind === "artefact:") {
      if (open) throw unclosed(open.line);
      if (isHtml && !isMdx && !standalone.has(at)) {
        throw fault(
          at + 1,
          "this marker is inside other HTML, where no diagram is drawn; put a blank line before it",
        );
      }
      open = { line: at + 1, words: wordsOf(inside, at + 1), prefix: prefix.replace(/[^\s>]/g, " ") };
      continue;
    }
    if (!open)
      throw fault(at + 1, `this closing marker has no ${spelled(lines[at], "artefact: …")} before it`);
    regions.push({ ...open, close: at });
    open = undefined;
  }
  if (open) throw unclosed(open.line);
  return regions;
}

/** A marker in the kind of comment that a line has. */
function spelled(line: string, text: string): string {
  return line.includes("<!--") ? `<!-- ${text} -->` : `{/* ${text} */}`;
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
