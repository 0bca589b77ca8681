import type { Position } from "../../model/types.js";
import type { TextBlock } from "./text.js";
import { LEADING, printable } from "./text.js";

/** The lines of a block, around its centre. */
export function textElements({ x, y, lines }: Pick<TextBlock, "lines"> & Position): string {
  let top = y - lines.reduce((sum, { size }) => sum + size * LEADING, 0) / 2;
  const texts = lines.map(({ text, size, isQuiet }) => {
    const baseline = top + size;
    top += size * LEADING;
    return `<text x="${round(x)}" y="${round(baseline)}" font-size="${size}"${isQuiet ? ' opacity="0.8"' : ""}>${escapeXml(text)}</text>`;
  });
  return texts.join("");
}

/** A point as SVG path data writes it. */
export function at({ x, y }: Position): string {
  return `${round(x)} ${round(y)}`;
}

/** A coordinate to one decimal place. */
export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** Text that is safe between XML tags. */
export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}
