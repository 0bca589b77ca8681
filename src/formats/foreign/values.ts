import type { PropertyValue, Scalar, ValueType } from "../../model/types.js";
import { SYSTEMS } from "../../model/values/point.js";
import { asType, Typed } from "../../model/values/typed.js";
import { jsonIn } from "../json.js";

export const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
const DATE = /^(?:(\d{4}|[+-]\d{4,9}(?=-))(?:-(\d\d?)(?:-(\d\d?))?)?|(\d{4})(\d\d)(\d\d)?)$/;
const CLOCK =
  /^(?:(\d\d?)(?::(\d\d?)(?::(\d\d?)([.,]\d+)?)?)?|(\d\d)(\d\d)(?:(\d\d)([.,]\d+)?)?)(Z|[+-]\d\d(?::?\d\d(?::\d\d)?)?)?(\[.+\])?$/;
const SRIDS = new Map(Object.entries(SYSTEMS).map(([srid, crs]) => [crs, srid]));

/** A value of a kind, spelled in any of the ways that other tools have: `+7`, `.5`, `True`, `20181030`. */
export function parseValue(given: string, kind: string): Typed | undefined {
  if (kind === "text") return new Typed(given);
  const usual = parseCommonValue(given, kind);
  if (usual !== undefined) return new Typed(usual);
  const text = given.trim();
  if (kind === "boolean")
    return /^(?:true|false|1|0)$/i.test(text) ? new Typed(/^[t1]/i.test(text)) : undefined;
  if (kind === "integer")
    return /^[+-]?\d{1,30}$/.test(text) ? asType(String(BigInt(text)), kind) : undefined;
  if (kind === "float")
    return DECIMAL.test(text) && Number.isFinite(Number(text)) ? asType(Number(text) + 0, kind) : undefined;
  const type = kind as ValueType;
  return (
    asType(text, type) ??
    asType((kind === "point" ? pointInBraces(text) : extendedIso(text, kind)) ?? "", type)
  );
}

/** An integer or boolean in its usual spelling, as nearly all are. */
export function parseCommonValue(text: string, kind: string): number | boolean | undefined {
  if (kind === "boolean") return text === "true" || (text === "false" ? false : undefined);
  if (kind !== "integer" || text.length === 0 || text.length > 15) return undefined;
  let number = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    number = number * 10 + digit;
  }
  return number;
}

/** A list of items that are each of a kind. */
export function parseList(items: readonly string[], kind: string): Typed | undefined {
  const typed = items.map((item) => parseValue(item, kind === "bytes" ? "integer" : kind));
  if (typed.includes(undefined)) return undefined;
  const values = typed.map((item) =>
    kind === "integer" ? String(item?.value) : (item?.value as Scalar),
  ) as PropertyValue;
  return asType(values, kind === "text" || kind === "boolean" ? undefined : (kind as ValueType));
}

/** A list in JSON, as APOC writes it. Numbers are read from their digits. */
export function parseJsonList(text: string, kind: string): Typed | undefined {
  const list = jsonIn(text);
  if (!Array.isArray(list) || list.some((item) => typeof item === "object")) return undefined;
  const isNumbers = list.length > 0 && list.every((item) => typeof item === "number");
  return parseList(isNumbers ? text.trim().slice(1, -1).split(",") : list.map(String), kind);
}

/** ISO 8601 in its basic form, or with parts left off, as the extended form. As in Neo4j, no offset means UTC. */
export function extendedIso(text: string, type: string): string | undefined {
  const hasDate = type.includes("date");
  const split = hasDate ? text.indexOf("T") : -1;
  const [day, clock] = !hasDate
    ? ["", text]
    : split < 0
      ? [text, "00"]
      : [text.slice(0, split), text.slice(split + 1)];
  const [d, c] = [DATE.exec(day), CLOCK.exec(clock)];
  if ((hasDate && !d) || !c || type === "duration" || (type === "date" && split >= 0)) return undefined;
  const two = (digits: string | undefined, otherwise: string) => (digits ?? otherwise).padStart(2, "0");
  const date = d && `${d[1] ?? d[4]}-${two(d[2] ?? d[5], "1")}-${two(d[3] ?? d[6], "1")}`;
  if (type === "date") return date as string;
  const zone = (c[9] ?? "") + (c[10] ?? "") || (type.startsWith("local") ? "" : "Z");
  const time = `${two(c[1] ?? c[5], "0")}:${two(c[2] ?? c[6], "0")}:${two(c[3] ?? c[7], "0")}${c[4] ?? c[8] ?? ""}${zone}`;
  return hasDate ? `${date}T${time}` : time;
}

/** The text of the point that Cypher's `point()` makes of a map, where it is one that Neo4j holds unchanged. */
export function pointText(parts: ReadonlyMap<string, unknown>): string | undefined {
  const isGeographic = parts.has("longitude");
  const axes = isGeographic ? ["longitude", "latitude", parts.has("z") ? "z" : "height"] : ["x", "y", "z"];
  if (![...parts.keys()].every((key) => [...axes, "crs", "srid"].includes(key))) return undefined;
  const [x, y, z] = axes.map((axis) => parts.get(axis));
  const usual = (isGeographic ? "wgs-84" : "cartesian") + (z === undefined ? "" : "-3d");
  const srid = parts.get("srid") ?? SRIDS.get(String(parts.get("crs") ?? usual).toLowerCase());
  const isValid =
    [x, y, z ?? 0].every((part) => typeof part === "number") && !(parts.has("srid") && parts.has("crs"));
  if (!isValid || (isGeographic && Number(srid) > 5000)) return undefined;
  const spelled = (part: unknown) => (Number.isSafeInteger(part) ? `${part}.0` : part);
  return `Point{srid=${srid}, x=${spelled(x)}, y=${spelled(y)}${z === undefined ? "" : `, z=${spelled(z)}`}}`;
}

/** A point as `neo4j-admin` takes it: `{latitude: 55.6, longitude: 12.9}`. */
function pointInBraces(text: string): string | undefined {
  const entries = (/^(?:point\()?\{(.*)\}\)?$/.exec(text)?.[1] ?? "").split(",").map((entry) => {
    const [key, value = ""] = entry.split(":").map((part) => part.trim().replace(/^["']|["']$/g, ""));
    return [key.toLowerCase(), DECIMAL.test(value) ? Number(value) : value] as const;
  });
  return pointText(new Map(entries));
}
