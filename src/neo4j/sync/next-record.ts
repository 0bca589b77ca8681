import { graphOf } from "../../model/artefact.js";
import type { Values } from "../../model/values/values.js";
import { NODE_LABEL, SLOT } from "../bookkeeping.js";
import type { DbNode } from "../db-items.js";
import { ownKeys } from "../db-items.js";
import type {
  ArtefactRecord,
  Notes,
  OwnedParts,
  RecordedNode,
  RecordedRelationship,
  Source,
  StoredUuid,
} from "../records/record.js";
import { NO_LABELS, storedLabels } from "../records/record.js";
import type { Decision } from "./decide.js";
import { changesAnything, descendsFromLastApply, isSameFile } from "./last-apply.js";
import type { Pairing } from "./pair.js";
import type { Survey } from "./survey.js";
import type { Task } from "./task.js";

/** The record to save once a decision has been carried out. */
export function nextRecord(decision: Decision): ArtefactRecord {
  const { artefact, recordId: id, name, ignored } = decision.task;
  const { graph: _, ...header } = artefact;
  const nodes = nextNodes(decision);
  const relationships = nextRelationships(decision, nodes);
  return { id, name, header, nodes, relationships, ignored, notes: nextNotes(decision) };
}

function nextNodes(decision: Decision): RecordedNode[] {
  const { task, survey } = decision;
  const withBaseLabel = storedLabels(task.artefact.baseLabel);
  return Array.from(graphOf(task.artefact).nodes, (node, i) => {
    const { id, uuid, labels, properties, position, appearance } = node;
    const storedUuid = survey.storedUuids[i];
    return {
      id,
      uuid,
      storedUuid,
      ownLabels: labels,
      labels: withBaseLabel(labels),
      keys: Object.keys(properties),
      position,
      appearance,
      written: valuesToRecord(task, node),
      prior: priorOfNode(storedUuid, decision),
    };
  });
}

function nextRelationships(
  { task, survey }: Decision,
  nodes: readonly RecordedNode[],
): RecordedRelationship[] {
  const { relationships, topology } = graphOf(task.artefact);
  return Array.from(relationships, (relationship, r) => {
    const { id, type, properties, appearance } = relationship;
    const pairing = survey.pairings[r];
    const [from, to] = [topology.from[r], topology.to[r]];
    return {
      id,
      from,
      to,
      type,
      slot: pairing.slot,
      labels: NO_LABELS,
      keys: Object.keys(properties),
      appearance,
      written: valuesToRecord(task, relationship),
      prior: priorOfRelationship(pairing, nodes[from], nodes[to], survey),
    };
  });
}

/** A named record needs every value, to detect drift. Any other only needs typed values, to keep their spelling. */
function valuesToRecord({ name }: Task, values: Values): Values | undefined {
  return name !== undefined || values.types ? values : undefined;
}

/** The labels and keys that a node had before its adoption, or undefined if an artefact created it. */
function priorOfNode(storedUuid: StoredUuid, { survey, recordedNodes }: Decision): OwnedParts | undefined {
  const stored = survey.snapshot.nodes.get(storedUuid);
  if (!stored) return undefined;
  if (isForeign(stored)) return { labels: stored.labels, keys: Object.keys(stored.raw) };
  return recordedNodes.get(storedUuid)?.prior ?? survey.adopters.priorOfNode(storedUuid);
}

/**
 * The keys that a relationship had before its adoption. A relationship counts as adopted if no artefact created it,
 * and it joins two adopted nodes or touches one that is being adopted now.
 */
function priorOfRelationship(
  { stored, recorded }: Pairing,
  from: RecordedNode,
  to: RecordedNode,
  { adopters }: Survey,
): OwnedParts | undefined {
  if (!stored) return undefined;
  if (recorded) return recorded.prior;
  if (!from.prior && !to.prior) return undefined;
  const known = adopters.priorOfRelationship(stored);
  if (known !== undefined) return known ?? undefined;
  const wasThere = (from.prior && to.prior) || isForeign(stored.from) || isForeign(stored.to);
  return wasThere ? { labels: NO_LABELS, keys: ownKeys(stored.raw, SLOT) } : undefined;
}

function nextNotes(decision: Decision): Notes {
  const { task, comparison, leftovers } = decision;
  return { source: nextSource(decision), ...comparison.history.notes(task.op !== "write"), leftovers };
}

/** The file that the record is to name as the one that was last applied. */
function nextSource(decision: Decision): Source | undefined {
  const { op, previous, hooks } = decision.task;
  const earlier = previous?.notes.source;
  if (op === "write") return earlier;
  if (!earlier) return hooks.source;
  // A script names no file. Once it has changed something, the earlier commit no longer says what was last applied.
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
  return !labels.includes(NODE_LABEL);
}
