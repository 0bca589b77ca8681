import type { ValueType } from "../../../model/types.js";
import type { Typed } from "../../../model/values/typed.js";
import { atInstant, construct } from "../read/constructors.js";
import type { Row } from "../read/evaluate.js";
import { Evaluator } from "../read/evaluate.js";
import type { World } from "../read/functions.js";
import type { Graph } from "../read/graph.js";
import type { Expression } from "../read/parse/syntax.js";
import type { Value } from "../read/values.js";
import { Refusal, refuse, valueKey } from "../read/values.js";

/** Making a temporal value is slow, and far slower with the rules of a named zone. */
const STEPS_TO_CONSTRUCT = { plain: 100, zoned: 1000 };

/** Gives the expressions of one search their values. */
export class PatternWorld implements World {
  private readonly evaluator = new Evaluator(this);
  private readonly started = Date.now();
  private readonly constructed = new Map<string, Typed>();

  constructor(readonly graph: Graph) {}

  /** An expression's value, unless another order of labels, keys or matches would give it a different one. */
  readonly value = (expression: Expression, row: Row): Value => {
    const { graph, evaluator } = this;
    graph.hasChosenOrder = false;
    graph.isReversed = false;
    const value = evaluator.value(expression, row);
    if (!graph.hasChosenOrder) return value;
    graph.isReversed = true;
    if (valueKey(evaluator.value(expression, row), graph.spend) === valueKey(value, graph.spend))
      return value;
    throw new Refusal(
      "this depends on the order of labels, keys or matches, which Neo4j does not promise",
      expression.at,
    );
  };

  now(): number {
    return this.started;
  }

  randomUuid(): string {
    return refuse("randomUUID() cannot be read in a pattern");
  }

  construct(type: ValueType, given: Value | undefined): Typed {
    const key = given === undefined ? type : `${type} ${valueKey(given, this.graph.spend)}`;
    let made = this.constructed.get(key);
    if (!made) {
      made = given === undefined ? atInstant(type, this.started) : construct(type, given);
      this.graph.spend(STEPS_TO_CONSTRUCT[String(made.value).endsWith("]") ? "zoned" : "plain"]);
      this.graph.budget.keep(2 * key.length);
      this.constructed.set(key, made);
    }
    return made;
  }
}
