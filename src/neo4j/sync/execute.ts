import { Batches } from "../../formats/cypher/batches.js";
import { escapeName } from "../../formats/cypher/escape.js";
import { labelText, labelWriter } from "../../formats/cypher/labels.js";
import type { CypherParameter } from "../../formats/cypher/packed.js";
import { encoder, packProperties } from "../../formats/cypher/parameters.js";
import { memoise } from "../../model/collections.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { isEmpty } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, ValuesBuilder } from "../../model/values/values.js";
import { BATCH_SIZE } from "../batched-queries.js";
import { NODE_LABEL, SLOT } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { UniqueConstraint } from "../constraints.js";
import type { Progress } from "../plan.js";
import type { Decision } from "./decide.js";
import type { Edit, EndUuids, NodeUpdate, RelationshipUpdate } from "./updates.js";

const encode = encoder();
const MATCH_NODE = `MATCH (x:${NODE_LABEL} {uuid: row[0]})`;
const MATCH_RELATIONSHIP = "MATCH ()-[x]->() WHERE elementId(x) = row[0]";

/**
 * Carries out a decision, in two phases. The server checks uniqueness after each single change, and not at the commit.
 * So the first phase removes all that has to go, with the old values of unique keys, and the second writes what is
 * new. That way two items never have the same unique value, even for a moment.
 */
export async function execute(
  run: Run,
  { nodes, relationships, task }: Decision,
  constraints: readonly UniqueConstraint[],
  onProgress?: (progress: Progress) => void,
): Promise<void> {
  const { baseLabel, graph } = task.artefact;
  const statements = new Statements(baseLabel, constraints);
  for (const update of nodes) statements.addNode(update);
  for (const update of relationships) statements.addRelationship(update);

  for (const { text, parameters } of statements.removing()) await run(text, parameters);

  const queries = statements.writing();
  // Whatever needs no writing counts as done from the start.
  const total = graph.nodes.length + graph.relationships.length;
  let done = total - queries.reduce((sum, { parameters }) => sum + parameters.rows.length, 0);
  if (queries.length === 0 && total > 0) onProgress?.({ done, total });
  for (const { text, parameters } of queries) {
    await run(text, parameters);
    done += parameters.rows.length;
    onProgress?.({ done, total });
  }
}

/** Sorts updates into batches, so that all those of one shape share a statement. */
class Statements {
  private readonly adoptions = new Batches(
    () => `MATCH (x) WHERE elementId(x) = row[0] SET x:${NODE_LABEL}, x.uuid = coalesce(x.uuid, row[1])`,
  );
  private readonly relationshipRemovals = editBatches(MATCH_RELATIONSHIP);
  private readonly nodeRemovals = editBatches(MATCH_NODE);
  private readonly nodeEdits = editBatches(MATCH_NODE);
  private readonly newNodes = new Batches(
    (labels, values) => `CREATE (n:${NODE_LABEL}${labels} {uuid: row[0]}) SET n += ${values}`,
  );
  private readonly newRelationships = new Batches(
    (type, values) =>
      `MATCH (a:${NODE_LABEL} {uuid: row[0]}) MATCH (b:${NODE_LABEL} {uuid: row[1]})
       CREATE (a)-[r:${type}]->(b)${values && ` SET r = ${values}`}`,
  );
  private readonly relationshipEdits = editBatches(MATCH_RELATIONSHIP);

  private readonly typeText = memoise(escapeName);
  private readonly labelsText: ReturnType<typeof labelWriter>;
  private readonly uniqueKeys: ReadonlySet<string>;

  constructor(baseLabel: string | null, constraints: readonly UniqueConstraint[]) {
    this.labelsText = labelWriter(baseLabel);
    this.uniqueKeys = new Set(constraints.flatMap(({ keys }) => keys));
  }

  /** The first phase. It begins with the adoptions, because every later statement finds its nodes by uuid. */
  removing() {
    return queriesOf(this.adoptions, this.relationshipRemovals, this.nodeRemovals);
  }

  /** The second phase. */
  writing() {
    return queriesOf(this.nodeEdits, this.newNodes, this.newRelationships, this.relationshipEdits);
  }

  addNode({ action, item, recorded, stored, storedUuid, edit }: NodeUpdate): void {
    const uuid = typeof storedUuid === "number" ? BigInt(storedUuid) : storedUuid;
    if (stored?.elementId) this.adoptions.add("", "", [stored.elementId, uuid]);
    if (action === "create") this.createNode(item as GraphNode, uuid);
    else if (action === "delete") this.nodeRemovals.add("DELETE x", "", [uuid]);
    else if (action === "release") {
      const hadUuid = recorded?.prior?.keys.includes("uuid");
      addEdit(this.nodeRemovals, uuid, edit, hadUuid ? [`x:${NODE_LABEL}`] : [`x:${NODE_LABEL}`, "x.uuid"]);
    } else if (edit) {
      if (item) this.clearUniqueValues(this.nodeRemovals, uuid, edit);
      addEdit(item ? this.nodeEdits : this.nodeRemovals, uuid, edit);
    }
  }

  addRelationship({ action, item, stored, endUuids, slot, edit }: RelationshipUpdate): void {
    const removals = this.relationshipRemovals;
    if (!stored) this.createRelationship(item as Relationship, endUuids, slot);
    else if (action === "delete") removals.add("DELETE x", "", [stored.elementId]);
    else if (action === "release") addEdit(removals, stored.elementId, edit, [`x.${SLOT}`]);
    else {
      if (item && edit) this.clearUniqueValues(removals, stored.elementId, edit);
      const values = edit?.set ?? NO_VALUES;
      const set = slot === stored.slot ? values : withSlot(values, slot);
      addEdit(item ? this.relationshipEdits : removals, stored.elementId, { ...edit, set });
    }
  }

  private createNode(node: GraphNode, uuid: CypherParameter): void {
    const { expression, value } = packProperties(node, "row[1]", encode);
    this.newNodes.add(this.labelsText(node.labels), expression, [uuid, value]);
  }

  private createRelationship(relationship: Relationship, ends: EndUuids, slot: number): void {
    const values = slot === 0 ? relationship : withSlot(relationship, slot);
    const packed = isEmpty(values.properties) ? undefined : packProperties(values, "row[2]", encode);
    const row = packed ? [...ends, packed.value] : ends;
    this.newRelationships.add(this.typeText(relationship.type), packed?.expression ?? "", row);
  }

  /** Removes, in the first phase, the unique values and the labels that an edit will replace or remove. */
  private clearUniqueValues(removals: Batches, target: CypherParameter, edit: Edit): void {
    const { uniqueKeys } = this;
    if (uniqueKeys.size === 0) return;
    const unset = [...edit.unset, ...Object.keys(edit.set.properties)].filter((key) => uniqueKeys.has(key));
    if (unset.length + edit.removeLabels.length > 0)
      addEdit(removals, target, { unset, removeLabels: edit.removeLabels });
  }
}

function queriesOf(...all: Batches[]) {
  return all.flatMap((batches) => batches.queries(BATCH_SIZE));
}

function withSlot(values: Values, slot: number): Values {
  return new ValuesBuilder(values).set(SLOT, slot).build();
}

function editBatches(match: string): Batches {
  return new Batches((clauses, values) => `${match} ${clauses}${values && ` SET x += ${values}`}`);
}

function addEdit(
  batches: Batches,
  target: CypherParameter,
  edit: Partial<Edit> = {},
  alsoRemove: readonly string[] = [],
): void {
  const { set = NO_VALUES, unset = [], addLabels = [], removeLabels = [] } = edit;
  const removed = [
    ...unset.map((key) => `x.${escapeName(key)}`),
    ...removeLabels.map((label) => `x${labelText([label])}`),
    ...alsoRemove,
  ];
  const clauses = [
    removed.length > 0 && `REMOVE ${removed.join(", ")}`,
    addLabels.length > 0 && `SET x${labelText(addLabels)}`,
  ];
  const packed = isEmpty(set.properties) ? undefined : packProperties(set, "row[1]", encode);
  batches.add(
    clauses.filter(Boolean).join(" "),
    packed?.expression ?? "",
    packed ? [target, packed.value] : [target],
  );
}
