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
import { indexedNodesWhere, keyOf, pairNamesakes } from "./namesakes.js";

/** What the user said about one import. */
export interface ImportChoices {
  readonly name: string;
  readonly matchOn?: MatchOn;
  readonly force?: boolean;
}

/** How many values a renamed node must keep to be recognised. An id and one more, such as a status, can agree by chance. */
const ENOUGH_VALUES = 3;
const FORCE = hint("(force)", "(--force)");

/** For each node of a source, its index in the memory of that source, or -1. It refuses a source that does not fit. */
export function matchToLastImport(source: CheckedGraph, memory: Memory, choices: ImportChoices): Int32Array {
  const { name, matchOn, force } = choices;
  if (source.nodes.length === 0 && !force)
    throw unrelated(name, worded`The source ${quote(name)} is empty. If that is meant, insist ${FORCE}.`);

  // In a memory, a node's id is its uuid in the source.
  const byId = new Map(Array.from(memory.nodes, ({ id }, at) => [id, at]));
  const origins = Int32Array.from(source.nodes, ({ uuid }) => byId.get(uuid) ?? -1);
  // With `matchOn` the keys are trusted over the ids, and with `force` alone the ids are trusted.
  if (matchOn) for (const at of withMovedIds(source, memory, origins, matchOn)) origins[at] = -1;
  else if (!force) refuseMovedIds(name, source, memory, origins);
  // Another id means another node, unless every id is new or the user has said what to match on.
  if (matchOn || origins.every((origin) => origin < 0)) recallByKey(source, memory, origins, matchOn);
  if (!force) refuseAnotherSource(name, source, memory, origins);
  return origins;
}

function refuseMovedIds(name: string, source: CheckedGraph, memory: Memory, origins: Int32Array): void {
  const [moved] = withMovedIds(source, memory, origins, undefined);
  if (moved === undefined) return;
  const [now, before] = [source.nodes[moved], memory.nodes[origins[moved]]].map((node) =>
    quote(nodeName(node)),
  );
  const byName = hint('(matchOn: ["name"])', "(--match-on name)");
  throw unrelated(
    name,
    worded`The ids in ${quote(name)} seem to have moved: ${now} has the one that ${before} had. If they only number the rows, match by name ${byName}. If these nodes were renamed, go ahead anyway ${FORCE}.`,
  );
}

function refuseAnotherSource(name: string, source: CheckedGraph, memory: Memory, origins: Int32Array): void {
  const isFamiliar = (origin: number, at: number) =>
    origin >= 0 && resembles(memory.nodes[origin], source.nodes[at]);
  if (memory.nodes.length === 0 || origins.some(isFamiliar)) return;
  const rename = hint("(name)", "(--as)");
  throw unrelated(
    name,
    worded`This source has nothing in common with the ${count(memory.nodes.length, "node")} last imported as ${quote(name)}. If it is another source, give it a name of its own ${rename}. To replace those nodes, insist ${FORCE}.`,
  );
}

function unrelated(name: string, message: Message): Error {
  return new OperationError("importInto", "unrelated", { name }, message);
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
    indexedNodesWhere(source.nodes, (at) => origins[at] < 0 || renamed.has(at)),
    indexedNodesWhere(memory.nodes, (at) => !settled.has(at)),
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
    indexedNodesWhere(source.nodes, (at) => origins[at] < 0),
    indexedNodesWhere(memory.nodes, (at) => !taken.has(at)),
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
