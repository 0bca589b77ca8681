import { SLOT } from "../../formats/cypher/parallel-clause.js";
import { graphOf } from "../../model/artefact.js";
import type { Values } from "../../model/values/values.js";
import type { HeldNode, HeldRelationship, Holding, Share } from "../records/holding.js";
import { NO_LABELS, storedLabels } from "../records/holding.js";
import type { DbRelationship } from "../snapshot.js";
import { ownKeys } from "../snapshot.js";
import type { Decision, Findings } from "./decide.js";

/** What the record is to remember once a decision has been carried out. */
export function holdingAfter({ task, found, claims }: Decision): Holding {
  const { graph: _, ...header } = task.artefact;
  const { nodes, relationships, topology } = graphOf(task.artefact);
  const withBaseLabel = storedLabels(header.baseLabel);
  const written = (values: Values) => (task.name !== undefined || values.types ? values : undefined);

  const heldNodes = Array.from(nodes, (node, i): HeldNode => {
    const { id, uuid, labels, properties, position, appearance } = node;
    const key = found.keys[i];
    const stored = found.snapshot.nodes.get(key);
    const prior = stored?.elementId
      ? { labels: stored.labels, keys: Object.keys(stored.raw) }
      : stored && (claims.get(key)?.prior ?? found.adopters.priorOfNode(key));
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
  const heldRelationships = Array.from(relationships, (relationship, r): HeldRelationship => {
    const { id, type, properties, appearance } = relationship;
    const { stored, claim, slot } = found.pairings[r];
    const [from, to] = [topology.from[r], topology.to[r]];
    let prior = stored && claim?.prior;
    if (stored && !claim && (heldNodes[from].prior || heldNodes[to].prior))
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
  return { record: task.record, name: task.name, header, nodes: heldNodes, relationships: heldRelationships };
}

/** A relationship was there before if it joins adopted nodes, or one that is being adopted, and no artefact made it. */
function priorOf(
  stored: DbRelationship,
  from: HeldNode,
  to: HeldNode,
  { adopters }: Findings,
): Share | undefined {
  const known = adopters.priorOfRelationship(stored);
  if (known !== undefined) return known ?? undefined;
  const wasThere = (from.prior && to.prior) || stored.from.elementId || stored.to.elementId;
  return wasThere ? { labels: NO_LABELS, keys: ownKeys(stored.raw, SLOT) } : undefined;
}
