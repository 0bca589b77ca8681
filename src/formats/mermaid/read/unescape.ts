import { decodeHTMLStrict } from "entities/decode";
import { SPLITTER } from "../escape.js";
import { BEFORE_LABELS } from "../labels.js";
import type { RawText } from "../parse/tokens.js";

const SPECIAL = /[#&<\\\n*_]/;
const LINE_BREAK = /<\/?[bh]r\s*\/?>|\\n/gi;
/** Any other tag, such as the one in `List<String>`, is likelier to be text that the writer meant. */
const FORMATTING =
  /<\/?(?:b|i|u|s|p|em|strong|small|big|sub|sup|code|span|div|font|center|align|h[1-6])(?:[\s=][^<>]*)?>|<\/>/gi;
const EMPHASIS = /(?<![\w*])(\*\*|__|\*|_)(?=[^\s*_])([^*_\n]+)(?<=\S)\1(?![\w*])/g;
const ENTITY = /(?:&#|#|&(?=[A-Za-z]))(\w+);/g;

export function decodeEntities(text: string): string {
  return text.replace(ENTITY, (written: string, name: string) => {
    if (/^\d+$/.test(name))
      return Number(name) <= 0x10ffff ? String.fromCodePoint(Number(name)).toWellFormed() : written;
    const entity = written.startsWith("&") ? written : `&${name};`;
    const decoded = decodeHTMLStrict(entity);
    return decoded === entity ? written : decoded;
  });
}

/** `accTitle` and `accDescr` are not HTML, so only Mermaid's own entities count there. */
export function decodeAccessible(text: string): string {
  return text.replace(/#\w+;/g, decodeEntities);
}

/** What a reader sees of a label. `onFormatting` is told when bold, italics and the like were taken off. */
export function plainText({ raw, markdown }: RawText, onFormatting?: () => void): string {
  if (!SPECIAL.test(raw)) return raw;
  const lines = raw.replaceAll(SPLITTER, "").split("\n");
  const text = lines
    .map((line) => (lines.length > 1 ? line.trim() : line))
    .join("\n")
    .replace(LINE_BREAK, "\n");
  const untagged = text.replace(FORMATTING, "");
  const plain = markdown ? untagged.replace(EMPHASIS, "$2") : untagged;
  if (plain === text) return decodeEntities(text);
  onFormatting?.();
  return decodeEntities(plain.trim());
}

/** A node's name and labels: from `name<br/>Label Label` in a circle, or `LABEL · name` in any shape. */
export function nameAndLabels(text: RawText, isCircle: boolean, onFormatting?: () => void) {
  const plain = (raw: string) => plainText({ raw, markdown: text.markdown }, onFormatting);
  const [name, labelLine, ...more] = isCircle ? text.raw.split(BEFORE_LABELS) : [];
  // Lines of `key: value` below the labels make it all plain text, so that none of it is lost.
  const showsProperties = labelLine?.includes("<br>") && labelLine.includes(": ");
  if (labelLine !== undefined && more.length === 0 && !showsProperties) {
    return { name: plain(name.trim()), labels: labelLine.split(/\s+/).map(plain).filter(Boolean) };
  }
  const dotted = text.raw.includes(" · ") ? /^([^\s<]+) · (.+)$/s.exec(text.raw) : null;
  if (dotted) return { name: plain(dotted[2].trim()), labels: [plain(dotted[1])].filter(Boolean) };
  return { name: plain(text.raw), labels: [] };
}
