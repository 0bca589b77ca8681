import { checked } from "../model/checks/checker.js";
import { rule } from "../model/checks/rules.js";
import { getOwn, isRecord } from "../model/values/properties.js";

/** Light fills that carry dark text, and so read on both light and dark pages. */
export const PALETTE = {
  blue: "#a8d0f5",
  orange: "#ffbe7d",
  green: "#b1e0a6",
  lilac: "#d7bff0",
  yellow: "#fbe88a",
  pink: "#f9c0d9",
  teal: "#9fe0d8",
  red: "#f5a09a",
  brown: "#d9bfa5",
  grey: "#d5d8dc",
} as const;

const FILLS = Object.values(PALETTE);

/** The fill at a position in the palette, which starts again after the last. */
export function paletteColour(position: number): string {
  return FILLS[position % FILLS.length];
}

/** A colour of three or six hex digits as `#rrggbb`; undefined for anything else. */
export function hexColour(value: unknown): string | undefined {
  if (typeof value !== "string" || !/^#(?:[0-9a-f]{3}){1,2}$/i.test(value)) return undefined;
  return value.length === 4 ? value.replace(/\w/g, "$&$&") : value;
}

/** Black or white, whichever has the better WCAG contrast on a fill. */
export function inkOn(fill: string): string {
  const [red, green, blue] = channels(fill).map((value) => {
    const share = value / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000000" : "#ffffff";
}

/** An outline for a fill: halfway to a mid-dark grey, so that it shows against white and against black. */
export function outlineOf(fill: string): string {
  const halfway = channels(fill).map((value) => Math.round(value * 0.45 + 40));
  return `#${halfway.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function channels(hex: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

/** The rule for the option `colours`. */
export const COLOURS = rule<"auto" | { readonly [label: string]: string }>(
  '"auto", or colours by label',
  (value) => value === "auto" || isRecord(value),
);

/** The hex colour of each label, from hex colours and the names of the palette. */
export function checkColours(colours: Readonly<Record<string, string>>): Map<string, string> {
  return checked((check) => {
    const fills = Object.entries(colours).map(([label, colour]): [string, string] => {
      const fill = hexColour(getOwn<string>(PALETTE, colour) ?? colour);
      if (!fill)
        check.expected(`a hex colour or one of ${Object.keys(PALETTE).join(", ")}`, colour, "colours", label);
      return [label, fill ?? ""];
    });
    return new Map(fills);
  });
}
