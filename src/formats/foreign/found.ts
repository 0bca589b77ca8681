import { nameKey } from "../../drawing/names.js";
import type { HeaderDefaults } from "../../model/checks/details.js";
import { Warnings } from "../../model/results/warnings.js";
import type { Mutable } from "../../model/types.js";
import { ValuesBuilder } from "../../model/values/values.js";
import { NUMBER_LOSSES } from "../json-numbers.js";

const CAUSES = {
  ...NUMBER_LOSSES,
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  nested_value: "Values that Neo4j cannot store (objects, mixed lists) became JSON text",
  kind_changed: "Values that do not fit their declared type were kept as text",
  empty_key: 'Values without a key were kept under "unnamed"',
  unknown_end: "Ends that are no node's id became nodes of their own",
  repeated_id: "A repeated id is one node, and where its values differ the first was kept",
  columns_guessed:
    "No known header names the columns, so they were guessed; name them (columns) if this is wrong",
  lines_skipped: "Lines that are no part of a table were skipped",
  styling_ignored: "Styling is not kept",
  no_match: "A MATCH found nothing, for all or some of its rows, so what follows it was not done for those",
  changing_value: "The clock and randomUUID() give other values on each reading",
};

/** Ids that a tool made up, which say nothing. */
const MADE_UP = /^n\d+(?:::n\d+)*$/;

export interface FoundItem {
  readonly values: ValuesBuilder;
  appearance?: unknown;
}

export interface FoundNode extends FoundItem {
  /** Its id in the file, from which its uuid is derived if it has none. */
  readonly key: string;
  readonly at: number;
  uuid?: unknown;
  labels: readonly string[];
  position?: unknown;
}

export interface FoundRelationship extends FoundItem {
  readonly from: number;
  readonly to: number;
  type: string;
}

const NO_LABELS: readonly string[] = [];

/** A graph as a reader finds it in another tool's file, before it is checked and given identity. */
export class Found {
  readonly nodes: FoundNode[] = [];
  readonly relationships: FoundRelationship[] = [];
  readonly warnings = new Warnings(CAUSES);
  header: Mutable<HeaderDefaults> = {};
  private readonly byKey = new Map<string, FoundNode>();

  find(key: string): FoundNode | undefined {
    return this.byKey.get(key);
  }

  add(key: string): FoundNode {
    const node = {
      key,
      at: this.nodes.length,
      uuid: undefined,
      labels: NO_LABELS,
      values: new ValuesBuilder(),
    };
    this.nodes.push(node);
    this.byKey.set(key, node);
    return node;
  }

  link(from: FoundNode, to: FoundNode, type: string): FoundRelationship {
    const relationship = { from: from.at, to: to.at, type, values: new ValuesBuilder() };
    this.relationships.push(relationship);
    return relationship;
  }
}

/** Keeps what a node's id says: as its `name` if nothing else names it, and otherwise as `id`. */
export function keepId(node: FoundNode, id: string | number = node.key): void {
  if (node.uuid !== undefined && MADE_UP.test(node.key)) return;
  const properties = node.values.properties ?? {};
  const key = nameKey({ properties });
  const isNamed =
    key !== undefined || Boolean((node.appearance as { caption?: string } | undefined)?.caption);
  if (id === node.uuid || (MADE_UP.test(node.key) && (isNamed || node.labels.length > 0))) return;
  if (!isNamed && !Object.hasOwn(properties, "name")) node.values.set("name", String(id));
  else if (properties.id !== id && (key === undefined || properties[key] !== id))
    node.values.setUnderFreeKey("id", id);
}

/** Keeps a relationship's id as a property, unless a tool made it up. */
export function keepRelationshipId({ values }: FoundRelationship, id: string | undefined): void {
  if (id && !/^(?:n\d+::)*(?:[er]|geid_\d+_)?\d+$/.test(id) && values.properties?.id !== id)
    values.setUnderFreeKey("id", id);
}
