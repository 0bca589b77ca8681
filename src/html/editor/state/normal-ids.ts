import { nodeIds, relationshipIds } from "../../../formats/arrows/normal-form/ids.js";
import { graphOf, type Header, seal } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import { uuidFromName } from "../../../model/identity.js";
import type { Artefact } from "../../../model/types.js";

const hash = memoise(uuidFromName);

/**
 * An edited artefact as its file will hold it: with the ids of the normal form, and with the uuid, history and other
 * details of `file`, since the editor changes only the title and description. The order of its items stays.
 */
export function asInFile(edited: Artefact, file: Header): Artefact {
  const graph = graphOf(edited);
  const { from, to } = graph.topology;
  const [ids, linkIds] = [nodeIds(graph, hash), relationshipIds(graph, hash)];
  const nodes = graph.nodes.map((node, i) =>
    node.id === ids[i] ? node : Object.freeze({ ...node, id: ids[i] }),
  );
  const relationships = graph.relationships.map((each, r) => {
    const [id, fromId, toId] = [linkIds[r], ids[from[r]], ids[to[r]]];
    const isAsItWas = id === each.id && fromId === each.fromId && toId === each.toId;
    return isAsItWas ? each : Object.freeze({ ...each, id, fromId, toId });
  });
  const { title, description } = edited;
  return seal({ ...file, title, description }, { nodes, relationships, topology: { from, to } });
}
