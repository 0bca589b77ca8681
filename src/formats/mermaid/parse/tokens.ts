import { BRACKETS } from "../look.js";
import type { Scanner } from "./scanner.js";
import { readYaml } from "./yaml.js";

/** Text as written, with its entities and tags. */
export interface RawText {
  readonly raw: string;
  readonly markdown: boolean;
}

/** A link as it is written between two nodes, such as `-->|text|`. */
export interface LinkSyntax {
  readonly id?: string;
  readonly label?: RawText;
  /** Its stroke, length and heads, as it would be written without text. */
  readonly arrow: string;
  readonly kind: "one-way" | "two-way" | "invisible";
}

export const BLANKS = /[^\S\n]*/y;
export const SPACE = /\s*/y;

const ID_RUN = /[\p{L}\p{N}\p{M}!#$%&'*+.`?\\_/,]+|-(?=[^>\-.]|>[^[\]\n]*\])|:(?!::)/uy;
const DIGITS = /\d+/y;
const LINK_ID = /[^\s"@[({|]{1,200}@(?=[xo<]?[-=.~])/y;
const WHOLE_LINK = /[xo<]?(?:--+[-xo>]|==+[=xo>]|-?\.+-[xo>]?)|~~~+/y;
const LINK_START = /[xo<]?(?:--|==|-\.)/y;
const LINK_ENDS: Readonly<Record<string, RegExp>> = {
  "-": /[xo<]?--+[-xo>]/g,
  "=": /[xo<]?==+[=xo>]/g,
  ".": /[xo<]?-?(?<!\.)\.+-[xo>]?/g,
};
const LINE_MARKS: Readonly<Record<string, string>> = { "-": "--", "=": "==", ".": ".-" };
/** Mermaid lets the attributes of a tag have double quotes, in quoted and bare text alike. */
const TAG = String.raw`<\w+(?:\s+[\w-]+(?:="[^"\]\n]*"|='[^'"\]\n]*')?)+\s*\/?>`;
const BARE_TEXT = new RegExp(String.raw`(?:[^[\](){}|"<]+|${TAG}|<)*`, "y");
const QUOTED_TEXT = new RegExp(`(?:[^"<]+|${TAG}|<)*`, "y");
const SLANTED_TEXT = new RegExp(String.raw`(?:[^[\](){}"<]+|${TAG}|<)*`, "y");
const FIELD = /[^\]|\n]*\|/y;
const DATA_RUN = /[^"}]*/y;

/** Openers with their closers, longest first. */
const SHAPES: readonly (readonly string[])[] = [
  ["(((", ")))"],
  ["((", "))"],
  ["([", "])"],
  ["(-", "-)"],
  ["[[", "]]"],
  ["[(", ")]"],
  ["[/", "/]", "\\]"],
  ["[\\", "/]", "\\]"],
  ["{{", "}}"],
  ["[", "]"],
  ["(", ")"],
  ["{", "}"],
  [">", "]"],
];

export function readId(scanner: Scanner): string | undefined {
  const start = scanner.at;
  // To Mermaid a number is a token of its own, so the x of `1x--x2` belongs to the link.
  const endsAtNumber = scanner.take(DIGITS) !== undefined && scanner.sees(LINK_START);
  if (!endsAtNumber) while (scanner.take(ID_RUN) !== undefined);
  return scanner.at > start ? scanner.text.slice(start, scanner.at) : undefined;
}

/** The brackets and text after a node's id, if any follow. */
export function readShape(
  scanner: Scanner,
): { text: RawText; isCircle: boolean; shape?: string } | undefined {
  if (!"([{>".includes(scanner.text[scanner.at] ?? " ")) return undefined;
  const [opener, ...closers] = SHAPES.find(([each]) => scanner.takeText(each)) as readonly string[];
  if (opener === "[" && scanner.takeText("|")) scanner.take(FIELD);
  const text = readText(scanner, closers);
  const [shape] =
    Object.entries(BRACKETS).find(
      ([, [open, close]]) => open === opener && scanner.text.endsWith(close, scanner.at),
    ) ?? [];
  return { text, isCircle: opener === "((", shape };
}

/** Quoted or bare text, and one of its closers. */
export function readText(scanner: Scanner, closers: readonly string[]): RawText {
  scanner.take(SPACE);
  const quoted = readQuoted(scanner);
  const [closer] = closers;
  const bare = scanner.take(closers.length > 1 ? SLANTED_TEXT : BARE_TEXT) ?? "";
  // The first character of these closers is ordinary text too, so it has been read already.
  const overshoot = "/\\-".includes(closer[0]) && bare !== "" ? 1 : 0;
  scanner.at -= overshoot;
  if (!closers.some((each) => scanner.takeText(each))) {
    scanner.at += overshoot;
    throw scanner.expected(`${closer} (text with brackets, bars or quotes needs "…" around it)`);
  }
  const raw = (quoted?.raw ?? "") + bare.slice(0, bare.length - overshoot);
  return { raw: raw.trim(), markdown: quoted?.markdown ?? false };
}

export function readQuoted(scanner: Scanner): RawText | undefined {
  if (scanner.takeText('"`')) return { raw: scanner.takeUntil('`"', '"`'), markdown: true };
  const start = scanner.at;
  if (!scanner.takeText('"')) return undefined;
  const raw = scanner.take(QUOTED_TEXT) ?? "";
  if (!scanner.takeText('"')) throw scanner.error('" is never closed with "', start);
  return { raw, markdown: false };
}

/** A link in any style, with its label in either form. It may stand on a line of its own. */
export function readLink(scanner: Scanner): LinkSyntax | undefined {
  const start = scanner.at;
  scanner.take(SPACE);
  const id = scanner.take(LINK_ID)?.slice(0, -1);
  let arrow = scanner.take(WHOLE_LINK);
  let label: RawText | undefined;
  if (arrow === undefined) {
    const opener = scanner.take(LINK_START);
    if (opener === undefined) {
      scanner.at = start;
      return undefined;
    }
    [label, arrow] = readInlineLabel(scanner, opener);
  }
  scanner.take(SPACE);
  if (!label && scanner.takeText("|")) {
    label = readText(scanner, ["|"]);
    scanner.take(BLANKS);
  }
  const hasTwoHeads = ["<>", "xx", "oo"].includes(arrow[0] + arrow[arrow.length - 1]);
  const stroke = arrow.replace(/^[xo<]/, "").replace(/^\./, "-.");
  return {
    id,
    label,
    arrow: hasTwoHeads ? arrow[0] + stroke : stroke,
    kind: arrow[0] === "~" ? "invisible" : hasTwoHeads ? "two-way" : "one-way",
  };
}

/** The rest of a link such as `-- text -->`, after its opener. It returns the text, and the arrow without the text. */
function readInlineLabel(scanner: Scanner, opener: string): [RawText, string] {
  const opened = scanner.at - opener.length;
  const stroke = opener[opener.length - 1];
  scanner.take(SPACE);
  const quoted = readQuoted(scanner);
  const ending = LINK_ENDS[stroke];
  ending.lastIndex = scanner.at;
  const end = ending.exec(scanner.text);
  const bare = end ? scanner.text.slice(scanner.at, end.index) : "";
  // If the text holds another arrow, the end that was found belongs to a later link.
  const isRunaway = Object.values(LINE_MARKS).some((mark) => bare.includes(`${mark}>`));
  if (!end || isRunaway)
    throw scanner.error(`the link ${opener} is never finished; end it like ${LINE_MARKS[stroke]}>`, opened);
  scanner.at = ending.lastIndex;
  // A word that ends in x or o, hard against the link, is still a word.
  const lastLetter = /^[xo]/.test(end[0]) && !/^[xo]/.test(opener) && /\S$/.test(bare) ? end[0][0] : "";
  const raw = ((quoted?.raw ?? "") + bare + lastLetter).trim();
  return [
    { raw, markdown: quoted?.markdown ?? false },
    opener.replace(/[-=.]/g, "") + end[0].replace(/^[xo<]/, ""),
  ];
}

/** The settings in `@{ … }`, if that follows. */
export function readShapeData(scanner: Scanner): Readonly<Record<string, unknown>> | undefined {
  const start = scanner.at;
  if (!scanner.takeText("@{")) return undefined;
  let body = scanner.take(DATA_RUN) ?? "";
  while (scanner.takeText('"')) {
    body += `"${scanner.takeUntil('"', '"').replace(/\n\s*/g, "<br>")}"${scanner.take(DATA_RUN)}`;
  }
  if (!scanner.takeText("}")) throw scanner.error("@{ is never closed with }", start);
  return readYaml(scanner, body.includes("\n") ? body.replace(/,[^\S\n]*$/gm, "") : `{${body}}`, start);
}
