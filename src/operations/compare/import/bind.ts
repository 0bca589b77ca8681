import { labelledName, nodeName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { positionsByUuid } from "../../../model/artefact.js";
import { derivedUuid } from "../../../model/identity.js";
import { OperationError } from "../../../model/results/errors.js";
import { firstFew, quote } from "../../../model/results/messages.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { GraphNode } from "../../../model/types.js";
import type { MatchOn } from "../../join/match.js";
import type { Memory } from "./memory.js";
import type { Listed } from "./namesakes.js";
import { listedWhere, pairNamesakes } from "./namesakes.js";

/** Gives the nodes of a source the uuids that they have, or will have, in the graph. */
export class Binder {
  /** For each node of the graph, whether it stands for one of this source's. */
  private readonly isBound: Uint8Array;

  constructor(
    private readonly graph: CheckedGraph,
    private readonly others: readonly Memory[],
    private readonly matchOn: MatchOn | undefined,
  ) {
    this.isBound = new Uint8Array(graph.nodes.length);
  }

  /** A memory in which a node that the graph has under another uuid, as after a join or being drawn again, has that one. */
  follow(memory: Memory): Memory {
    const missing = listedWhere(memory.nodes, (at) => !this.bind(memory.nodes[at].uuid));
    const { pairs } = pairNamesakes(missing, missing.length > 0 ? this.unbound() : [], this.matchOn);
    if (pairs.size === 0) return memory;
    const nodes = [...memory.nodes];
    for (const [at, place] of pairs) {
      nodes[at] = { ...nodes[at], uuid: this.graph.nodes[place].uuid };
      this.isBound[place] = 1;
    }
    return { ...memory, nodes, topology: { from: memory.topology.from, to: memory.topology.to } };
  }

  /** The uuid of each node of a source. A node that is not remembered binds by its uuid, or else by what it says. */
  uuidsOf(source: CheckedGraph, memory: Memory, origins: Int32Array): string[] {
    const uuids = Array.from(source.nodes, (node, at): string | undefined =>
      origins[at] >= 0 ? memory.nodes[origins[at]].uuid : this.bind(node.uuid) ? node.uuid : undefined,
    );
    const arriving = listedWhere(source.nodes, (at) => uuids[at] === undefined);
    const candidates = arriving.length > 0 ? [...this.unbound(), ...this.unboundAsOthersKnowThem()] : [];
    const { pairs, ambiguous } = pairNamesakes(arriving, candidates, this.matchOn);
    if (ambiguous) throw ambiguity(ambiguous);

    const isTaken = (uuid: string) =>
      positionsByUuid(this.graph).has(uuid) || positionsByUuid(memory).has(uuid);
    for (const [at, { uuid }] of arriving) {
      const place = pairs.get(at);
      const free = () => (isTaken(uuid) ? derivedUuid(uuid, "imported", { has: isTaken }) : uuid);
      uuids[at] = place === undefined ? free() : this.graph.nodes[place].uuid;
    }
    return uuids as string[];
  }

  /** Binds the graph's node with a uuid, if there is one that is not bound yet. */
  private bind(uuid: string): boolean {
    const at = positionsByUuid(this.graph).get(uuid) ?? -1;
    if (at < 0 || this.isBound[at]) return false;
    this.isBound[at] = 1;
    return true;
  }

  private unbound(): Listed[] {
    return listedWhere(this.graph.nodes, (at) => !this.isBound[at]);
  }

  /** A node that was renamed by hand is still found by the name that another source has for it. */
  private unboundAsOthersKnowThem(): Listed[] {
    return this.others.flatMap(({ nodes }) =>
      nodes.flatMap((node): Listed[] => {
        const at = positionsByUuid(this.graph).get(node.uuid) ?? -1;
        return at >= 0 && !this.isBound[at] ? [[at, node]] : [];
      }),
    );
  }
}

function ambiguity([inSource, inGraph]: readonly (readonly GraphNode[])[]): Error {
  const candidates = [inGraph, inSource].flatMap((nodes, side) =>
    nodes.map((node) => ({ side, uuid: node.uuid, name: nodeName(node) })),
  );
  const listed = (nodes: readonly GraphNode[]) =>
    firstFew(
      nodes.slice(0, 5).map((node) => quote(labelledName(node))),
      ", ",
      nodes.length,
    );
  return new OperationError(
    "importInto",
    "ambiguous_binding",
    { candidates },
    worded`It is not certain which node is which: the source has ${listed(inSource)}, and the graph ${listed(inGraph)}. Rename one, or match on more keys ${hint("(matchOn)", "(--match-on name,email)")}.`,
  );
}
