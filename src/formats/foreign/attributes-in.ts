import { nameOrLabels } from "../../drawing/names.js";
import { UNTYPED } from "../../model/artefact.js";
import { InvalidError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { GraphNode, JsonObject, PropertyValue } from "../../model/types.js";
import { getOwn, isRecord } from "../../model/values/properties.js";
import { asType, isValueType, mapItems, Typed } from "../../model/values/typed.js";
import { jsonIn } from "../json.js";
import { fromDrawn, inferred, parseKinds } from "../value-text.js";
import { EMBEDDED_FORMAT, EMBEDDED_KEY } from "./attributes-out.js";
import type { ParsedGraph, ParsedItem, ParsedNode, ParsedRelationship } from "./parsed-graph.js";
import { rememberingLast } from "./remembering-last.js";

/** The attributes of a node, edge or graph. A bare string is one whose type the file does not declare. */
export type Attributes = Map<string, PropertyValue | Typed>;

type Raw = Readonly<Record<string, unknown>>;

const NOTHING_EMBEDDED: Raw = {};

/** Turns flat attributes into labels, types and values, and restores what the embedded metadata records. */
export class Unflattener {
  private readonly kindsIn = rememberingLast(parseKinds);
  private readonly embeddedIn = rememberingLast(itemMetadataIn);

  constructor(
    private readonly parsed: ParsedGraph,
    /** The writer's function for the nearest text that the format holds. It shows whether an attribute has been edited. */
    private readonly nearest: (text: string) => string,
    private readonly inferTypes = false,
  ) {}

  node(node: ParsedNode, attributes: Attributes): void {
    const embedded = this.takeEmbedded(attributes);
    const labels = labelsIn(bareValue(attributes.get("labels")));
    if (labels) {
      node.labels = [...new Set([...node.labels, ...labels])];
      attributes.delete("labels");
    }
    node.uuid = take(attributes, "uuid");
    if (Array.isArray(embedded.at)) node.position = { x: embedded.at[0], y: embedded.at[1] };
    const label = take(attributes, "label");
    this.values(node, attributes, embedded, node.key);
    if (label !== undefined) this.keepLabel(node, label);
  }

  /** The first of `typeKeys` that holds text gives the type. */
  relationship(relationship: ParsedRelationship, attributes: Attributes, typeKeys: readonly string[]): void {
    const embedded = this.takeEmbedded(attributes);
    const key = typeKeys.find((each) => typeof bareValue(attributes.get(each)) === "string");
    if (key !== undefined) relationship.type = (bareValue(take(attributes, key)) as string) || UNTYPED;
    this.values(relationship, attributes, embedded, relationship.type);
  }

  /** Takes the graph's details from its embedded metadata, or else its attributes. Other attributes become metadata. */
  graph(attributes: Raw, name?: string): void {
    const embedded = objectIn(attributes[EMBEDDED_KEY]);
    if (typeof embedded?.format === "number" && embedded.format > EMBEDDED_FORMAT) {
      throw new InvalidError([
        `${EMBEDDED_KEY}.format: ${embedded.format} is newer than this version reads; upgrade artefact-graph`,
      ]);
    }
    const keyOf = (...keys: string[]) => keys.find((key) => typeof attributes[key] === "string");
    const [title, description] = [
      keyOf("title", "name", "label"),
      keyOf("description", "Description", "comment"),
    ];
    const others = Object.entries(attributes).filter(
      ([key]) => key !== title && key !== description && (key !== EMBEDDED_KEY || !embedded),
    );
    const { uuid, baseLabel, style, appearance } = embedded ?? {};
    const textAt = (key: string | undefined, exact: unknown) => {
      const text = key && (attributes[key] as string);
      return typeof exact === "string" && (!text || this.isWrittenFor(exact, text))
        ? exact
        : text || undefined;
    };
    this.parsed.header = {
      ...({ uuid, baseLabel, style, appearance } as ParsedGraph["header"]),
      title: textAt(title, embedded?.title) ?? name,
      description: textAt(description, embedded?.description),
      metadata: {
        ...objectIn(embedded?.metadata),
        ...(others.length > 0 && { attributes: Object.fromEntries(others) }),
      } as JsonObject,
    };
  }

  /** What a tool shows for a node is its name, unless it has one, or this library made the text up from the rest. */
  private keepLabel(node: ParsedNode, label: PropertyValue | Typed): void {
    const properties = node.values.properties ?? {};
    const text = bareValue(label);
    if (typeof text === "string" && this.addsNothing(node, text.trim())) return;
    node.values.setUnderFreeKey(Object.hasOwn(properties, "name") ? "label" : "name", label);
  }

  /** Whether a label is empty, repeats the node's name, or is what this library would show for the node. */
  private addsNothing({ labels, appearance, uuid, values }: ParsedNode, label: string): boolean {
    const properties = values.properties ?? {};
    if (label === "" || (typeof properties.name === "string" && properties.name.trim() === label))
      return true;
    if (uuid === undefined) return false;
    const shown = nameOrLabels({ labels, properties, appearance: validCaption(appearance) } as GraphNode);
    return this.isWrittenFor(shown, label);
  }

  private takeEmbedded(attributes: Attributes): Raw {
    const given = bareValue(attributes.get(EMBEDDED_KEY));
    const embedded = given === undefined ? undefined : this.embeddedIn(given);
    if (!embedded) return NOTHING_EMBEDDED;
    attributes.delete(EMBEDDED_KEY);
    for (const [name, exact] of Object.entries(objectIn(embedded.exact) ?? {})) {
      const text = bareValue(attributes.get(name));
      if (typeof exact === "string" && typeof text === "string" && this.isWrittenFor(exact, text))
        attributes.set(name, exact);
    }
    return embedded;
  }

  /** Whether an attribute still has the text that was written for an exact one, and so has not been edited. */
  private isWrittenFor(exact: string, text: string): boolean {
    return this.nearest(exact).trim() === text.trim();
  }

  private values(item: ParsedItem, attributes: Attributes, embedded: Raw, place: string): void {
    if (embedded.appearance !== undefined) item.appearance = embedded.appearance;
    const kinds = typeof embedded.kinds === "string" ? this.kindsIn(embedded.kinds) : undefined;
    const keys = objectIn(embedded.keys);
    for (const [name, given] of attributes) {
      const kind = kinds?.get(name);
      const value = kind === undefined ? this.withInferredType(given) : ofKind(given, kind);
      if (value === undefined) this.parsed.warnings.add("kind_changed", `${quote(name)} of ${quote(place)}`);
      const key = keys && getOwn(keys, name);
      item.values.setUnderFreeKey(
        typeof key === "string" && (key !== "uuid" || "type" in item) ? key : name,
        value ?? given,
      );
    }
  }

  private withInferredType(given: PropertyValue | Typed): PropertyValue | Typed {
    return (this.inferTypes && typeof given === "string" && inferred(given)) || given;
  }
}

/** What embedded metadata says of an item's values: their kinds, and their true texts. */
export interface ValueHints {
  readonly kinds?: ReadonlyMap<string, string>;
  readonly exact?: Raw;
}

export function hintsIn(text: string): ValueHints {
  const embedded = text.includes('"kinds"') ? objectIn(text) : undefined;
  return typeof embedded?.kinds === "string"
    ? { kinds: parseKinds(embedded.kinds), exact: objectIn(embedded.exact) }
    : {};
}

/** Removes an attribute, and gives its value. */
export function take(attributes: Attributes, key: string): PropertyValue | Typed | undefined {
  const value = attributes.get(key);
  attributes.delete(key);
  return value;
}

export function bareValue(value: PropertyValue | Typed | undefined): PropertyValue | undefined {
  return value instanceof Typed ? value.value : value;
}

/** The labels in a list, in JSON text of one, or in APOC's `:A:B`. */
export function labelsIn(value: unknown): string[] | undefined {
  if (typeof value === "string" && value.startsWith(":")) return value.split(":").filter(Boolean);
  const list = typeof value === "string" && value.startsWith("[") ? jsonIn(value) : value;
  return Array.isArray(list) && list.every((label) => typeof label === "string" && label !== "")
    ? list
    : undefined;
}

/** An item's embedded metadata. An attribute with other content is the user's own, though it has the same name. */
function itemMetadataIn(value: unknown): Raw | undefined {
  const data = objectIn(value);
  return data && Object.keys(data).every((key) => /^(?:at|appearance|kinds|keys|exact)$/.test(key))
    ? data
    : undefined;
}

function objectIn(value: unknown): Raw | undefined {
  const data = typeof value === "string" && value.startsWith("{") ? jsonIn(value) : value;
  return isRecord(data) ? data : undefined;
}

function validCaption(appearance: unknown): { caption: string } | undefined {
  return isRecord(appearance) && typeof appearance.caption === "string"
    ? { caption: appearance.caption }
    : undefined;
}

function ofKind(given: PropertyValue | Typed, kind: string): Typed | undefined {
  const value = bareValue(given) as PropertyValue;
  // JSON spells a large float as it would an integer.
  if (given instanceof Typed && given.type === "integer" && kind.startsWith("float"))
    return new Typed(mapItems(value, Number));
  if (typeof value === "string") return fromDrawn(value, kind);
  const type = kind.replace("[]", "");
  return isValueType(type) ? asType(value, type) : new Typed(value);
}
