import { spokenNames } from "../../drawing/pictured-names.js";
import type { MatchRow, MatchValue } from "../../formats/cypher/patterns/rows.js";
import { UNTYPED } from "../../model/artefact.js";
import { visible } from "../../model/results/messages.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import { endsOf } from "../../operations/query/relationships.js";
import type { Path } from "../../operations/query/shortest-path.js";

/** A longer cell pushes the rest of its own row along, and not the whole column. */
const WIDEST_COLUMN = 48;

export function arrow(type: string, isForward: boolean): string {
  const line = `-${type === UNTYPED ? "" : type}-`;
  return isForward ? `${line}>` : `<${line}`;
}

/** Such as `Shop -USES-> Pay <-OWNS- Payments`. */
export function pathInWords({ nodes, relationships }: Path, nameOf: (node: GraphNode) => string): string {
  const steps = relationships.map(
    ({ type, fromId }, i) => ` ${arrow(type, fromId === nodes[i].id)} ${nameOf(nodes[i + 1])}`,
  );
  return nameOf(nodes[0]) + steps.join("");
}

/** A table with a column for each variable, or nothing if there are no rows. */
export function rowsInWords(
  artefact: Artefact,
  variables: readonly string[],
  rows: readonly MatchRow[],
): string[] {
  if (rows.length === 0) return [];
  const nameOf = spokenNames(artefact.graph.nodes);
  const relationshipInWords = (relationship: Relationship) => {
    const { from, to } = endsOf(artefact, relationship);
    return `${nameOf(from)} ${arrow(relationship.type, true)} ${nameOf(to)}`;
  };
  const inWords = (value: MatchValue): string => {
    if ("nodes" in value) return pathInWords(value, nameOf);
    if ("uuid" in value) return nameOf(value);
    return "type" in value ? relationshipInWords(value) : `[${value.map(relationshipInWords).join(", ")}]`;
  };
  const table = [
    variables.map(visible),
    ...rows.map((row) => variables.map((name) => visible(inWords(row[name])))),
  ];
  const widths = variables.map((_, i) =>
    table.reduce((widest, cells) => Math.min(Math.max(widest, cells[i].length), WIDEST_COLUMN), 0),
  );
  return table.map((cells) =>
    cells.map((cell, i) => (i < cells.length - 1 ? cell.padEnd(widths[i]) : cell)).join(" | "),
  );
}
