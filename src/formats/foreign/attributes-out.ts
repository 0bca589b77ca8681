import { shownName } from "../../drawing/names.js";
import { memoise } from "../../model/collections.js";
import { unicodeEscape } from "../../model/results/messages.js";
import type {
  Appearance,
  Artefact,
  GraphNode,
  PropertyValue,
  Relationship,
  ValueType,
} from "../../model/types.js";
import { freeKey, isEmpty, setOwn } from "../../model/values/properties.js";
import { typeAt } from "../../model/values/values.js";
import { appendKind, kindOf } from "../value-text.js";

/** The attribute, on a graph, node or edge, that holds as JSON what the format has no place for. */
export const RIDER = "artefact";
export const RIDER_FORMAT = 2;

export interface Rider {
  at?: readonly [x: number, y: number];
  appearance?: Appearance;
  /** The kind of each attribute whose spelling does not say it, as in the drawing form. */
  kinds?: string;
  /** The true key of each attribute that had to be renamed. */
  keys?: Record<string, string>;
  /** The true text of each attribute that has characters which the format cannot hold. */
  exact?: Record<string, string>;
}

/** What a format of flat attributes can hold. */
export interface Limits {
  /** Whether the format, or its readers, give a key a meaning of its own. */
  readonly isReserved: (key: string, on: "node" | "relationship") => boolean;
  /** Whether a value reads back as itself, with no note of its kind. */
  readonly isNative: (value: PropertyValue, type: ValueType | undefined) => boolean;
  /** The nearest text that it can hold. */
  readonly nearest: (text: string) => string;
}

/** Turns nodes and relationships into flat attributes, noting in a rider whatever would not come back. */
export class Flattener {
  private rider: Rider | undefined;
  private readonly names;

  constructor(private readonly limits: Limits) {
    const namer = (on: "node" | "relationship") =>
      memoise((key: string) =>
        key === RIDER || limits.isReserved(key, on) ? `${key}_` : limits.nearest(key) || "_",
      );
    this.names = { node: namer("node"), relationship: namer("relationship") };
  }

  /** Calls `write` for each property. */
  properties(
    item: GraphNode | Relationship,
    write: (name: string, value: PropertyValue, type: ValueType | undefined) => void,
  ): void {
    const { properties } = item;
    const nameOf = "uuid" in item ? this.names.node : this.names.relationship;
    for (const key in properties) {
      let name = nameOf(key);
      if (name !== key) {
        const keys = this.note("keys");
        name = freeKey({ ...properties, ...keys }, name);
        setOwn(keys, name, key);
      }
      const type = typeAt(item, key);
      if (!this.limits.isNative(properties[key], type)) {
        this.rider ??= {};
        this.rider.kinds = appendKind(this.rider.kinds ?? "", name, kindOf(properties[key], type));
      }
      write(name, properties[key], type);
    }
  }

  /** The text to write for an attribute. */
  text(name: string, text: string, nearest = this.limits.nearest(text)): string {
    if (nearest !== text) setOwn(this.note("exact"), name, text);
    return nearest;
  }

  /** The rider of the item that was just written, if it needs one. */
  finish(item: GraphNode | Relationship): Rider | undefined {
    let { rider } = this;
    this.rider = undefined;
    if ("position" in item && item.position) rider = { ...rider, at: [item.position.x, item.position.y] };
    return item.appearance ? { ...rider, appearance: item.appearance } : rider;
  }

  private note(part: "keys" | "exact"): Record<string, string> {
    this.rider ??= {};
    this.rider[part] ??= {};
    return this.rider[part];
  }
}

/** The rider of a whole graph: its details, without history. */
export function detailsRider({
  uuid,
  title,
  description,
  baseLabel,
  style,
  metadata,
  appearance,
}: Artefact): object {
  const { provenance: _, ...own } = metadata;
  const details = {
    format: RIDER_FORMAT,
    uuid,
    title,
    description,
    baseLabel,
    style,
    metadata: isEmpty(own) ? null : own,
    appearance,
  };
  return Object.fromEntries(
    Object.entries(details).filter(([, value]) => value !== null && value !== undefined),
  );
}

/** JSON that XML and DOT can both hold: no control character, and no backslash before a quote. */
export function riderText(rider: object): string {
  return JSON.stringify(rider).replace(/\\.|[\x7f-\x9f\ufffe\uffff]/g, (match) =>
    /^\\[^"\\]/.test(match) ? match : unicodeEscape(match.slice(-1)),
  );
}

/** Labels as APOC writes them, `:A:B`, or as JSON where that would be unclear. */
export function labelsText(labels: readonly string[]): string {
  return labels.some((label) => label.includes(":")) ? riderText(labels) : `:${labels.join(":")}`;
}

/** What other tools are given to show for a node. */
export function displayLabel(node: GraphNode): string {
  return shownName(node) ?? node.labels.join(" ");
}
