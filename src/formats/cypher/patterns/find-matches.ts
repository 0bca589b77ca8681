import { warnOfUnknownOptions } from "../../../model/checks/options.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { count } from "../../../model/results/messages.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
import { setOwn } from "../../../model/values/properties.js";
import type { Path } from "../../../operations/query/shortest-path.js";
import type { Budget } from "../read/budget.js";
import { Exhausted } from "../read/budget.js";
import type { Row } from "../read/evaluate.js";
import { bytesOf } from "../read/evaluate.js";
import type { Value } from "../read/values.js";
import { isList, PathValue } from "../read/values.js";
import type { StoredLink, StoredNode } from "./artefact-index.js";
import type { PatternError } from "./errors.js";
import { PATTERN_LIMITS } from "./limits.js";
import type { MatchRow, MatchValue } from "./rows.js";
import type { PatternOptions } from "./search.js";
import { PATTERN_OPTIONS, PatternSearch } from "./search.js";

/**
 * Finds the matches of a pattern, which is what follows `MATCH` in Cypher, with its `WHERE` if it has one. Each match
 * gives a row, which holds the value of each of the pattern's variables.
 *
 * @example
 * ```ts
 * import { findMatches, fromCypher } from "artefact-graph";
 *
 * const model = fromCypher(`CREATE (:Service {name: "Shop"})-[:CALLS]->(:Service {name: "Billing"})
 *   -[:CALLS]->(:Database {name: "Accounts", pii: true})`).unwrap();
 * const rows = findMatches(model, "(s:Service)-[:CALLS*1..3]->(d:Database) WHERE d.pii").unwrap();
 * console.log(rows.map(({ s }) => s.properties.name).sort().join(", ")); // => Billing, Shop
 * ```
 */
export function findMatches<Pattern extends string>(
  artefact: Artefact,
  pattern: Pattern,
  options: PatternOptions = {},
): Result<MatchRow<Pattern>[], PatternError> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    warnOfUnknownOptions(options, PATTERN_OPTIONS);
    const search = new PatternSearch(source, pattern, options);
    const variables = [...search.pattern.variables];
    const rows: MatchRow[] = [];
    search.forEach((row) => {
      refuseTooManyRows(rows.push(rowOf(variables, row, search.budget)));
    });
    return rows as MatchRow<Pattern>[];
  });
}

/** Ends a search that has kept more rows than the limit. */
export function refuseTooManyRows(rows: number): void {
  if (rows > PATTERN_LIMITS.rows)
    throw new Exhausted(`has more than the limit of ${count(PATTERN_LIMITS.rows, "row")}`);
}

function rowOf(variables: readonly (readonly [string, number])[], row: Row, budget: Budget): MatchRow {
  const values: Record<string, MatchValue> = {};
  // An object of many keys becomes a hash table, which takes several times as much for each.
  let bytes = 64 + variables.length * (variables.length < 16 ? 16 : 64);
  for (const [name, slot] of variables) {
    bytes += bytesOf(row[slot]);
    setOwn(values, name, matchValue(row[slot]));
  }
  budget.keep(bytes);
  budget.spend(bytes >> 6);
  return values;
}

/** What a variable of a match stands for in the artefact. */
export function matchValue(value: Value): MatchValue {
  if (value instanceof PathValue) return pathOf(value);
  return isList(value) ? value.map(relationshipOf) : (value as StoredNode | StoredLink).item;
}

/** A matched path, in the artefact's own nodes and relationships. */
export function pathOf({ nodes, links }: PathValue): Path {
  return { nodes: nodes.map(nodeOf), relationships: links.map(relationshipOf) };
}

function nodeOf(node: Value): GraphNode {
  return (node as StoredNode).item;
}

function relationshipOf(link: Value): Relationship {
  return (link as StoredLink).item;
}
