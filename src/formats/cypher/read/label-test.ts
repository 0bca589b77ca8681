import type { Budget } from "./budget.js";
import type { LabelTest } from "./parse/syntax.js";
import type { Link, Node } from "./values.js";

/** Whether a node's labels, or a relationship's type, fit a label expression. */
export function fitsLabels(test: LabelTest, entity: Node | Link, budget: Budget): boolean {
  if (test.is === "name") return "type" in entity ? entity.type === test.name : entity.labels.has(test.name);
  if (test.is === "%") return "type" in entity || entity.labels.size > 0;
  budget.spendOverhead(1 + (test.parts.length >> 1));
  const fits = (part: LabelTest) => fitsLabels(part, entity, budget);
  return test.is === "&" ? test.parts.every(fits) : test.parts.some(fits) === (test.is === "|");
}
