import { SLOT } from "../../formats/cypher/parallel-clause.js";
import { graphOf } from "../../model/artefact.js";
import type { Values } from "../../model/values/values.js";
import { NODE } from "../bookkeeping.js";
import type {
  ArtefactRecord,
  Notes,
  OwnedParts,
  RecordedNode,
  RecordedRelationship,
  Source,
} from "../records/record.js";
import { NO_LABELS, storedLabels } from "../records/record.js";
import type { DbNode, DbRelationship } from "../snapshot.js";
import { ownKeys } from "../snapshot.js";
import { changesAnything, descendsFromLastApply, isSameFile } from "./cautions.js";
import type { Decision } from "./decide.js";
import type { Survey } from "./survey.js";

/** What the record is to remember once a decision has been carried out. */
export function nextRecord(decision: Decision): ArtefactRecord {
  const { task, found, recordedNodes } = decision;
  const { graph: _, ...header } = task.artefact;
  const { nodes, relationships, topology } = graphOf(task.artefact);
  const withBaseLabel = storedLabels(header.baseLabel);
  const written = (values: Values) => (task.name !== undefined || values.types ? values : undefined);

  const heldNodes = Array.from(nodes, (node, i): RecordedNode => {
    const { id, uuid, labels, properties, position, appearance } = node;
    const key = found.keys[i];
    const stored = found.snapshot.nodes.get(key);
    const prior =
      stored && isForeign(stored)
        ? { labels: stored.labels, keys: Object.keys(stored.raw) }
        : stored && (recordedNodes.get(key)?.prior ?? found.adopters.priorOfNode(key));
    const keys = Object.keys(properties);
    return {
      id,
      uuid,
      key,
      ownLabels: labels,
      labels: withBaseLabel(labels),
      keys,
      position,
      appearance,
      written: written(node),
      prior,
    };
  });
  const heldRelationships = Array.from(relationships, (relationship, r): RecordedRelationship => {
    const { id, type, properties, appearance } = relationship;
    const { stored, recorded, slot } = found.pairings[r];
    const [from, to] = [topology.from[r], topology.to[r]];
    let prior = stored && recorded?.prior;
    if (stored && !recorded && (heldNodes[from].prior || heldNodes[to].prior))
      prior = priorOf(stored, heldNodes[from], heldNodes[to], found);
    return {
      id,
      from,
      to,
      type,
      slot,
      labels: NO_LABELS,
      keys: Object.keys(properties),
      appearance,
      written: written(relationship),
      prior,
    };
  });
  const { recordId: id, name, ignored } = task;
  return {
    id,
    name,
    header,
    nodes: heldNodes,
    relationships: heldRelationships,
    ignored,
    notes: nextNotes(decision),
  };
}

function nextNotes(decision: Decision): Notes {
  const { task, comparison, leftovers } = decision;
  return { source: nextSource(decision), ...comparison.history.notes(task.op !== "write"), leftovers };
}

/** The file that the name is to count as last applied from. */
function nextSource(decision: Decision): Source | undefined {
  const { op, previous, hooks } = decision.task;
  const earlier = previous?.notes.source;
  if (op === "write") return earlier;
  if (!earlier) return hooks.source;
  // A script names no file. After its changes, git can no longer show what was last applied.
  const { file, checkout, repository } = earlier;
  if (changesAnything(decision)) return hooks.source ?? { file, checkout, repository };
  if (!hooks.source) return earlier;
  // A copy or an older checkout that happens to say the same must not pass for the latest version.
  const isLatest = isSameFile(earlier, hooks.source)
    ? earlier.commit === undefined || descendsFromLastApply(decision)
    : hooks.isNameChosen || decision.task.force;
  return isLatest ? hooks.source : earlier;
}

/** Whether no artefact has written this node. */
function isForeign({ labels }: DbNode): boolean {
  return !labels.includes(NODE);
}

/** A relationship was there before if it joins adopted nodes, or one that is being adopted, and no artefact made it. */
function priorOf(
  stored: DbRelationship,
  from: RecordedNode,
  to: RecordedNode,
  { adopters }: Survey,
): OwnedParts | undefined {
  const known = adopters.priorOfRelationship(stored);
  if (known !== undefined) return known ?? undefined;
  const wasThere = (from.prior && to.prior) || isForeign(stored.from) || isForeign(stored.to);
  return wasThere ? { labels: NO_LABELS, keys: ownKeys(stored.raw, SLOT) } : undefined;
}
