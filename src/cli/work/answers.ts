import { spokenNames } from "../../drawing/pictured-names.js";
import { graphOf } from "../../model/artefact.js";
import { count, firstFew, quote } from "../../model/results/messages.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import { filter } from "../../operations/edit/filter.js";
import { findCycles } from "../../operations/query/find-cycles.js";
import { endsOf, relationshipsOf } from "../../operations/query/relationships.js";
import { shortestPath } from "../../operations/query/shortest-path.js";
import type { Direction, RelationshipQuery } from "../../operations/query/steps.js";
import { distancesFrom, relationshipFollower } from "../../operations/query/steps.js";
import type { OutputFlags } from "../files/output.js";
import type { SourceFlags } from "../flags.js";
import { arrow, pathInWords } from "../terminal/match-words.js";
import { say } from "../terminal/report.js";
import { nodeNamed } from "./cut.js";
import { stepUuid } from "./step-uuid.js";

/** The flags of `artefact query`. */
export type QueryFlags = Omit<SourceFlags, "depth"> &
  Omit<OutputFlags, "direction"> & {
    readonly path?: string[];
    readonly cycles?: boolean;
    readonly reach?: string;
    readonly type?: string[];
    readonly depth?: number;
    readonly direction?: string[];
  };

/** The answer to a question, in words and as a part of the graph. */
interface Answer {
  readonly lines: readonly string[];
  readonly part: Artefact;
  /** Whether a build that asked should fail. */
  readonly fails: boolean;
}

/** Answers `--path` or `--reach`, or else `--cycles`. */
export function answer(
  artefact: Artefact,
  { path, reach, type, depth = Infinity }: QueryFlags,
  direction: Direction,
): Answer {
  const unknown =
    type?.filter((name) => !artefact.graph.relationships.some((each) => each.type === name)) ?? [];
  // A misspelt type would otherwise pass for "no cycles".
  if (unknown.length > 0) say("warning", `no relationship has the type ${firstFew(unknown.map(quote))}`);
  const query = { direction, type };
  if (path)
    return pathAnswer(
      artefact,
      path.map((name) => nodeNamed(artefact, name, "--path")),
      query,
    );
  return reach === undefined
    ? cyclesAnswer(artefact, type)
    : reachAnswer(artefact, nodeNamed(artefact, reach, "--reach"), query, depth);
}

function pathAnswer(artefact: Artefact, [from, to]: readonly GraphNode[], query: RelationshipQuery): Answer {
  const nameOf = spokenNames(artefact.graph.nodes);
  const found = shortestPath(artefact, from.uuid, to.uuid, query);
  const { nodes = [], relationships = [] } = found ?? {};
  const part = partOf(artefact, nodes, relationships);
  if (!found) {
    const hint = shortestPath(artefact, from.uuid, to.uuid, { ...query, direction: "both" })
      ? " There is one with --direction both."
      : "";
    return {
      lines: [`No path leads from ${nameOf(from)} to ${nameOf(to)}.${hint}`],
      part,
      fails: true,
    };
  }
  return { lines: [pathInWords(found, nameOf)], part, fails: false };
}

function cyclesAnswer(artefact: Artefact, type: readonly string[] | undefined): Answer {
  const nameOf = spokenNames(artefact.graph.nodes);
  const groups = findCycles(artefact, { type });
  const inside = groups.map((group) => {
    const ids = new Set(group.map(({ id }) => id));
    return group
      .flatMap(({ uuid }) => relationshipsOf(artefact, uuid, { direction: "out", type }))
      .filter(({ toId }) => ids.has(toId));
  });
  const lines = groups.flatMap((group, i) => [
    group.map(nameOf).join(", "),
    ...inside[i].map((relationship) => {
      const { from, to } = endsOf(artefact, relationship);
      return `  ${nameOf(from)} ${arrow(relationship.type, true)} ${nameOf(to)}`;
    }),
  ]);
  const summary = groups.length === 0 ? "No cycles." : `${count(groups.length, "cycle")}.`;
  return {
    lines: [...lines, summary],
    part: partOf(artefact, groups.flat(), inside.flat()),
    fails: groups.length > 0,
  };
}

function reachAnswer(artefact: Artefact, centre: GraphNode, query: RelationshipQuery, depth: number): Answer {
  const graph = graphOf(artefact);
  const nameOf = spokenNames(graph.nodes);
  const { distance, order } = distancesFrom(
    graph,
    graph.nodes.indexOf(centre),
    relationshipFollower(graph, query),
    depth,
  );
  const lines = order.slice(1).map((at) => `${nameOf(graph.nodes[at])} (${count(distance[at], "step")})`);
  const [name, nodes] = [nameOf(centre), count(lines.length, "node")];
  const summary =
    query.direction === "in" ? `${name} is reached from ${nodes}.` : `${name} reaches ${nodes}.`;
  const followed = graph.relationships.filter(({ type }) => !query.type || query.type.includes(type));
  return {
    lines: [...lines, summary],
    part: partOf(
      artefact,
      order.map((at) => graph.nodes[at]),
      followed,
    ),
    fails: false,
  };
}

function partOf(
  artefact: Artefact,
  nodes: readonly GraphNode[],
  relationships: readonly Relationship[],
): Artefact {
  const kept = new Set<unknown>([...nodes, ...relationships]);
  const isKept = (item: unknown) => kept.has(item);
  const uuid = stepUuid(
    [artefact],
    [nodes, relationships].map((items) => items.map(({ id }) => id)),
  );
  return filter(artefact, { node: isKept, relationship: isKept, uuid }).unwrap();
}
