import type { Evaluator, Row } from "./evaluate.js";
import { bind } from "./evaluate.js";
import type { Graph } from "./graph.js";
import { compare } from "./operators.js";
import type { Expression, Projection } from "./parse/syntax.js";
import { refuse, valueKey } from "./values.js";

/** The rows after a WITH. */
export function project(clause: Projection, given: Row[], evaluator: Evaluator, graph: Graph): Row[] {
  const { items, order, skip, limit, where } = clause;
  const slots = items.map(({ slot }) => slot);
  let rows = given.map((row) =>
    bind(
      row,
      slots,
      items.map(({ value }) => (value ? evaluator.value(value, row) : true)),
    ),
  );
  if (clause.isDistinct || items.some(({ counts }) => counts)) rows = grouped(clause, rows, graph);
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

function grouped({ items }: Projection, rows: Row[], graph: Graph): Row[] {
  const slotsOf = (counted: boolean) =>
    items.filter(({ counts = false }) => counts === counted).map(({ slot }) => slot);
  const [keys, counters] = [slotsOf(false), slotsOf(true)];
  const groups = new Map<string, Row>();
  for (const row of rows) {
    const key = valueKey(
      keys.map((slot) => row[slot] ?? null),
      graph.spend,
    );
    const first = groups.get(key);
    for (const slot of counters)
      (first ?? row)[slot] = ((first?.[slot] as bigint) ?? 0n) + BigInt(row[slot] !== null);
    if (!first) groups.set(key, row);
  }
  if (keys.length === 0 && groups.size === 0 && counters.length > 0)
    return [
      bind(
        [],
        counters,
        counters.map(() => 0n),
      ),
    ];
  return counters.length > 0 ? graph.inAnyOrder([...groups.values()]) : [...groups.values()];
}
