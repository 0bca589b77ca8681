import { LIMITS } from "../../../model/limits.js";
import type { Graph } from "./graph.js";
import { alive } from "./graph.js";
import { equals, truthOf } from "./operators.js";
import type { Element, Entries, Expression, Path, Search, Step } from "./parse/syntax.js";
import type { Entity, Value } from "./values.js";
import { kindOfValue, Link, Node, refuse } from "./values.js";

type Wanted = readonly (readonly [key: string, value: Value])[];

/** One search under way. `used` are the relationships that it has taken, none of which it may take twice. */
interface Walk {
  readonly search: Search;
  readonly row: Value[];
  readonly used: Set<Link>;
  readonly matches: Value[][];
}

export const TOO_MANY_ROWS = `the rows multiply past the limit of ${LIMITS.cypherRows}`;

/** Finds paths in the graph. */
export class Matcher {
  constructor(
    private readonly graph: Graph,
    private readonly evaluate: (expression: Expression, row: Value[]) => Value,
  ) {}

  /** For each match, the values of the search's slots. Those slots of `row` are overwritten. */
  find(search: Search, row: Value[]): Value[][] {
    const walk = { search, row, used: new Set<Link>(), matches: [] };
    this.path(walk, 0);
    return this.graph.inAnyOrder(walk.matches);
  }

  private path(walk: Walk, p: number): void {
    const { search, row, matches } = walk;
    const path = search.paths[p];
    if (!path) {
      if (search.where && truthOf(this.evaluate(search.where, row)) !== true) return;
      if (matches.push(search.slots.map((slot) => row[slot])) > LIMITS.cypherRows) refuse(TOO_MANY_ROWS);
      return;
    }
    const { nodes, steps } = path;
    const wanted = (entries: Entries): Wanted => [
      ...new Map(entries.map(([key, value]) => [key, this.evaluate(value, row)])),
    ];
    const [ofNodes, ofSteps] = [nodes, steps].map((elements) =>
      elements.map(({ properties }) => wanted(properties)),
    );
    for (const { slot, isBound } of nodes) if (slot >= 0 && !isBound) row[slot] = null;
    const choices = nodes.map((node, i) =>
      this.candidates(node, [...ofNodes[i], ...wanted(hints(search.where, node, path))], row),
    );
    const start = choices.reduce((best, each, i) => (each.size < choices[best].size ? i : best), 0);
    const placed: Node[] = [];

    const place = (i: number, node: Node, next: () => void) => {
      const { slot, names } = nodes[i];
      const earlier = slot < 0 ? null : row[slot];
      this.graph.spend(1);
      if (
        (earlier !== null && earlier !== node) ||
        !names.every((label) => node.labels.has(label)) ||
        !this.has(node, ofNodes[i])
      )
        return;
      placed[i] = node;
      if (slot >= 0) row[slot] = node;
      next();
      if (slot >= 0) row[slot] = earlier;
    };
    // From the start to the last node, and then from the start back to the first.
    const extend = (done: number): void => {
      if (done === steps.length) {
        this.path(walk, p + 1);
        return;
      }
      const isForward = start + done < steps.length;
      const s = isForward ? start + done : steps.length - 1 - done;
      const [here, there] = isForward ? [s, s + 1] : [s + 1, s];
      const step = steps[s];
      for (const [link, other] of this.ways(placed[here], step, isForward, choices[there])) {
        if (
          walk.used.has(link) ||
          !this.has(link, ofSteps[s]) ||
          (step.isBound && boundTo(step, row, Link) !== link)
        )
          continue;
        walk.used.add(link);
        if (step.slot >= 0) row[step.slot] = link;
        place(there, other, () => extend(done + 1));
        walk.used.delete(link);
      }
    };
    for (const node of choices[start]) place(start, node, () => extend(0));
  }

  /** The smallest indexed set that holds every node that could stand for an element. */
  private candidates(element: Element, wanted: Wanted, row: Value[]): ReadonlySet<Node> {
    const { graph } = this;
    if (element.isBound) {
      const node = boundTo(element, row, Node);
      return new Set(node && [node]);
    }
    const sets = [
      ...element.names.map((label) => graph.withLabel(label)),
      ...wanted.map(([key, value]) => graph.withValue(key, value)),
    ];
    return sets.reduce((best, each) => (each.size < best.size ? each : best), graph.nodes);
  }

  private ways(
    node: Node,
    { names, direction }: Step,
    isForward: boolean,
    goals: ReadonlySet<Node>,
  ): [Link, Node][] {
    const [goal] = goals.size === 1 ? goals : [];
    const links = goal && goal.links.size < node.links.size ? goal.links : node.links;
    this.graph.spend(links.size >> 2);
    const ways: [Link, Node][] = [];
    for (const link of links) {
      if (names.length > 0 && !names.includes(link.type)) continue;
      const isOut = (direction === "out") === isForward;
      if (link.from === node && (direction === "both" || isOut)) ways.push([link, alive(link.to)]);
      else if (link.to === node && (direction === "both" || !isOut)) ways.push([link, alive(link.from)]);
    }
    return ways;
  }

  private has({ properties }: Entity, wanted: Wanted): boolean {
    return wanted.every(([key, value]) => equals(properties.get(key) ?? null, value, this.graph.spend));
  }
}

export function boundTo<T extends Entity>(
  { slot }: Element,
  row: readonly Value[],
  kind: new (...parts: never[]) => T,
): T | null {
  const value = row[slot] ?? null;
  if (value instanceof kind) return alive(value);
  return value === null ? null : refuse(`a ${kindOfValue(value)} cannot stand here in a path`);
}

/** The `node.key = value` that a condition requires, where the value is known before the path is: an index can find those. */
function hints(where: Expression | undefined, node: Element, path: Path): Entries {
  if (where?.is !== "operation") return [];
  const { operator, left, right } = where;
  if (operator === "AND") return [...hints(left, node, path), ...hints(right, node, path)];
  const isKnown = (value: Expression): boolean =>
    value.is === "literal" ||
    (value.is === "variable" && value.slot < path.firstSlot) ||
    (value.is === "property" && isKnown(value.of)) ||
    (value.is === "operation" && isKnown(value.left) && isKnown(value.right));
  const hint = (own: Expression, value: Expression): Entries =>
    own.is === "property" && own.of.is === "variable" && own.of.slot === node.slot && isKnown(value)
      ? [[own.key, value]]
      : [];
  return operator === "=" ? [...hint(left, right), ...hint(right, left)] : [];
}
