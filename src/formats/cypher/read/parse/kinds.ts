import type { Kind, Scope } from "./scope.js";
import type { Expression } from "./syntax.js";

const RESULTS = new Map<string, Kind>([
  ["nodes", "list of nodes"],
  ["relationships", "list of relationships"],
  ["startnode", "node"],
  ["endnode", "node"],
]);

/** What an expression stands for, where that is plain before it has a value. */
export function kindOf(expression: Expression, scope: Scope, depth = 0): Kind | undefined {
  if (depth > 4) return undefined;
  const inner = (part: Expression) => kindOf(part, scope, depth + 1);
  if (expression.is === "variable") return scope.kinds[expression.slot];
  if (expression.is === "slice") return inner(expression.of);
  if (expression.is === "operation" && expression.operator === "[]") return itemKind(inner(expression.left));
  if (expression.is !== "call") return undefined;
  const { name, items } = expression;
  if (name === "head" || name === "last") return itemKind(inner(items[0]));
  return name === "tail" ? inner(items[0]) : RESULTS.get(name);
}

/** What the items of a list are known to be. */
export function itemKind(list: Kind | undefined): Kind | undefined {
  return list === "list of nodes" ? "node" : list === "list of relationships" ? "relationship" : undefined;
}
