import type { PropertyValue } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import type { Attributes, ValueHints } from "../foreign/attributes-in.js";
import { bareValue } from "../foreign/attributes-in.js";
import { fromDrawn } from "../value-text.js";
import type { Graphics } from "./yed.js";

/** The attributes, in any case, that Gephi takes for how to draw, and does not give back. */
export const GEPHI_VISUALS = {
  node: /^(?:[xyz](?:pos)?|[rgb]|size|color|(?:node)?label)$/i,
  relationship: /^(?:[rgb]|color|(?:edge)?label|(?:edge )?weight)$/i,
};

const DEFAULT = { size: 10, colour: "#000000", weight: 1 };

/** Gephi writes each node's colour and place as attributes, with y upwards. Any file with all five is taken for that. */
export function takeColourAndPosition(attributes: Attributes, graphics: Graphics): void {
  const [colour, position] = [colourIn(attributes), positionIn(attributes)];
  if (!colour || !position) return;
  Object.assign(graphics, { colour, position });
  for (const key of "rgbxy") attributes.delete(key);
}

/** Takes the look of a node that has been through Gephi, without what Gephi gives to every node. */
export function takeGephiVisuals(attributes: Attributes): Pick<Graphics, "colour" | "position"> {
  const [colour, position] = [colourIn(attributes), positionIn(attributes)];
  for (const key of (colour ? "rgb" : "") + (position ? "xy" : "")) attributes.delete(key);
  if (bareValue(attributes.get("size")) === DEFAULT.size) attributes.delete("size");
  return { colour: colour === DEFAULT.colour ? undefined : colour, position };
}

function colourIn(attributes: Attributes): string | undefined {
  const [r, g, b] = [..."rgb"].map((key) => bareValue(attributes.get(key)) as number);
  if (![r, g, b].every((part) => (part & 255) === part)) return undefined;
  return `#${((r << 16) | (g << 8) | b).toString(16).padStart(6, "0")}`;
}

function positionIn(attributes: Attributes): Graphics["position"] {
  const [x, y] = [bareValue(attributes.get("x")), bareValue(attributes.get("y"))];
  return typeof x === "number" && typeof y === "number" ? { x, y: -y } : undefined;
}

/** Gephi drops a value that is nothing but white space. */
export function isBlank(value: unknown): value is string {
  return typeof value === "string" && value.trim() === "";
}

export function restoreBlanks(attributes: Attributes, { exact = {} }: ValueHints): void {
  for (const [name, text] of Object.entries(exact))
    if (isBlank(text) && !attributes.has(name)) attributes.set(name, text);
}

/** What Gephi holds for a weight: a 32-bit float, or its default for text. */
function weightInGephi(text: string): number {
  const number = Number(text.trim().replace(",", ".") || Number.NaN);
  return Number.isNaN(number) ? DEFAULT.weight : Math.fround(number);
}

export function survivesAsWeight(value: PropertyValue): boolean {
  return typeof value === "number" && Math.fround(value) === value;
}

/** Gives a weight back the digits and kind that it had before Gephi, unless it was changed there. */
export function restoreWeight(attributes: Attributes, { kinds, exact }: ValueHints): void {
  const [kind, weight] = [kinds?.get("weight"), Number(bareValue(attributes.get("weight")))];
  if (kind === undefined || !Number.isFinite(weight)) return;
  const isUnchanged =
    typeof exact?.weight === "string" && weightInGephi(exact.weight) === Math.fround(weight);
  const text = isUnchanged ? String(exact.weight) : String(weight);
  attributes.set("weight", fromDrawn(text, kind) ? text : new Typed(weight));
}

/** Whether an edge has no weight but the one that Gephi gives to every edge. */
export function lacksWeight(attributes: Attributes): boolean {
  return (bareValue(attributes.get("weight")) ?? DEFAULT.weight) === DEFAULT.weight;
}
