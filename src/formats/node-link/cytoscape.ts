import { isRecord } from "../../model/values/properties.js";
import type { Raw } from "./words.js";

/** What Cytoscape notes of an element on the screen. */
const STATE = /^(?:group|removed|selected|selectable|locked|grabbed|grabbable|pannable)$/;

/** An element with only the fields that someone gave it, and a node's position apart. */
export function openElement(element: Raw): { item: Raw; position?: { x: number; y: number } } {
  const { x, y } = isRecord(element.position) ? element.position : ({} as Raw);
  const position = typeof x === "number" && typeof y === "number" ? { x, y } : undefined;
  const isOwn = ([key, value]: [string, unknown]) =>
    !STATE.test(key) && value !== "" && (key !== "position" || !(position || isEmptyRecord(value)));
  return { item: Object.fromEntries(Object.entries(element).filter(isOwn)), position };
}

function isEmptyRecord(value: unknown): boolean {
  return isRecord(value) && Object.keys(value).length === 0;
}

/** The network's own attributes, which networkx writes as a list of pairs. */
export function networkData({ data, ...rest }: Raw): Raw {
  const isPairs = Array.isArray(data) && data.every((pair) => Array.isArray(pair) && pair.length === 2);
  const own = isPairs ? Object.fromEntries(data) : data;
  return isRecord(own) ? { ...rest, ...own } : { ...rest, data };
}
