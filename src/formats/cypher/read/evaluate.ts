import { LIMITS } from "../../../model/limits.js";
import type { World } from "./functions.js";
import { FUNCTIONS } from "./functions.js";
import { alive } from "./graph.js";
import { fitsLabels } from "./label-test.js";
import type { Visit } from "./match.js";
import { Matcher, TOO_MANY_ROWS } from "./match.js";
import { equals, isInConstant, operate, truthOf } from "./operators.js";
import type { Expression, LabelTest, Loop, Search } from "./parse/syntax.js";
import { Automaton } from "./regex/automaton.js";
import type { Value } from "./values.js";
import { isList, isMap, kindOfValue, Link, Node, PathValue, Refusal, refuse } from "./values.js";

/** The value of each variable, by its slot. */
export type Row = Value[];

const REMEMBERED_REGEXES = 16;

/** Gives expressions their values. */
export class Evaluator {
  private readonly regexes = new Map<string, Automaton>();

  constructor(private readonly world: World) {}

  readonly value = (expression: Expression, row: Row): Value => {
    const { budget } = this.world.graph;
    budget.spend(1);
    if (expression.is === "literal") return expression.value;
    if (expression.is === "variable") return row[expression.slot] ?? null;
    try {
      const value = this.compute(expression, row);
      if (expression.is !== "property") budget.hold(bytesOf(value));
      return value;
    } catch (error) {
      if (error instanceof Refusal) error.at ??= expression.at;
      throw error;
    }
  };

  /** For each match, the values of the search's slots. Those slots of `row` are overwritten. */
  matches(search: Search, row: Row): Value[][] {
    const { graph } = this.world;
    const matches: Value[][] = [];
    let bytes = 0;
    this.search(search, row, () => {
      const values = search.slots.map((slot) => row[slot]);
      if (matches.push(values) > LIMITS.cypherRows) refuse(TOO_MANY_ROWS);
      const more = values.reduce<number>((sum, value) => sum + bytesOf(value), bytesOf(values));
      graph.budget.keep(more);
      bytes += more;
      return false;
    });
    graph.budget.keep(-bytes);
    graph.budget.hold(bytes);
    return graph.inAnyOrder(matches);
  }

  private search(search: Search, row: Row, visit: Visit): boolean {
    return new Matcher(this.world.graph, this.value, search, row, visit).run();
  }

  private compute(expression: Exclude<Expression, { is: "literal" | "variable" }>, row: Row): Value {
    const { graph } = this.world;
    switch (expression.is) {
      case "list":
        return expression.items.map((item) => this.value(item, row));
      case "map":
        return new Map(expression.entries.map(([key, item]) => [key, this.value(item, row)]));
      case "property":
        return this.item(this.value(expression.of, row), expression.key);
      case "slice":
        return this.slice(expression, row);
      case "labelled":
        return this.labelled(this.value(expression.of, row), expression.test);
      case "operation": {
        const { operator } = expression;
        const a = this.value(expression.left, row);
        const b = this.value(expression.right, row);
        if (typeof a === "string") graph.budget.spendOverhead(a.length >> 6);
        if (operator === "[]") return this.item(a, b);
        if (operator === "IN" && expression.right.is === "literal") return isInConstant(a, b, graph.spend);
        return operator === "=~" ? this.matchesRegex(a, b) : operate(operator, a, b, graph.spend);
      }
      case "call": {
        const items = expression.items.map((item) => this.value(item, row));
        graph.budget.spendOverhead(items.reduce<number>((sum, item) => sum + (bytesOf(item) >> 5), 2));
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
      case "pattern":
        return this.pattern(expression, row);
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

  private pattern({ search, gives }: Extract<Expression, { is: "pattern" }>, row: Row): Value {
    if (gives === "exists") return this.search(search, row, () => true);
    if (gives !== "count")
      return this.matches(search, row).map((match) => this.value(gives, bind(row, search.slots, match)));
    let count = 0;
    this.search(search, row, () => {
      count++;
      return false;
    });
    return BigInt(count);
  }

  private labelled(value: Value, test: LabelTest): Value {
    if (value instanceof Link) return fitsLabels(test, value, this.world.graph.budget);
    if (value instanceof Node) return fitsLabels(test, alive(value), this.world.graph.budget);
    return value === null ? null : refuse(`a ${kindOfValue(value)} has no labels`);
  }

  private matchesRegex(text: Value, source: Value): Value {
    if (source !== null && typeof source !== "string")
      refuse(`a regular expression must be a string, not a ${kindOfValue(source)}`);
    if (source === null || typeof text !== "string") return null;
    const { regexes } = this;
    const { spend } = this.world.graph;
    if (!regexes.has(source)) {
      if (regexes.size === REMEMBERED_REGEXES) regexes.clear();
      regexes.set(source, new Automaton(source, spend));
    }
    return (regexes.get(source) as Automaton).matches(text, spend);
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
    return this.world.graph.valueAt(holder, index);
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

/** Puts values in these slots of a row, and gives that row. */
export function bind(row: Row, slots: readonly number[], values: readonly Value[]): Row {
  for (let i = 0; i < slots.length; i++) row[slots[i]] = values[i] ?? null;
  return row;
}

/** About how much memory a value takes, without what its items hold. */
export function bytesOf(value: Value): number {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? value.length * 2 : 0;
  if (isList(value)) return 48 + value.length * 32;
  if (value instanceof PathValue) return 128 + value.links.length * 32;
  return isMap(value) ? 192 + value.size * 64 : 0;
}
