import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode, UNTYPED } from "../../../model/artefact.js";
import type { Checker } from "../../../model/checks/checker.js";
import { GraphBuilder } from "../../../model/checks/graph-builder.js";
import { memoise } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import { identityOf, isUuidV7 } from "../../../model/identity.js";
import { describe } from "../../../model/results/messages.js";
import type { Appearance, GraphNode, ValueTypes } from "../../../model/types.js";
import { getOwn, isEmpty, isRecord } from "../../../model/values/properties.js";
import { isValueType } from "../../../model/values/typed.js";
import type { Form, Rider } from "../form.js";
import { riderOf } from "../form.js";
import type { ArrowsDocument, Raw } from "./document.js";
import { extraFields, isNodeField, isRelationshipField } from "./document.js";
import type { PlainNode } from "./plain-items.js";
import { isPlainNode, isPlainRelationship, kept, withoutUuid } from "./plain-items.js";
import type { Repairs } from "./repairs.js";

const isCoordinate = (key: string) => key === "x" || key === "y";

/** What is known of a file before its items are read. */
export interface Reading {
  readonly document: ArrowsDocument;
  readonly form: Form;
  readonly baseLabel: string | null | undefined;
  /** The places of the nodes that are left out. */
  readonly skipped: ReadonlySet<number>;
  /** Whether a field `types` beside `properties` gives value types. */
  readonly takesTypes: boolean;
  /** Whether the data was parsed here, so that parts may be kept, and its values are to be taken as they stand. */
  readonly isLiteral: boolean;
}

/** Reads a drawing's nodes and relationships in one pass. A node without identity is left with the uuid `""`. */
export function readGraph(reading: Reading, check: Checker, repairs: Repairs): CheckedGraph {
  const { nodes } = reading.document;
  const relationships = reading.document.relationships ?? [];
  const builder = new GraphBuilder(check, nodes.length, relationships.length);
  const items = new ItemReader(reading, check, repairs, builder);

  for (let i = 0; i < nodes.length; i++) {
    if (reading.skipped.has(i)) continue;
    check.enter("nodes", i);
    items.addNode(nodes[i]);
  }
  for (let i = 0; i < relationships.length; i++) {
    check.enter("relationships", i);
    items.addRelationship(relationships[i]);
  }
  return builder.finish();
}

class ItemReader {
  private readonly withoutBaseLabel: (labels: readonly string[]) => readonly string[];
  private freeIds: FreeIds | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly check: Checker,
    private readonly repairs: Repairs,
    private readonly builder: GraphBuilder,
  ) {
    const shown = reading.form.showsBaseLabel ? reading.baseLabel : undefined;
    this.withoutBaseLabel = memoise((labels: readonly string[]) => {
      for (const label of labels) if (label !== label.trim()) repairs.name(label, "labels");
      return Object.freeze(labels.filter((label) => label !== shown));
    });
  }

  addNode(raw: unknown): void {
    const { builder } = this;
    const plain = this.reading.isLiteral && isPlainNode(raw, this.repairs.passed) && this.plainNode(raw);
    if (plain) builder.addNode(plain, true);
    else if (isRecord(raw)) builder.addNode(this.node(raw));
    else this.check.expected("a node", raw);
  }

  addRelationship(raw: unknown): void {
    const { builder, repairs } = this;
    if (this.reading.isLiteral && isPlainRelationship(raw, repairs.passed)) {
      const values = { properties: kept(raw.properties) };
      builder.addRelationship(this.relationshipId(raw.id), raw.type, raw.fromId, raw.toId, values);
    } else if (isRecord(raw)) {
      const rider = this.rider(raw);
      const types = this.types(raw);
      builder.addRelationship(
        this.relationshipId(raw.id),
        isBlank(raw.type) ? UNTYPED : repairs.name(raw.type, "type"),
        asText(raw.fromId),
        asText(raw.toId),
        repairs.values(raw.properties, "relationship", rider?.kinds, types),
        this.appearance(raw, raw.caption, extraFields(raw, isRelationshipField), rider, types),
      );
    } else this.check.expected("a relationship", raw);
  }

  /** Undefined where the node's uuid needs a repair. */
  private plainNode(raw: PlainNode): GraphNode | undefined {
    const { check } = this;
    const { properties, caption } = raw;
    const written = properties.uuid;
    if (written !== undefined && !this.builder.claim(written)) return undefined;
    const uuid = written ?? "";
    const labels = this.labels(raw, uuid);
    const id = check.name(raw.id, "id");
    const values = { properties: uuid ? withoutUuid(properties) : kept(properties) };
    const appearance = caption ? check.appearanceFrom(caption, null, null) : undefined;
    return makeNode(id, uuid, labels, values, Object.freeze(raw.position), appearance);
  }

  private node(raw: Raw): GraphNode {
    const { check, repairs } = this;
    const taken = this.builder.byUuid;
    const rider = this.rider(raw);
    const written = isRecord(raw.properties) ? (raw.properties.uuid ?? undefined) : undefined;
    let uuid = isUuidV7(written) ? written : (identityOf(written) ?? "");
    if (taken.has(uuid)) uuid = "";
    const isUsed = uuid === written ? uuid !== "" : uuid !== "" && uuid === String(written).toLowerCase();
    // Duplicate copies the rider too. The copy comes later, and is a new node.
    if (uuid === "" && isUuidV7(rider?.uuid) && !taken.has(rider.uuid)) uuid = rider.uuid;

    const labels = this.labels(raw, uuid);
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

  private labels(raw: Raw, uuid: string): readonly string[] {
    const { document, baseLabel } = this.reading;
    const labels = this.withoutBaseLabel(this.repairs.labels(raw.labels ?? []));
    const at = document.artefact?.ownBaseLabel?.[uuid];
    return at !== undefined && baseLabel ? this.check.labels(labels.toSpliced(at, 0, baseLabel)) : labels;
  }

  private relationshipId(written: unknown): string {
    const id = isBlank(written) ? "" : this.check.name(asText(written), "id");
    if (id !== "" && !this.builder.hasRelationship(id)) return id;
    if (id !== "") this.repairs.warnings.add("duplicate_relationship_id", this.check.path());
    this.freeIds ??= new FreeIds(
      "r",
      (this.reading.document.relationships ?? [])
        .filter(isRecord)
        .map((other) => ({ id: typeof other.id === "string" ? other.id : "" })),
    );
    return this.freeIds.take();
  }

  /** Format 1 has no riders, so there the key is a setting like any other. */
  private rider(raw: Raw): Rider | undefined {
    return this.reading.document.artefact?.format === 1 ? undefined : riderOf(raw);
  }

  private types({ types, properties }: Raw): ValueTypes | undefined {
    if (types === undefined || !this.reading.takesTypes || !isRecord(types) || !isRecord(properties))
      return undefined;
    const isOurs = Object.entries(types).every(
      ([key, type]) => Object.hasOwn(properties, key) && isValueType(type),
    );
    return isOurs && !isEmpty(types) ? (types as ValueTypes) : undefined;
  }

  private appearance(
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
