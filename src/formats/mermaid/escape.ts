import { unicodeEscape } from "../../model/results/messages.js";

/** While it works, Mermaid replaces `&#` and `;` with these stand-ins. It swaps them back in the finished SVG. */
const ENTITY_OPEN = "\ufb02\u00b0\u00b0";
const ENTITY_CLOSE = "\u00b6\u00df";
const STAND_INS = "\ufb02(?=\u00b0)|\u00b6(?=\u00df)";

/** Anywhere on a line, this makes the whole line a `direction` statement. */
const DIRECTION = String.raw`d(?=irection(?:\s+(?:TB|TD|BT|RL|LR)|\s*$))`;
/** Line ends and other controls. 0x80 to 0x9F stay, since HTML reads their entities as Windows-1252. */
const CONTROLS = String.raw`[\x00-\x09\x0b-\x1f\x7f\u2028\u2029]`;
const OUTER_SPACE = String.raw`^[^\S\n]|[^\S\n]$`;

const PLAIN_TEXT = /^[A-Za-z0-9]+(?:[ _][A-Za-z0-9]+)*$/;
/** The characters of a label that Mermaid would interpret, and that are therefore written as entities. */
const LABEL_HAZARDS = new RegExp(
  [
    String.raw`["#&<>|\\%$*~·\x60[\]]`,
    // A colon before `#` is taken for a style, and before `//` for a link.
    String.raw`:(?! \S)|(?<=\w)@|(?<=www)\.`,
    // Several versions of Mermaid 11 read every label as Markdown.
    String.raw`(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+=]|(?<=^\d{1,9})[.)](?!\d)`,
    DIRECTION,
    CONTROLS,
    OUTER_SPACE,
    STAND_INS,
  ].join("|"),
  "gmu",
);
/** Mermaid looks for maths, icons, `\n` and its stand-ins after decoding entities, so those are split by a tag. */
const SEEN_AFTER_DECODING =
  /(?<=\$)(?=\$)|(?<=fa[a-z]?:)(?=fa-)|(?<=\\)(?=n)|(?<=\ufb02)(?=\u00b0)|(?<=\u00b6)(?=\u00df)/;
export const SPLITTER = "<span></span>";

const ACCESSIBLE_HAZARDS = new RegExp(
  [String.raw`[#<%}\x60]|^\n|(?<=\n)\n`, DIRECTION, CONTROLS, OUTER_SPACE, STAND_INS].join("|"),
  "gm",
);
/** Ids that Mermaid would take for a keyword, a direction or the head of a link. */
const RESERVED_ID =
  /^(?:end|graph|flowchart|subgraph|class|click|call|href|default|interpolate|root|[vxo]|acc(?:Title|Descr)|(?:TB|TD|BT|RL|LR).*|.*(?:[sS]tyle|classDef|direction).*)$/;

function entity(character: string): string {
  return `#${character.codePointAt(0)};`;
}

/** Text for between the quotes of a node, link or subgraph. Its own line breaks become `<br>`. */
export function escapeLabel(text: string): string {
  if (isPlain(text)) return text;
  return text
    .split(SEEN_AFTER_DECODING)
    .map((part) => part.replace(LABEL_HAZARDS, (c) => (c === '"' ? "&quot;" : entity(c))))
    .join(SPLITTER)
    .replaceAll("\n", "<br>");
}

/** One of a node's labels. Its own spaces become entities, to tell them from the spaces between labels. */
export function escapeNodeLabel(label: string): string {
  return label.split(" ").map(escapeLabel).join(entity(" "));
}

/** What goes between the bars of a link. */
export function escapeLinkLabel(text: string): string {
  return isPlain(text) ? text : `"${escapeLabel(text)}"`;
}

/** Text for `accTitle` and `accDescr`. With `keepLines`, a line break stays one wherever Mermaid keeps it. */
export function escapeAccessible(text: string, keepLines: boolean): string {
  let escaped = text.replace(ACCESSIBLE_HAZARDS, entity).replace(keepLines ? /\n$/ : /\n/g, entity);
  // On a line with one of these words, Mermaid drops the `;` after a colon and a `#`.
  if (/style|classDef/.test(text)) escaped = escaped.replaceAll(":", entity(":"));
  return escaped;
}

/** The front matter's title. Entities are not read there, and `<` starts a tag unless it comes as a stand-in. */
export function escapeTitle(title: string): string {
  const isBare = /^\p{L}[\p{L}\p{N} ,.'()&_/-]*(?<! )$/u.test(title) && !/^(?:null|true|false)$/i.test(title);
  if (isBare) return title;
  const standIn = (c: string) => ENTITY_OPEN + c.charCodeAt(0) + ENTITY_CLOSE;
  const hazards =
    /[\p{Cc}%`\u2028\u2029\ufeff\ufffe\uffff\ufb02\u00b6]|(?<=[\ufb02\u00b0])\u00b0|(?<=\u00b6)\u00df/gu;
  return JSON.stringify(title.replace(new RegExp(`<|${STAND_INS}`, "g"), standIn)).replace(
    hazards,
    unicodeEscape,
  );
}

export function unescapeTitle(title: string): string {
  const standIns = new RegExp(`${ENTITY_OPEN}(\\d{1,5})${ENTITY_CLOSE}`, "g");
  return title.replace(standIns, (_, code: string) => String.fromCharCode(Number(code)));
}

/** JSON for a `%%` comment, in which nothing can be a directive, a tag, a fence or a line end. */
export function escapeComment(data: unknown): string {
  return JSON.stringify(data).replace(/[%<`\x7f-\x9f\u2028\u2029]/g, unicodeEscape);
}

export function isSafeId(id: string): boolean {
  return /^[A-Za-z][A-Za-z0-9_]*$/.test(id) && !RESERVED_ID.test(id) && !(id in Object.prototype);
}

function isPlain(text: string): boolean {
  return text.length < 1000 && PLAIN_TEXT.test(text) && !text.includes("direction");
}
