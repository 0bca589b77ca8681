import type { World } from "./functions.js";
import { FUNCTIONS } from "./functions.js";
import { alive } from "./graph.js";
import { Matcher } from "./match.js";
import { equals, operate, truthOf } from "./operators.js";
import type { Expression, Loop } from "./parse/syntax.js";
import type { Value } from "./values.js";
import { isList, kindOfValue, Link, Node, refuse } from "./values.js";

/** The value of each variable, by its slot. */
export type Row = Value[];

/** Gives expressions their values. */
export class Evaluator {
  readonly matcher: Matcher;

  constructor(private readonly world: World) {
    this.matcher = new Matcher(world.graph, (expression, row) => this.value(expression, row));
  }

  value(expression: Expression, row: Row): Value {
    const { graph } = this.world;
    graph.spend(1);
    switch (expression.is) {
      case "literal":
        return expression.value;
      case "variable":
        return row[expression.slot] ?? null;
      case "list":
        return expression.items.map((item) => this.value(item, row));
      case "map":
        return new Map(expression.entries.map(([key, item]) => [key, this.value(item, row)]));
      case "property":
        return this.item(this.value(expression.of, row), expression.key);
      case "slice":
        return this.slice(expression, row);
      case "labelled":
        return hasLabels(this.value(expression.of, row), expression.labels);
      case "operation": {
        const [a, b] = [this.value(expression.left, row), this.value(expression.right, row)];
        return expression.operator === "[]"
          ? this.item(a, b)
          : operate(expression.operator, a, b, graph.spend);
      }
      case "call": {
        const items = expression.items.map((item) => this.value(item, row));
        const result = FUNCTIONS.get(expression.name)?.run(items, this.world) ?? null;
        graph.spend(
          (isList(result) ? result.length : 0) + (typeof items[0] === "string" ? items[0].length >> 4 : 0),
        );
        return result;
      }
      case "case": {
        const subject = expression.subject ? this.value(expression.subject, row) : true;
        const branch = expression.branches.find(([when]) =>
          equals(subject, this.value(when, row), graph.spend),
        );
        return this.value(branch?.[1] ?? expression.otherwise, row);
      }
      case "comprehension":
        return this.comprehension(expression, row);
      case "reduce":
        row[expression.total] = this.value(expression.start, row);
        return (
          this.each(expression, row, () => {
            row[expression.total] = this.value(expression.gives, row);
          }) && row[expression.total]
        );
      case "pattern": {
        const { search, gives } = expression;
        const matches = this.matcher.find(search, row);
        return gives
          ? matches.map((match) => this.value(gives, bind(row, search.slots, match)))
          : matches.length > 0;
      }
    }
  }

  holds(condition: Expression | undefined, row: Row): boolean {
    return !condition || truthOf(this.value(condition, row)) === true;
  }

  /** Calls `visit` with the loop's variable set to each item. Gives what it gave, or null if there is no list. */
  each<T>({ slot, list }: Loop, row: Row, visit: (item: Value) => T): T[] | null {
    const items = this.value(list, row);
    if (items === null) return null;
    if (!isList(items)) return refuse(`expected a list, found a ${kindOfValue(items)}`);
    this.world.graph.spend(items.length);
    return items.map((item) => {
      row[slot] = item;
      return visit(item);
    });
  }

  private comprehension(loop: Extract<Expression, { is: "comprehension" }>, row: Row): Value {
    const { where, gives, quantifier } = loop;
    if (!quantifier)
      return (
        this.each(loop, row, (item) =>
          this.holds(where, row) ? [gives ? this.value(gives, row) : item] : [],
        )?.flat() ?? null
      );
    const truths = this.each(loop, row, () => truthOf(this.value(where as Expression, row)));
    if (!truths) return null;
    const hits = truths.filter((truth) => truth === (quantifier !== "all")).length;
    if (hits > (quantifier === "single" ? 1 : 0)) return quantifier === "any";
    return truths.includes(null) ? null : quantifier === "single" ? hits === 1 : quantifier !== "any";
  }

  private item(holder: Value, index: Value): Value {
    if (holder === null || index === null) return null;
    if (isList(holder) && typeof index === "bigint") return holder.at(Number(index)) ?? null;
    if (typeof index !== "string")
      return refuse(`a ${kindOfValue(holder)} has no item at a ${kindOfValue(index)}`);
    return this.world.graph.mapOf(holder, index).get(index) ?? null;
  }

  private slice({ of, from, to }: Extract<Expression, { is: "slice" }>, row: Row): Value {
    const [list, ...bounds] = [of, from, to].map((part) => part && this.value(part, row));
    if (list === null || bounds.includes(null)) return null;
    if (!list || !isList(list) || bounds.some((bound) => bound !== undefined && typeof bound !== "bigint"))
      return refuse("a slice needs a list and integers");
    this.world.graph.spend(list.length >> 2);
    return list.slice(...bounds.map((bound) => (bound === undefined ? bound : Number(bound))));
  }
}

export function bind(row: Row, slots: readonly number[], values: readonly Value[]): Row {
  for (let i = 0; i < slots.length; i++) row[slots[i]] = values[i] ?? null;
  return row;
}

function hasLabels(value: Value, labels: readonly string[]): Value {
  if (value instanceof Link) return labels.every((label) => label === value.type);
  if (value instanceof Node) return labels.every((label) => alive(value).labels.has(label));
  return value === null ? null : refuse(`a ${kindOfValue(value)} has no labels`);
}
