import type { Expression, Search } from "./syntax.js";

/** The slots of all the variables that an expression mentions, its own among them. */
export function slotsIn(expression: Expression): Set<number> {
  const slots = new Set<number>();
  const waiting: (Expression | undefined)[] = [expression];
  for (const each of waiting) {
    if (!each) continue;
    if (each.is === "variable") slots.add(each.slot);
    if (each.is === "pattern") for (const { slot } of elementsOf(each.search)) slots.add(slot);
    for (const part of partsOf(each)) waiting.push(part);
  }
  return slots;
}

/** The nodes and relationships that are written in the paths. */
export function elementsOf({ paths }: Pick<Search, "paths">) {
  return paths.flatMap(({ nodes, steps }) => [...nodes, ...steps]);
}

function partsOf(expression: Expression): readonly (Expression | undefined)[] {
  switch (expression.is) {
    case "literal":
    case "variable":
      return [];
    case "list":
    case "call":
      return expression.items;
    case "map":
      return expression.entries.map(([, value]) => value);
    case "property":
    case "labelled":
      return [expression.of];
    case "slice":
      return [expression.of, expression.from, expression.to];
    case "operation":
      return [expression.left, expression.right];
    case "case":
      return [expression.subject, ...expression.branches.flat(), expression.otherwise];
    case "comprehension":
      return [expression.list, expression.where, expression.gives];
    case "reduce":
      return [expression.list, expression.start, expression.gives];
    case "pattern": {
      const { search, gives } = expression;
      const values = elementsOf(search).flatMap(({ properties }) => properties.map(([, value]) => value));
      return [...values, search.where, typeof gives === "string" ? undefined : gives];
    }
  }
}
