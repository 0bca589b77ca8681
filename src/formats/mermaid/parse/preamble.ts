import { LIMITS } from "../../../model/limits.js";
import { quote } from "../../../model/results/messages.js";
import { getOwn } from "../../../model/values/properties.js";
import { refuseManyItems, refuseManyValues } from "../../counts.js";
import { withLineFeeds } from "../../text.js";
import { LOSSLESS_COMMENT } from "../comments.js";
import { unescapeTitle } from "../escape.js";
import { TIDY_MARK } from "../look.js";
import { Scanner } from "./scanner.js";
import { BLANKS, SPACE } from "./tokens.js";
import { readYaml } from "./yaml.js";

/** A lossless comment: what it is about, its JSON, and the offset of that. */
export interface LosslessComment {
  readonly about: "artefact" | "node" | "relationship";
  readonly json: string;
  readonly at: number;
}

/** What stands before a flowchart's statements. */
export interface Preamble {
  readonly scanner: Scanner;
  readonly comments: readonly LosslessComment[];
  /** Whether the tidy writer made it. */
  readonly isTidy: boolean;
  readonly direction: string;
  title?: string;
}

const FRONT_MATTER_OPEN = /---[^\S\n]*\n/y;
const KEYWORD = /(?:flowchart-elk|flowchart|graph)(?![\w-])/y;
const DIRECTION = /(?:TB|TD|BT|RL|LR|BR|v)\b|[<>^]/y;
const DIRECTION_ALIASES = { ">": "LR", "<": "RL", "^": "BT", v: "TB", BR: "TB" };
const OTHER_KIND =
  /\w+Diagram(?:-v2)?\b|C4\w+|[\w-]+-beta\b|(?:gantt|pie|journey|gitGraph|mindmap|timeline|quadrantChart|kanban|sankey|xychart|block|packet|architecture|radar|treemap|zenuml|info)\b/y;

/**
 * Reads up to the end of the `graph LR` line. The scanner that it returns has comments and directives
 * blanked out in place, so that lines and columns stay true.
 */
export function readPreamble(source: string): Preamble {
  const original = new Scanner(withLineFeeds(source));
  const title = readFrontMatter(original);
  const comments: LosslessComment[] = [];
  const scanner = new Scanner(blankComments(original, comments));

  scanner.at = original.at;
  scanner.take(SPACE);
  const other = scanner.take(OTHER_KIND);
  if (other !== undefined) {
    throw scanner.error(
      `this is a ${quote(other)} diagram, and only flowcharts can be read`,
      scanner.at - other.length,
    );
  }
  if (scanner.take(KEYWORD) === undefined)
    throw scanner.expected('a flowchart, starting with "graph" or "flowchart"');
  scanner.take(BLANKS);
  const written = scanner.take(DIRECTION) ?? "TB";
  scanner.take(BLANKS);
  if (!scanner.sees(/[;\n]|%%|$/y))
    throw scanner.expected("a direction (LR, RL, TB, TD or BT), then a new line");
  const isTidy = original.text.includes(`\n  ${TIDY_MARK}`);
  return { scanner, title, comments, direction: getOwn(DIRECTION_ALIASES, written) ?? written, isTidy };
}

/** Moves past any front matter, and returns its title. */
function readFrontMatter(scanner: Scanner): string | undefined {
  scanner.take(SPACE);
  const start = scanner.at;
  if (scanner.take(FRONT_MATTER_OPEN) === undefined) return undefined;
  const indent = start - scanner.text.lastIndexOf("\n", start) - 1;
  const close = new RegExp(String.raw`(?<=\n)[^\S\n]{0,${indent}}---[^\S\n]*(?=\n|$)`, "g");
  close.lastIndex = scanner.at;
  const end = close.exec(scanner.text);
  if (!end) throw scanner.error("the front matter is never closed with ---", start);
  const { title } = readYaml(scanner, scanner.text.slice(scanner.at, end.index), scanner.at);
  if (title !== undefined && typeof title !== "string")
    throw scanner.error("the title must be text; put it in quotes");
  scanner.at = close.lastIndex;
  return title ? unescapeTitle(title) : undefined;
}

/** The text with each comment and directive replaced by spaces. The lossless comments are added to `comments`. */
function blankComments({ text, at: from }: Scanner, comments: LosslessComment[]): string {
  const parts: string[] = [];
  let copied = 0;
  const starts = /(?<=(?:^|\n)[^\S\n]*)%%/y;
  for (let at = text.indexOf("%%", from); at >= 0; at = text.indexOf("%%", Math.max(copied, at + 2))) {
    starts.lastIndex = at;
    if (!starts.test(text)) continue;
    const closer = text[at + 2] === "{" ? "}%%" : "\n";
    const found = text.indexOf(closer, at);
    if (found < 0 && closer !== "\n")
      throw new Scanner(text).error("the directive is never closed with }%%", at);
    const end = found < 0 ? text.length : found + closer.length;
    const comment = text.slice(at, end);
    const data = LOSSLESS_COMMENT.exec(comment);
    if (data) {
      const about = (data[1] ?? "artefact") as LosslessComment["about"];
      comments.push({ about, json: comment.slice(data[0].length), at: at + data[0].length });
      refuseManyItems(comments.length - 1, LIMITS.storedItems);
    }
    parts.push(
      text.slice(copied, at),
      comment.replace(/[^\n]+/g, (line) => " ".repeat(line.length)),
    );
    refuseManyValues(parts.length / 2);
    copied = end;
  }
  return parts.join("") + text.slice(copied);
}
