import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode, UNTYPED } from "../../../model/artefact.js";
import type { Checker } from "../../../model/checks/checker.js";
import { GraphBuilder } from "../../../model/checks/graph-builder.js";
import { memoise } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import { identityOf, isUuidV7 } from "../../../model/identity.js";
import { describe } from "../../../model/results/messages.js";
import type { Appearance, GraphNode, ValueTypes } from "../../../model/types.js";
import { getOwn, isEmpty, isRecord, sameJson } from "../../../model/values/properties.js";
import { isValueType } from "../../../model/values/typed.js";
import type { Form, Rider } from "../form.js";
import { riderOf } from "../form.js";
import type { ArrowsDocument, Raw } from "./document.js";
import { extraFields } from "./document.js";
import type { Repairs } from "./repairs.js";

const isShared = (key: string) =>
  key === "id" || key === "properties" || key === "style" || key === "caption";
export const isNodeField = (key: string) => isShared(key) || key === "position" || key === "labels";
export const isRelationshipField = (key: string) =>
  isShared(key) || key === "type" || key === "fromId" || key === "toId";
const isCoordinate = (key: string) => key === "x" || key === "y";

/** What is known of a file before its items are read. */
export interface Reading {
  readonly document: ArrowsDocument;
  readonly form: Form;
  readonly baseLabel: string | null | undefined;
  /** Whether a field `types` beside `properties` gives value types. */
  readonly takesTypes: boolean;
}

/** Reads a drawing's nodes and relationships in one pass. A node without identity is left with the uuid `""`. */
export function readGraph(reading: Reading, check: Checker, repairs: Repairs): CheckedGraph {
  const { nodes } = reading.document;
  const relationships = reading.document.relationships ?? [];
  const builder = new GraphBuilder(check, nodes.length, relationships.length);
  const items = new ItemReader(reading, check, repairs, builder.byUuid);
  let freeIds: FreeIds | undefined;

  const isBlankFirst = reading.form.kind === "drawing" && startsWithBlankCanvas(nodes, relationships);
  if (isBlankFirst) repairs.warnings.add("blank_node", "nodes[0]");
  for (let i = isBlankFirst ? 1 : 0; i < nodes.length; i++) {
    const raw = nodes[i];
    check.enter("nodes", i);
    if (isRecord(raw)) builder.addNode(items.node(raw));
    else check.expected("a node", raw);
  }
  for (let i = 0; i < relationships.length; i++) {
    const raw = relationships[i];
    check.enter("relationships", i);
    if (!isRecord(raw)) {
      check.expected("a relationship", raw);
      continue;
    }
    let id = isBlank(raw.id) ? "" : check.name(asText(raw.id), "id");
    if (id === "" || builder.hasRelationship(id)) {
      if (id !== "") repairs.warnings.add("duplicate_relationship_id", check.path());
      freeIds ??= new FreeIds(
        "r",
        relationships.filter(isRecord).map((other) => ({ id: typeof other.id === "string" ? other.id : "" })),
      );
      id = freeIds.take();
    }
    const rider = items.rider(raw);
    const types = items.types(raw);
    builder.addRelationship(
      id,
      isBlank(raw.type) ? UNTYPED : repairs.name(raw.type, "type"),
      asText(raw.fromId),
      asText(raw.toId),
      repairs.values(raw.properties, "relationship", rider?.kinds, types),
      items.appearance(raw, raw.caption, extraFields(raw, isRelationshipField), rider, types),
    );
  }
  return builder.finish();
}

class ItemReader {
  private readonly withoutBaseLabel: (labels: readonly string[]) => readonly string[];

  constructor(
    private readonly reading: Reading,
    private readonly check: Checker,
    private readonly repairs: Repairs,
    private readonly taken: ReadonlyMap<string, number>,
  ) {
    const shown = reading.form.showsBaseLabel ? reading.baseLabel : undefined;
    this.withoutBaseLabel = memoise((labels: readonly string[]) => {
      for (const label of labels) if (label !== label.trim()) repairs.name(label, "labels");
      return Object.freeze(labels.filter((label) => label !== shown));
    });
  }

  node(raw: Raw): GraphNode {
    const { check, repairs } = this;
    const { document, baseLabel } = this.reading;
    const rider = this.rider(raw);
    const written = isRecord(raw.properties) ? (raw.properties.uuid ?? undefined) : undefined;
    let uuid = isUuidV7(written) ? written : (identityOf(written) ?? "");
    if (this.taken.has(uuid)) uuid = "";
    const isUsed = uuid === written ? uuid !== "" : uuid !== "" && uuid === String(written).toLowerCase();
    // Duplicate copies the rider too. The copy comes later, and is a new node.
    if (uuid === "" && isUuidV7(rider?.uuid) && !this.taken.has(rider.uuid)) uuid = rider.uuid;

    let labels = this.withoutBaseLabel(repairs.labels(raw.labels ?? []));
    const at = document.artefact?.ownBaseLabel?.[uuid];
    if (at !== undefined && baseLabel) labels = check.labels(labels.toSpliced(at, 0, baseLabel));
    const id = check.name(asText(raw.id), "id");
    const { properties, caption } = this.reading.form.kind === "drawing" ? this.named(raw, rider) : raw;
    const types = this.types(raw);
    const values = repairs.values(properties, "node", rider?.kinds, types, isUsed ? undefined : written);
    const beside = isRecord(raw.position) ? extraFields(raw.position, isCoordinate) : undefined;
    const position = check.position(asPosition(raw.position, beside !== undefined));
    const extra = extraFields(raw, isNodeField);
    const appearance = this.appearance(
      raw,
      caption,
      beside ? { ...extra, position: beside } : extra,
      rider,
      types,
    );
    return makeNode(id, uuid, labels, values, position, appearance);
  }

  /** Format 1 has no riders, so there the key is a setting like any other. */
  rider(raw: Raw): Rider | undefined {
    return this.reading.document.artefact?.format === 1 ? undefined : riderOf(raw);
  }

  types({ types, properties }: Raw): ValueTypes | undefined {
    if (types === undefined || !this.reading.takesTypes || !isRecord(types) || !isRecord(properties))
      return undefined;
    const isOurs = Object.entries(types).every(
      ([key, type]) => Object.hasOwn(properties, key) && isValueType(type),
    );
    return isOurs && !isEmpty(types) ? (types as ValueTypes) : undefined;
  }

  appearance(
    raw: Raw,
    caption: unknown,
    extra: Record<string, unknown> | undefined,
    rider: Rider | undefined,
    types: ValueTypes | undefined,
  ): Appearance | undefined {
    if (types) delete extra?.types;
    if (!rider) return this.check.appearanceFrom(asText(caption), raw.style, extra);
    const { artefact: _, ...style } = raw.style as Raw;
    const ridden = rider.appearance;
    // While the file is as it was written, the fields themselves are there, and may have been changed.
    const dropped = this.reading.document.artefact ? undefined : ridden;
    return this.check.appearanceFrom(
      asText(caption) || dropped?.caption,
      { ...style, ...ridden?.style },
      { ...dropped?.extra, ...extra },
    );
  }

  /** A node's properties and caption, once a caption that stands for its name has become that. */
  private named(raw: Raw, rider: Rider | undefined): { properties?: unknown; caption?: unknown } {
    const caption = asText(raw.caption);
    const properties = raw.properties ?? {};
    const isName = rider?.uuid
      ? rider.caption !== "own"
      : this.reading.form.captionsAreNames && rider?.caption !== "own";
    if (!isName || isBlank(caption) || !isRecord(properties)) return raw;
    if (!isBlank(getOwn(properties, "name"))) {
      if (asText(properties.name) !== caption)
        this.repairs.warnings.add("caption_differs", describe(caption));
      return raw;
    }
    const entries = Object.entries(properties).filter(([key]) => key !== "name");
    return {
      properties: Object.fromEntries(entries.toSpliced(Number(rider?.nameAt ?? 0), 0, ["name", caption])),
      caption: rider?.caption === "both" ? caption : undefined,
    };
  }
}

/** Import adds to the canvas, on which the app has put one empty node. */
function startsWithBlankCanvas([first]: readonly unknown[], relationships: readonly unknown[]): boolean {
  const blank = { id: "n0", position: { x: 0, y: 0 }, caption: "", labels: [], properties: {}, style: {} };
  return (
    isRecord(first) &&
    sameJson({ ...blank, ...first }, blank) &&
    !relationships.some((each) => isRecord(each) && (each.fromId === "n0" || each.toId === "n0"))
  );
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}

/** Programs that write Arrows files sometimes give ids and captions as numbers. */
function asText(value: unknown): unknown {
  return typeof value === "number" ? String(value) : value;
}

/** Others give coordinates as text, or keep more beside them. */
function asPosition(value: unknown = null, hasMore = false): unknown {
  if (!isRecord(value) || (!hasMore && typeof value.x !== "string" && typeof value.y !== "string"))
    return value;
  const asNumber = (text: unknown) =>
    typeof text === "string" && /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : text;
  return { x: asNumber(value.x), y: asNumber(value.y) };
}
