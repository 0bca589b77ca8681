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
import { UNDIRECTED } from "../../model/undirected.js";
import { freeKey, isEmpty, sameJson, setOwn } from "../../model/values/properties.js";
import { typeAt } from "../../model/values/values.js";
import { appendKind, kindOf } from "../value-text.js";

/** The attribute, on a graph, node or edge, that holds as JSON what the format has no place for. */
export const EMBEDDED_KEY = "artefact";
export const EMBEDDED_FORMAT = 2;

export interface EmbeddedMetadata {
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
export interface FormatRules {
  /** Whether the format, or its readers, give a key a meaning of its own. */
  readonly isReserved: (key: string, on: "node" | "relationship") => boolean;
  /** Whether a value reads back as itself, with no note of its kind. `name` is that of its attribute. */
  readonly isNative: (value: PropertyValue, type: ValueType | undefined, name: string) => boolean;
  /** The nearest text that it can hold. */
  readonly nearest: (text: string) => string;
}

/** The renamed keys and the kinds of an item so far. Items repeat a few of these, so each is spelled once. */
interface KeysAndKinds {
  readonly embedded: Pick<EmbeddedMetadata, "keys" | "kinds">;
  readonly next: Map<string, Map<string, KeysAndKinds>>;
  text?: string;
}

/** Turns nodes and relationships into flat attributes, and records as embedded metadata whatever would not come back. */
export class Flattener {
  private readonly empty: KeysAndKinds = { embedded: {}, next: new Map(), text: "" };
  private current = this.empty;
  private exact: Record<string, string> | undefined;
  private readonly names;

  /** `embed` turns the JSON of an item's embedded metadata into what the file has for it. */
  constructor(
    private readonly rules: FormatRules,
    private readonly embed = (json: string) => json,
  ) {
    const namer = (on: "node" | "relationship") =>
      memoise((key: string) =>
        key === EMBEDDED_KEY || rules.isReserved(key, on) ? `${key}_` : rules.nearest(key) || "_",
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
      const value = properties[key];
      const type = typeAt(item, key);
      const { keys } = this.current.embedded;
      const usual = nameOf(key);
      const isTaken = usual !== key && (keys !== undefined || Object.hasOwn(properties, usual));
      const name = isTaken ? freeKey({ ...properties, ...keys }, usual) : usual;
      const kind = this.rules.isNative(value, type, name) ? "" : kindOf(value, type);
      if (name !== key || kind !== "") this.note(key, name, kind, name === key ? kind : `${kind} ${name}`);
      write(name, value, type);
    }
  }

  /** The text to write for an attribute. */
  text(name: string, text: string, nearest = this.rules.nearest(text)): string {
    if (nearest !== text) this.keepExact(name, text);
    return nearest;
  }

  /** Records the true text of an attribute that the file, or a tool that reads it, will change. */
  keepExact(name: string, text: string): void {
    this.exact ??= {};
    setOwn(this.exact, name, text);
  }

  /**
   * The embedded metadata of the item that was just written, or `""` if it needs none. `isUndirected` tells whether the
   * file itself says that the edge is undirected.
   */
  finish(item: GraphNode | Relationship, isUndirected = false): string {
    const { current, exact } = this;
    const appearance = isUndirected && sameJson(item.appearance, UNDIRECTED) ? undefined : item.appearance;
    const position = "position" in item ? item.position : null;
    this.current = this.empty;
    this.exact = undefined;
    if (!exact && !position && !appearance) {
      current.text ??= this.embed(embeddedJson(current.embedded));
      return current.text;
    }
    const { keys, kinds } = current.embedded;
    return this.embed(
      embeddedJson({
        keys,
        kinds,
        exact,
        at: position ? [position.x, position.y] : undefined,
        appearance,
      } satisfies EmbeddedMetadata),
    );
  }

  /** Records that a key was renamed, or that its value has a kind. `variant` tells the ways of doing so apart. */
  private note(key: string, name: string, kind: string, variant: string): void {
    const { next, embedded } = this.current;
    if (!next.has(key)) next.set(key, new Map());
    const variants = next.get(key) as Map<string, KeysAndKinds>;
    let current = variants.get(variant);
    if (!current) {
      const keys = name === key ? embedded.keys : { ...embedded.keys, [name]: key };
      current = {
        embedded: {
          keys,
          kinds: kind === "" ? embedded.kinds : appendKind(embedded.kinds ?? "", name, kind),
        },
        next: new Map(),
      };
      variants.set(variant, current);
    }
    this.current = current;
  }
}

/** The embedded metadata of a whole graph: its details, without history. */
export function embeddedDetails({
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
    format: EMBEDDED_FORMAT,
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
export function embeddedJson(embedded: object): string {
  return JSON.stringify(embedded).replace(/\\.|[\x7f-\x9f\ufffe\uffff]/g, (match) =>
    /^\\[^"\\]/.test(match) ? match : unicodeEscape(match.slice(-1)),
  );
}

/** Labels as APOC writes them, `:A:B`, or as JSON where that would be unclear. */
export function labelsText(labels: readonly string[]): string {
  return labels.some((label) => label.includes(":")) ? embeddedJson(labels) : `:${labels.join(":")}`;
}
