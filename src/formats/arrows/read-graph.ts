import { type CheckedGraph, makeNode, UNTYPED } from "../../model/artefact.js";
import type { Checker } from "../../model/checks/checker.js";
import { GraphBuilder } from "../../model/checks/graph-builder.js";
import { memoise } from "../../model/collections.js";
import { FreeIds } from "../../model/graph/ids.js";
import { identityOf, isUuidV7 } from "../../model/identity.js";
import type { Appearance, GraphNode } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { type ArrowsDocument, extraFields } from "./document.js";
import type { Repairs } from "./repairs.js";

type Raw = Readonly<Record<string, unknown>>;

const isShared = (key: string) =>
  key === "id" || key === "properties" || key === "style" || key === "caption";
const isNodeField = (key: string) => isShared(key) || key === "position" || key === "labels";
const isRelationshipField = (key: string) =>
  isShared(key) || key === "type" || key === "fromId" || key === "toId";

/** Reads a drawing's nodes and relationships in one pass. A node without identity is left with the uuid `""`. */
export function readGraph(document: ArrowsDocument, check: Checker, repairs: Repairs): CheckedGraph {
  const { nodes } = document;
  const relationships = document.relationships ?? [];
  const builder = new GraphBuilder(check, nodes.length, relationships.length);
  const readNode = nodeReader(document, check, repairs, builder.byUuid);
  let freeIds: FreeIds | undefined;

  for (let i = 0; i < nodes.length; i++) {
    const raw = nodes[i];
    check.enter("nodes", i);
    if (isRecord(raw)) builder.addNode(readNode(raw));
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
    builder.addRelationship(
      id,
      isBlank(raw.type) ? UNTYPED : repairs.name(raw.type, "type"),
      asText(raw.fromId),
      asText(raw.toId),
      repairs.properties(raw.properties, "relationship"),
      readAppearance(raw, isRelationshipField, check),
    );
  }
  return builder.finish();
}

function nodeReader(
  document: ArrowsDocument,
  check: Checker,
  repairs: Repairs,
  taken: ReadonlyMap<string, number>,
): (raw: Raw) => GraphNode {
  const baseLabel = document.base_label;
  const ownBaseLabel = document.artefact?.ownBaseLabel;
  const withoutBaseLabel = memoise((labels: readonly string[]) => {
    for (const label of labels) if (label !== label.trim()) repairs.name(label, "labels");
    return Object.freeze(labels.filter((label) => label !== baseLabel));
  });

  return (raw) => {
    const written = isRecord(raw.properties) ? (raw.properties.uuid ?? undefined) : undefined;
    let uuid = isUuidV7(written) ? written : (identityOf(written) ?? "");
    if (taken.has(uuid)) uuid = "";
    const isUsed = uuid === written ? uuid !== "" : uuid !== "" && uuid === String(written).toLowerCase();

    let labels = withoutBaseLabel(repairs.labels(raw.labels ?? []));
    const at = ownBaseLabel?.[uuid];
    if (at !== undefined && baseLabel) labels = check.labels(labels.toSpliced(at, 0, baseLabel));
    return makeNode(
      check.name(asText(raw.id), "id"),
      uuid,
      labels,
      repairs.properties(raw.properties, "node", isUsed ? undefined : written),
      check.position(asPosition(raw.position)),
      readAppearance(raw, isNodeField, check),
    );
  };
}

function readAppearance(raw: Raw, isKnown: (key: string) => boolean, check: Checker): Appearance | undefined {
  return check.appearanceFrom(asText(raw.caption), raw.style, extraFields(raw, isKnown));
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}

/** Programs that write Arrows files sometimes give ids and captions as numbers. */
function asText(value: unknown): unknown {
  return typeof value === "number" ? String(value) : value;
}

/** Others give coordinates as text. */
function asPosition(value: unknown = null): unknown {
  if (!isRecord(value) || (typeof value.x !== "string" && typeof value.y !== "string")) return value;
  const asNumber = (text: unknown) =>
    typeof text === "string" && /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : text;
  return { ...value, x: asNumber(value.x), y: asNumber(value.y) };
}
