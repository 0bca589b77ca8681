import { unicodeEscape } from "../../model/results/messages.js";

/** Sans-serif fonts with Arial's widths come first. */
export const FONTS = "Helvetica, Arial, 'Liberation Sans', Arimo, sans-serif";
/** Room for a reader who has none of them, since other sans-serif fonts run wider. */
const SLACK = 1.12;

/** The widths of ASCII characters, in ems, rounded up to a few classes. */
const WIDTHS = new Map(
  Object.entries({
    "ijl'|": 0.26,
    " !,./:;I[\\]ft": 0.31,
    '"()*-`r{}': 0.39,
    Jcksvxyz: 0.51,
    "&ABEFKPSTVXYZ": 0.67,
    CDHNRUw: 0.73,
    "GOQ#+<=>^~": 0.78,
    Mm: 0.87,
    "%@W": 1,
  }).flatMap(([characters, width]) => Array.from(characters, (character) => [character, width] as const)),
);
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\u30fc\uff00-\uffef]/u;
/** A character with its accents, skin tone, and whatever is joined to it. */
const CLUSTER = /\p{RI}\p{RI}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d.?)*/gsu;
/** Lines may end after these, and between two wide characters unless the second closes something. */
const BREAKS_AFTER = /^[ /_,-]$/;
const CLOSES = /^[、。，．）」』】〉》！？：；ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ,.)]/u;

/** One line of text, with its font size and estimated width in pixels. */
export interface Line {
  readonly text: string;
  readonly size: number;
  readonly width: number;
  /** Labels and properties are quieter than a name. */
  readonly isQuiet: boolean;
}

/** Lines of text, and the box that they fit in. */
export interface TextBlock {
  readonly lines: readonly Line[];
  readonly width: number;
  readonly height: number;
}

/** A line's height, as a multiple of its font size. */
export const LEADING = 1.3;

/** Lines with the box that they fit in, given the padding at its sides and at its top and bottom. */
export function blockOf(lines: readonly Line[], [padX, padY]: readonly [number, number]): TextBlock {
  const width = lines.reduce((widest, line) => Math.max(widest, line.width), 0);
  const height = lines.reduce((sum, line) => sum + line.size * LEADING, 0);
  return { lines, width: Math.ceil(width + 2 * padX), height: Math.ceil(height + 2 * padY) };
}

/** Breaks text into lines no wider than `limit`, between words where it can. Long text gets a wider column. */
export function wrap(text: string, size: number, limit: number, isQuiet = false): Line[] {
  const widest = Math.max(limit, Math.sqrt(text.length) * size * 1.4);
  return text
    .replace(/^[\r\n]+|(?<=\S)\s*[\r\n]$/g, "")
    .split(/\r\n?|\n/)
    .flatMap((paragraph) => {
      const lines = [{ text: "", size, width: 0, isQuiet }];
      const add = (piece: string, width: number) => {
        const line = lines[lines.length - 1];
        if (line.text !== "" && line.width + width > widest)
          lines.push({ text: piece, size, width, isQuiet });
        else Object.assign(line, { text: line.text + piece, width: line.width + width });
      };
      for (const word of wordsIn(printable(paragraph))) {
        const widths = word.map((cluster) => emsOf(cluster) * size * SLACK);
        const total = widths.reduce((sum, width) => sum + width, 0);
        if (total <= widest * 2.2) add(word.join(""), total);
        else for (const [i, cluster] of word.entries()) add(cluster, widths[i]);
      }
      return lines;
    });
}

/** Text that XML can hold, with its line breaks. */
export function printable(text: string): string {
  return text.replaceAll("\t", " ").replace(/[^\P{Cc}\n]|[\u2028\u2029\ufffe\uffff]/gu, unicodeEscape);
}

function wordsIn(text: string): string[][] {
  const words: string[][] = [];
  let last = " ";
  for (const cluster of text.match(CLUSTER) ?? []) {
    const mayBreak = BREAKS_AFTER.test(last) || WIDE.test(last) || WIDE.test(cluster);
    if (words.length === 0 || (mayBreak && cluster !== " " && !CLOSES.test(cluster))) words.push([]);
    words[words.length - 1].push(cluster);
    last = cluster;
  }
  return words;
}

function emsOf(cluster: string): number {
  if (cluster.length === 1 && cluster < "\x80") return WIDTHS.get(cluster) ?? 0.57;
  const pictures = cluster.match(/[\p{Extended_Pictographic}\p{RI}]/gu)?.length;
  // A font that lacks a joined emoji draws each of its parts.
  if (pictures) return pictures * 1.25;
  if (/^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}]\p{M}{0,2}$/u.test(cluster)) {
    return WIDTHS.get(cluster.normalize("NFD")[0]) ?? (cluster === cluster.toLowerCase() ? 0.64 : 0.85);
  }
  return WIDE.test(cluster) ? 1 : 1 + 0.5 * (Array.from(cluster).length - 1);
}
