import { addTo } from "../../../model/collections.js";
import type { Evaluator, Row } from "./evaluate.js";
import { bind } from "./evaluate.js";
import type { Graph } from "./graph.js";
import { compare } from "./operators.js";
import type { Aggregate, Expression, Item, Projection } from "./parse/syntax.js";
import type { Value } from "./values.js";
import { refuse, valueKey } from "./values.js";

/** The rows after a WITH. */
export function project(clause: Projection, given: Row[], evaluator: Evaluator, graph: Graph): Row[] {
  const { items, order, skip, limit, where } = clause;
  const keys = items.filter(({ aggregates }) => aggregates.length === 0);
  let rows = given.map((row) => withItems(keys, row, evaluator));
  if (clause.isDistinct || keys.length < items.length) rows = grouped(items, rows, evaluator, graph);
  if (order.length > 0) {
    // Rows that tie may come in any order.
    const keyed = graph
      .inAnyOrder(rows)
      .map((row) => ({ row, keys: order.map(({ by }) => evaluator.value(by, row)) }));
    keyed.sort((a, b) => {
      for (const [i, { sign }] of order.entries()) {
        const [x, y] = [a.keys[i], b.keys[i]];
        const difference = x === null || y === null ? Number(x === null) - Number(y === null) : compare(x, y);
        if (difference !== 0)
          return sign * (difference ?? refuse("the order of values of mixed kinds cannot be read"));
      }
      return 0;
    });
    rows = keyed.map(({ row }) => row);
  }
  const amount = (expression: Expression) => {
    const value = evaluator.value(expression, []);
    return typeof value === "bigint" && value >= 0n
      ? Number(value)
      : refuse("SKIP and LIMIT need an integer of 0 or more");
  };
  if (skip) rows = rows.slice(amount(skip));
  if (limit) rows = rows.slice(0, amount(limit));
  return rows.filter((row) => evaluator.holds(where, row));
}

function withItems(items: readonly Item[], row: Row, evaluator: Evaluator): Row {
  return bind(
    row,
    items.map(({ slot }) => slot),
    items.map(({ value }) => evaluator.value(value, row)),
  );
}

/** One row for each set of values of the items that aggregate nothing. */
function grouped(items: readonly Item[], rows: Row[], evaluator: Evaluator, graph: Graph): Row[] {
  const keys = items.filter(({ aggregates }) => aggregates.length === 0);
  const totals = items.filter(({ aggregates }) => aggregates.length > 0);
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const values = keys.map(({ slot }) => row[slot] ?? null);
    addTo(groups, valueKey(values, graph.spend), row);
  }
  if (keys.length === 0 && groups.size === 0 && totals.length > 0) groups.set("", []);
  const results = [...groups.values()].map((group) => {
    const [row = []] = group;
    for (const { aggregates } of totals)
      for (const each of aggregates) row[each.slot] = aggregated(each, group, evaluator, graph);
    return withItems(totals, row, evaluator);
  });
  return totals.length > 0 ? graph.inAnyOrder(results) : results;
}

function aggregated(
  { name, value, isDistinct }: Aggregate,
  rows: Row[],
  evaluator: Evaluator,
  graph: Graph,
): Value {
  if (!value) return BigInt(rows.length);
  let values = rows.map((row) => evaluator.value(value, row)).filter((each) => each !== null);
  if (isDistinct) {
    const seen = new Set<string>();
    values = values.filter((each) => seen.size < seen.add(valueKey(each, graph.spend)).size);
  }
  return name === "count" ? BigInt(values.length) : values;
}
