import { simplePositions } from "../../../drawing/layout.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, positionsByUuid, seal } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import { warnOfUnknownOptions } from "../../../model/checks/options.js";
import { callback, checkFields, FLAG, oneOf, TEXT } from "../../../model/checks/rules.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import type { MergeConflict, OperationError } from "../../../model/results/errors.js";
import { InvalidError } from "../../../model/results/errors.js";
import { quote } from "../../../model/results/messages.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { Artefact, Metadata } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { MatchOn } from "../../join/match.js";
import { MATCH_ON, matchKey } from "../../join/match.js";
import { withoutBlankNodes } from "../lineage/app-changes.js";
import { mergeGraphs } from "../merge/graphs.js";
import { reportConflicts } from "../merge/merge-versions.js";
import { MergeResolver } from "../merge/resolver.js";
import { sidesByUuid } from "../merge/sides.js";
import { afterJoins, bindNodes } from "./bind.js";
import { importConflictInWords } from "./conflict-words.js";
import type { Memory } from "./memory.js";
import { memoryKey, NO_MEMORY, readMemory, rememberedSources, writeMemory } from "./memory.js";
import { withWhatOthersGive, withWhatOthersSaid } from "./other-sources.js";
import type { ImportChoices } from "./recall.js";
import { matchToLastImport } from "./recall.js";
import { asMemory, asVersions } from "./versions.js";

/** Options of `importInto`. */
export interface ImportIntoOptions extends WarningOptions {
  /** The name under which the graph remembers this source. Give the same name each time. */
  readonly name: string;
  /**
   * How a node that is new in the source is matched with one in the graph. By default they match if they have the same
   * name, unless both have labels and share none.
   */
  readonly matchOn?: MatchOn;
  /**
   * What to do if the graph and the source changed the same thing differently. By default (`"error"`) the import
   * fails. `"ours"` lets the graph win, and `"theirs"` the source.
   */
  readonly onConflict?: "error" | "ours" | "theirs";
  /**
   * Imports the source even if it is empty, has nothing in common with the last one of its name, or seems to have
   * given its ids to other nodes.
   */
  readonly force?: boolean;
}

/** The ways in which `importInto` can fail. */
export type ImportIntoError =
  InvalidError | OperationError<"merge_conflict" | "ambiguous_binding" | "unrelated">;

/** An import before its conflicts are dealt with. */
export interface Imported {
  readonly artefact: Artefact;
  readonly conflicts: readonly MergeConflict[];
  readonly isFirst: boolean;
  /** On a first import, another source that gave mostly the same nodes. */
  readonly similarSource?: string;
}

const RULES = {
  name: TEXT,
  matchOn: MATCH_ON,
  onConflict: oneOf(["error", "ours", "theirs"]),
  force: FLAG,
  onWarning: callback(),
};

/**
 * Brings the latest version of a source, such as a spreadsheet, into a graph that people also edit. What the source
 * has changed since its last import changes in the graph, and what people have changed stays as they left it.
 *
 * @example
 * ```ts
 * import { createArtefact, importInto, updateNode } from "artefact-graph";
 *
 * const source = (tier) =>
 *   createArtefact({ namespace: "services", nodes: { shop: { properties: { name: "Shop", tier } } } }).unwrap();
 * const march = importInto(createArtefact({}).unwrap(), source(2), { name: "services" }).unwrap();
 * const noted = updateNode(march, march.graph.nodes[0].uuid, { properties: { note: "Slow" } }).unwrap();
 * const april = importInto(noted, source(1), { name: "services" }).unwrap();
 * console.log(april.graph.nodes[0].properties); // => { name: 'Shop', tier: 1, note: 'Slow' }
 * ```
 */
export function importInto(
  drawing: Artefact,
  source: Artefact,
  options: ImportIntoOptions,
): Result<Artefact, ImportIntoError> {
  return attempt(() => {
    warnOfUnknownOptions(options, Object.keys(RULES));
    const { name, matchOn, onConflict = "error", force } = checkFields(RULES, options ?? {});
    const choices = { name: checked((check) => check.name(name, "name")), matchOn, force };
    const { artefact, conflicts } = mergeSource(
      requireArtefact(drawing),
      requireArtefact(source),
      choices,
      onConflict === "theirs" ? "theirs" : "ours",
    );
    reportConflicts(
      "importInto",
      conflicts,
      { onConflict, onWarning: options.onWarning },
      importConflictInWords,
    );
    return artefact;
  });
}

/** A three-way merge, in which the base is what the graph remembers of the source. */
export function mergeSource(
  drawing: Artefact,
  source: Artefact,
  choices: ImportChoices,
  winner: "ours" | "theirs",
): Imported {
  const key = memoryKey(choices.name);
  const last = getOwn(drawing.metadata, key);
  const isFirst = last === undefined;
  const otherNames = rememberedSources(drawing).filter((name) => name !== choices.name);
  const others = otherNames.map(memoryKey).map((each) => readMemory(drawing.metadata[each], each));
  const graph = withLastingUuids(graphOf(drawing));
  const given = sourceGraph(source);

  refuseUnknownKeys(given, choices.matchOn);

  // Each of the source's nodes is looked for in the memory, and failing that in the graph.
  const memory = isFirst ? NO_MEMORY : afterJoins(readMemory(last, key), drawing, graph);
  const uuids = bindNodes(
    given,
    matchToLastImport(given, memory, choices),
    { graph, memory, others },
    choices.matchOn,
  );
  const latest = asMemory(source, given, uuids, drawing.baseLabel);
  const remembered = writeMemory(latest);
  if (remembered === last) return { artefact: drawing, conflicts: [], isFirst };

  const resolver = new MergeResolver(winner);
  const [base, theirs] = asVersions(
    withWhatOthersSaid(memory, latest, graph, others),
    withWhatOthersGive(latest, memory, graph, others),
    graph,
  );
  const merged = mergeGraphs(base, ...sidesByUuid(base, graph, theirs), resolver, { joinsAdded: true });
  const metadata = Object.freeze({ ...drawing.metadata, [key]: remembered }) as Metadata;
  return {
    artefact: seal({ ...drawing, metadata }, withNewNodesPlaced(merged, graph)),
    conflicts: resolver.conflicts,
    isFirst,
    similarSource: isFirst ? otherNames.find((_, i) => hasMostlySameNodes(others[i], latest)) : undefined,
  };
}

/** The memory names the graph's nodes by their uuids, so from now on those must last. */
function withLastingUuids(graph: CheckedGraph): CheckedGraph {
  const { from, to, derived } = graph.topology;
  return derived ? { ...graph, topology: { from, to } } : graph;
}

function sourceGraph(source: Artefact): CheckedGraph {
  const graph = withoutBlankNodes(graphOf(source));
  if (!graph.topology.derived || graph.topology.isNamespaced) return graph;
  throw new InvalidError([
    "source: its uuids would change with its next edit; read it with the option namespace",
  ]);
}

/** A misspelt key would match nothing, and so double every node. */
function refuseUnknownKeys({ nodes }: CheckedGraph, matchOn: MatchOn | undefined): void {
  const keys = typeof matchOn === "object" && nodes.length > 0 ? matchOn : [];
  const unknown = keys.find((key) => nodes.every((node) => matchKey(node, [key]) === undefined));
  if (unknown !== undefined)
    throw new InvalidError([
      worded`${hint("matchOn", "--match-on")}: no node of the source has ${quote(unknown)}`,
    ]);
}

/** In a graph that has been laid out, new nodes go beside their neighbours. */
function withNewNodesPlaced(merged: CheckedGraph, before: CheckedGraph): CheckedGraph {
  const isUnplaced = (at: number) =>
    merged.nodes[at].position === null && !positionsByUuid(before).has(merged.nodes[at].uuid);
  if (!before.nodes.some(({ position }) => position) || !merged.nodes.some((_, at) => isUnplaced(at)))
    return merged;
  const positions = simplePositions(merged);
  const nodes = merged.nodes.map((node, at) =>
    isUnplaced(at) ? Object.freeze({ ...node, position: Object.freeze(positions[at]) }) : node,
  );
  return { ...merged, nodes };
}

function hasMostlySameNodes(a: Memory, b: Memory): boolean {
  const shared = a.nodes.filter(({ uuid }) => positionsByUuid(b).has(uuid)).length;
  return shared * 2 > Math.max(a.nodes.length, b.nodes.length);
}
