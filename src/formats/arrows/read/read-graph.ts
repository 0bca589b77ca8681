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
import type { EmbeddedMetadata } from "../embedded.js";
import { embeddedIn } from "../embedded.js";
import type { Form } from "../form.js";
import type { ArrowsDocument, RawObject } from "./document.js";
import { extraFields, isNodeField, isRelationshipField, mayEmbed } from "./document.js";
import type { PlainNode } from "./plain-items.js";
import { frozen, isPlainNode, isPlainRelationship, withoutUuid } from "./plain-items.js";
import type { Repairs } from "./repairs.js";

const isCoordinate = (key: string) => key === "x" || key === "y";

/** What is known of a file before its items are read. */
export interface ReadContext {
  readonly document: ArrowsDocument;
  readonly form: Form;
  /** The indexes of the nodes that are left out. */
  readonly skipped: ReadonlySet<number>;
  /** Whether a field `types` beside `properties` gives value types. */
  readonly readsTypesField: boolean;
  /** Whether plain items may take the short way. That needs data that was parsed here, and values taken as they are. */
  readonly allowsPlainItems: boolean;
}

/** Reads a drawing's nodes and relationships in one pass. A node without identity is left with the uuid `""`. */
export function readGraph(context: ReadContext, check: Checker, repairs: Repairs): CheckedGraph {
  const { nodes } = context.document;
  const relationships = context.document.relationships ?? [];
  const builder = new GraphBuilder(check, nodes.length, relationships.length);
  const items = new ItemReader(context, check, repairs, builder);

  for (let i = 0; i < nodes.length; i++) {
    if (context.skipped.has(i)) continue;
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
    private readonly context: ReadContext,
    private readonly check: Checker,
    private readonly repairs: Repairs,
    private readonly builder: GraphBuilder,
  ) {
    const shown = context.form.showsBaseLabel ? context.document.base_label : undefined;
    this.withoutBaseLabel = memoise((labels: readonly string[]) => {
      for (const label of labels) if (label !== label.trim()) repairs.name(label, "labels");
      return Object.freeze(labels.filter((label) => label !== shown));
    });
  }

  addNode(raw: unknown): void {
    const { builder } = this;
    const plain =
      this.context.allowsPlainItems && isPlainNode(raw, this.repairs.checkedNames) && this.plainNode(raw);
    if (plain) builder.addNode(plain, true);
    else if (isRecord(raw)) builder.addNode(this.node(raw));
    else this.check.expected("a node", raw);
  }

  addRelationship(raw: unknown): void {
    const { builder, repairs } = this;
    if (this.context.allowsPlainItems && isPlainRelationship(raw, repairs.checkedNames)) {
      const values = { properties: frozen(raw.properties) };
      builder.addRelationship(this.relationshipId(raw.id), raw.type, raw.fromId, raw.toId, values);
    } else if (isRecord(raw)) {
      const embedded = this.embedded(raw);
      const types = this.types(raw);
      builder.addRelationship(
        this.relationshipId(raw.id),
        isBlank(raw.type) ? UNTYPED : repairs.name(raw.type, "type"),
        asText(raw.fromId),
        asText(raw.toId),
        repairs.values(raw.properties, "relationship", embedded?.kinds, types),
        this.appearance(raw, raw.caption, extraFields(raw, isRelationshipField), embedded, types),
      );
    } else this.check.expected("a relationship", raw);
  }

  /** Reads a plain node, or gives undefined if its uuid needs a repair after all. */
  private plainNode(raw: PlainNode): GraphNode | undefined {
    const { check } = this;
    const { properties, caption } = raw;
    const written = properties.uuid;
    if (written !== undefined && !this.builder.claim(written)) return undefined;
    const uuid = written ?? "";
    const labels = this.labels(raw, uuid);
    const id = check.name(raw.id, "id");
    const values = { properties: uuid ? withoutUuid(properties) : frozen(properties) };
    const appearance = caption ? check.appearanceFrom(caption, null, null) : undefined;
    return makeNode(id, uuid, labels, values, Object.freeze(raw.position), appearance);
  }

  private node(raw: RawObject): GraphNode {
    const { check, repairs } = this;
    const embedded = this.embedded(raw);
    const shownUuid = isRecord(raw.properties) ? (raw.properties.uuid ?? undefined) : undefined;
    const fromProperty = this.uuidFromProperty(shownUuid);
    const uuid = fromProperty || this.uuidFromEmbedded(embedded);
    const sourceUuid = isSameUuid(fromProperty, shownUuid) ? undefined : shownUuid;

    const labels = this.labels(raw, uuid);
    const id = check.name(asText(raw.id), "id");
    const { properties, caption } =
      this.context.form.kind === "drawing" ? this.withCaptionAsName(raw, embedded) : raw;
    const types = this.types(raw);
    const values = repairs.values(properties, "node", embedded?.kinds, types, sourceUuid);
    const inPosition = isRecord(raw.position) ? extraFields(raw.position, isCoordinate) : undefined;
    const position = check.position(asPosition(raw.position, inPosition !== undefined));
    const inNode = extraFields(raw, isNodeField);
    const extra = inPosition ? { ...inNode, position: inPosition } : inNode;
    return makeNode(
      id,
      uuid,
      labels,
      values,
      position,
      this.appearance(raw, caption, extra, embedded, types),
    );
  }

  /** The identity that a property `uuid` gives, or `""` if it gives none or an earlier node has it. */
  private uuidFromProperty(shown: unknown): string {
    const uuid = isUuidV7(shown) ? shown : (identityOf(shown) ?? "");
    return this.builder.byUuid.has(uuid) ? "" : uuid;
  }

  /** The app's Duplicate copies the embedded uuid too. The copy comes later in the file, and is a new node. */
  private uuidFromEmbedded(embedded: EmbeddedMetadata | undefined): string {
    const uuid = embedded?.uuid;
    return isUuidV7(uuid) && !this.builder.byUuid.has(uuid) ? uuid : "";
  }

  /** A node's labels without the base label, unless the file says that the node has it as one of its own too. */
  private labels(raw: RawObject, uuid: string): readonly string[] {
    const { artefact: own, base_label: baseLabel } = this.context.document;
    const labels = this.withoutBaseLabel(this.repairs.labels(raw.labels ?? []));
    const at = own?.ownBaseLabel?.[uuid];
    return at !== undefined && baseLabel ? this.check.labels(labels.toSpliced(at, 0, baseLabel)) : labels;
  }

  /** The id as it is written, or a free one if that is missing or repeated. */
  private relationshipId(written: unknown): string {
    const id = isBlank(written) ? "" : this.check.name(asText(written), "id");
    if (id !== "" && !this.builder.hasRelationship(id)) return id;
    if (id !== "") this.repairs.warnings.add("duplicate_relationship_id", this.check.path());
    this.freeIds ??= new FreeIds(
      "r",
      (this.context.document.relationships ?? [])
        .filter(isRecord)
        .map((other) => ({ id: typeof other.id === "string" ? other.id : "" })),
    );
    return this.freeIds.take();
  }

  private embedded(raw: RawObject): EmbeddedMetadata | undefined {
    return mayEmbed(this.context.document) ? embeddedIn(raw) : undefined;
  }

  /** The field `types`, if it gives value types for this item's keys. Otherwise it is another tool's field. */
  private types({ types, properties }: RawObject): ValueTypes | undefined {
    if (types === undefined || !this.context.readsTypesField || !isRecord(types) || !isRecord(properties))
      return undefined;
    const isOurs = Object.entries(types).every(
      ([key, type]) => Object.hasOwn(properties, key) && isValueType(type),
    );
    return isOurs && !isEmpty(types) ? (types as ValueTypes) : undefined;
  }

  private appearance(
    raw: RawObject,
    caption: unknown,
    extra: Record<string, unknown> | undefined,
    embedded: EmbeddedMetadata | undefined,
    types: ValueTypes | undefined,
  ): Appearance | undefined {
    if (types) delete extra?.types;
    if (!embedded) return this.check.appearanceFrom(asText(caption), raw.style, extra);
    const { artefact: _, ...style } = raw.style as RawObject;
    // Until the app has saved the file, the fields themselves are still there. They count, as they may have been edited.
    const dropped = this.context.document.artefact ? undefined : embedded.appearance;
    return this.check.appearanceFrom(
      asText(caption) || dropped?.caption,
      { ...style, ...embedded.appearance?.style },
      { ...dropped?.extra, ...extra },
    );
  }

  /** A node's properties and caption, once a caption that stands for its name has become that. */
  private withCaptionAsName(
    raw: RawObject,
    embedded: EmbeddedMetadata | undefined,
  ): { properties?: unknown; caption?: unknown } {
    const caption = asText(raw.caption);
    const properties = raw.properties ?? {};
    // A stamped node says when its caption is not its name. A new node follows the drawing's rule.
    const isName = embedded?.caption !== "own" && (embedded?.uuid || this.context.form.captionsAreNames);
    if (!isName || isBlank(caption) || !isRecord(properties)) return raw;
    if (!isBlank(getOwn(properties, "name"))) {
      if (asText(properties.name) !== caption)
        this.repairs.warnings.add("caption_differs", describe(caption));
      return raw;
    }
    const entries = Object.entries(properties).filter(([key]) => key !== "name");
    return {
      properties: Object.fromEntries(entries.toSpliced(Number(embedded?.nameAt ?? 0), 0, ["name", caption])),
      caption: embedded?.caption === "both" ? caption : undefined,
    };
  }
}

/** Whether the property `uuid` is the node's uuid in all but case, so that nothing is lost by taking it off. */
function isSameUuid(uuid: string, shown: unknown): boolean {
  return uuid !== "" && (uuid === shown || uuid === String(shown).toLowerCase());
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}

/** Programs that write Arrows files sometimes give ids and captions as numbers. */
function asText(value: unknown): unknown {
  return typeof value === "number" ? String(value) : value;
}

/** Some programs give coordinates as text, or keep other fields beside them, which `hasMore` says. */
function asPosition(value: unknown = null, hasMore = false): unknown {
  if (!isRecord(value) || (!hasMore && typeof value.x !== "string" && typeof value.y !== "string"))
    return value;
  const asNumber = (text: unknown) =>
    typeof text === "string" && /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : text;
  return { x: asNumber(value.x), y: asNumber(value.y) };
}
