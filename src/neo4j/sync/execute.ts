import { Batches } from "../../formats/cypher/batches.js";
import { escapeName } from "../../formats/cypher/escape.js";
import { labelText, labelWriter } from "../../formats/cypher/labels.js";
import type { CypherParameter } from "../../formats/cypher/packed.js";
import { SLOT } from "../../formats/cypher/parallel-clause.js";
import { encoder, packProperties } from "../../formats/cypher/parameters.js";
import { memoise } from "../../model/collections.js";
import type { Relationship } from "../../model/types.js";
import { isEmpty } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, ValuesBuilder } from "../../model/values/values.js";
import type { Uniqueness } from "../bookkeeping.js";
import { BATCH_SIZE, NODE } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { Progress } from "../plan.js";
import type { Decision } from "./decide.js";
import type { Edit } from "./updates.js";

const encode = encoder();
const NODE_AT = `MATCH (x:${NODE} {uuid: row[0]})`;
const RELATIONSHIP_AT = "MATCH ()-[x]->() WHERE elementId(x) = row[0]";

/**
 * Carries out a decision. The server checks uniqueness after each single change, and not at the end. So all that goes
 * is taken away first, with the old values of unique keys, and two items never have one value in passing.
 */
export async function execute(
  run: Run,
  decision: Decision,
  constraints: readonly Uniqueness[],
  onProgress?: (progress: Progress) => void,
): Promise<void> {
  const { nodes, relationships, task } = decision;
  const adopted = new Batches(
    () => `MATCH (x) WHERE elementId(x) = row[0] SET x:${NODE}, x.uuid = coalesce(x.uuid, row[1])`,
  );
  const [unlinked, released] = [RELATIONSHIP_AT, NODE_AT].map(edits);
  const [edited, relinked] = [NODE_AT, RELATIONSHIP_AT].map(edits);
  const created = new Batches(
    (labels, values) => `CREATE (n:${NODE}${labels} {uuid: row[0]}) SET n += ${values}`,
  );
  const linked = new Batches(
    (type, values) =>
      `MATCH (a:${NODE} {uuid: row[0]}) MATCH (b:${NODE} {uuid: row[1]})
       CREATE (a)-[r:${type}]->(b)${values && ` SET r = ${values}`}`,
  );

  const uniqueKeys = new Set(constraints.flatMap(({ keys }) => keys));
  const makeWay = (batches: Batches, at: CypherParameter, edit: Edit | undefined) => {
    if (!edit || uniqueKeys.size === 0) return;
    const unset = [...edit.unset, ...Object.keys(edit.set.properties)].filter((key) => uniqueKeys.has(key));
    if (unset.length + edit.removeLabels.length > 0)
      addEdit(batches, at, { unset, removeLabels: edit.removeLabels });
  };

  const labels = labelWriter(task.artefact.baseLabel);
  for (const { action, item, recorded, stored, key, edit } of nodes) {
    const at = typeof key === "number" ? BigInt(key) : key;
    if (stored?.elementId) adopted.add("", "", [stored.elementId, at]);
    if (item) makeWay(released, at, edit);
    if (item && action === "create") {
      const { expression, value } = packProperties(item, "row[1]", encode);
      created.add(labels(item.labels), expression, [at, value]);
    } else if (action === "delete") released.add("DELETE x", "", [at]);
    else if (action === "hand back") {
      addEdit(
        released,
        at,
        edit,
        recorded?.prior?.keys.includes("uuid") ? [`x:${NODE}`] : [`x:${NODE}`, "x.uuid"],
      );
    } else if (edit) addEdit(item ? edited : released, at, edit);
  }
  const name = memoise(escapeName);
  for (const { action, item, stored, keys, slot, edit } of relationships) {
    const slotted = (values: Values) =>
      slot === (stored?.slot ?? 0) ? values : new ValuesBuilder(values).set(SLOT, slot).build();
    if (item && stored) makeWay(unlinked, stored.elementId, edit);
    if (!stored) {
      const values = slotted(item as Relationship);
      const packed = isEmpty(values.properties) ? undefined : packProperties(values, "row[2]", encode);
      linked.add(
        name((item as Relationship).type),
        packed?.expression ?? "",
        packed ? [...keys, packed.value] : keys,
      );
    } else if (action === "delete") unlinked.add("DELETE x", "", [stored.elementId]);
    else if (action === "hand back") addEdit(unlinked, stored.elementId, edit, [`x.${SLOT}`]);
    else
      addEdit(item ? relinked : unlinked, stored.elementId, {
        ...edit,
        set: slotted(edit?.set ?? NO_VALUES),
      });
  }

  const queriesOf = (...all: Batches[]) => all.flatMap((batches) => batches.queries(BATCH_SIZE));
  for (const { text, parameters } of queriesOf(adopted, unlinked, released)) await run(text, parameters);
  const queries = queriesOf(edited, created, linked, relinked);
  const total = task.artefact.graph.nodes.length + task.artefact.graph.relationships.length;
  let done = total - queries.reduce((sum, { parameters }) => sum + parameters.rows.length, 0);
  if (queries.length === 0 && total > 0) onProgress?.({ done, total });
  for (const { text, parameters } of queries) {
    await run(text, parameters);
    done += parameters.rows.length;
    onProgress?.({ done, total });
  }
}

function edits(match: string): Batches {
  return new Batches((clauses, values) => `${match} ${clauses}${values && ` SET x += ${values}`}`);
}

function addEdit(
  batches: Batches,
  at: CypherParameter,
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
    packed ? [at, packed.value] : [at],
  );
}
