import { nodeName, shownName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { OperationError } from "../../../model/results/errors.js";
import { count, quote } from "../../../model/results/messages.js";
import type { Message } from "../../../model/results/wording.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { GraphNode } from "../../../model/types.js";
import { sameAt } from "../../../model/values/values.js";
import type { MatchOn } from "../../join/match.js";
import type { Memory } from "./memory.js";
import { keyOf, listedWhere, pairNamesakes } from "./namesakes.js";

/** What the user said about one import. */
export interface ImportChoices {
  readonly name: string;
  readonly matchOn?: MatchOn;
  readonly force?: boolean;
}

/** An id and one common value, such as a status, agree by chance. */
const ENOUGH_VALUES = 3;
const FORCE = hint("(force)", "(--force)");

/** For each node of a source, its place in the memory of that source, or -1. It refuses a source that does not fit. */
export function recallNodes(source: CheckedGraph, memory: Memory, choices: ImportChoices): Int32Array {
  const { name, matchOn, force } = choices;
  const refuse = (message: Message) => new OperationError("importInto", "unrelated", { name }, message);
  if (source.nodes.length === 0 && !force)
    throw refuse(worded`The source ${quote(name)} is empty. If that is meant, insist ${FORCE}.`);

  // In a memory, a node's id is its uuid in the source.
  const byId = new Map(Array.from(memory.nodes, ({ id }, at) => [id, at]));
  const origins = Int32Array.from(source.nodes, ({ uuid }) => byId.get(uuid) ?? -1);
  // With `force` alone the ids are trusted, and with `matchOn` the keys are.
  const moved = force && !matchOn ? [] : withMovedIds(source, memory, origins, matchOn);
  if (moved.length > 0 && !matchOn) {
    const [now, before] = [source.nodes[moved[0]], memory.nodes[origins[moved[0]]]].map((node) =>
      quote(nodeName(node)),
    );
    const byName = hint('(matchOn: ["name"])', "(--match-on name)");
    throw refuse(
      worded`The ids in ${quote(name)} seem to have moved: ${now} has the one that ${before} had. If they only number the rows, match by name ${byName}. If these nodes were renamed, insist ${FORCE}.`,
    );
  }
  for (const at of moved) origins[at] = -1;
  // Another id means another node, unless every id is new or the user has said what to match on.
  if (matchOn || origins.every((origin) => origin < 0)) recallByKey(source, memory, origins, matchOn);

  const isFamiliar = (origin: number, at: number) =>
    origin >= 0 && resembles(memory.nodes[origin], source.nodes[at]);
  if (memory.nodes.length > 0 && !force && !origins.some(isFamiliar)) {
    const rename = hint("(name)", "(--as)");
    throw refuse(
      worded`This source has nothing in common with the ${count(memory.nodes.length, "node")} last imported as ${quote(name)}. If it is another source, give it a name of its own ${rename}. To replace those nodes, insist ${FORCE}.`,
    );
  }
  return origins;
}

/** The nodes whose name is another remembered node's, or whose remembered name another node has taken. */
function withMovedIds(
  source: CheckedGraph,
  memory: Memory,
  origins: Int32Array,
  matchOn: MatchOn | undefined,
): number[] {
  const isRenamed = (at: number) =>
    origins[at] >= 0 && keyOf(source.nodes[at], matchOn) !== keyOf(memory.nodes[origins[at]], matchOn);
  const renamed = new Set([...origins.keys()].filter(isRenamed));
  if (renamed.size === 0) return [];
  const settled = new Set(origins.filter((_, at) => !renamed.has(at)));
  const { pairs } = pairNamesakes(
    listedWhere(source.nodes, (at) => origins[at] < 0 || renamed.has(at)),
    listedWhere(memory.nodes, (at) => !settled.has(at)),
    matchOn,
  );
  const taken = new Set(pairs.values());
  return [...renamed].filter((at) => pairs.has(at) || taken.has(origins[at]));
}

function recallByKey(
  source: CheckedGraph,
  memory: Memory,
  origins: Int32Array,
  matchOn: MatchOn | undefined,
): void {
  const taken = new Set(origins);
  const { pairs } = pairNamesakes(
    listedWhere(source.nodes, (at) => origins[at] < 0),
    listedWhere(memory.nodes, (at) => !taken.has(at)),
    matchOn,
  );
  for (const [at, origin] of pairs) origins[at] = origin;
}

/** Two tables that both count from 1 share uuids, so it takes a name, or else most values, to show that a node is known. */
function resembles(before: GraphNode, now: GraphNode): boolean {
  const keys = Object.keys(before.properties);
  const same = keys.filter((key) => sameAt(before, now, key)).length;
  const name = shownName(before);
  if (name === undefined) return same * 2 >= keys.length;
  const isOnlyRenamed = same === keys.length - 1 && same >= ENOUGH_VALUES;
  return name === shownName(now) || isOnlyRenamed;
}
