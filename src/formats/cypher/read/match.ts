import { LIMITS } from "../../../model/limits.js";
import { Exhausted } from "./budget.js";
import type { Condition, Conditions } from "./conditions.js";
import { conditionsOf } from "./conditions.js";
import type { Graph } from "./graph.js";
import { alive } from "./graph.js";
import { fitsLabels } from "./label-test.js";
import { equals, truthOf } from "./operators.js";
import type { Element, Entries, Expression, Path, Search, Step } from "./parse/syntax.js";
import type { Entity, Value } from "./values.js";
import { kindOfValue, Link, Node, PathValue, Refusal, refuse } from "./values.js";

type Wanted = readonly (readonly [key: string, value: Value])[];
type Evaluate = (expression: Expression, row: Value[]) => Value;

/** Is called for each match, while the row holds its variables. It gives true to end the search. */
export type Visit = (match: Match) => boolean;

/** The match that a search has just found. */
export interface Match {
  /** Each path of the search, with its unnamed parts too. */
  paths(): PathValue[];
}

/** One path of a search, as far as it has been found. */
interface Progress {
  readonly path: Path;
  /** Its place among the search's paths. */
  readonly number: number;
  readonly ofNodes: readonly Wanted[];
  readonly ofSteps: readonly Wanted[];
  readonly choices: readonly ReadonlySet<Node>[];
  /** The search goes from this node to the last, and then from this node back to the first. */
  readonly start: number;
  readonly placed: Node[];
  /** For each step, its relationship, or its relationships in the order in which they were followed. */
  readonly taken: (Link | Link[])[];
}

/** Why a clause with too many rows is refused. */
export const TOO_MANY_ROWS = `the rows multiply past the limit of ${LIMITS.cypherRows}`;

const NOTHING: Wanted = [];
const STEPS_TO_THROW = 200;

/** One search for paths in a graph. Each of its methods gives true once the search is to end. */
export class Matcher implements Match {
  private readonly conditions: Conditions;
  private readonly progress: Progress[] = [];
  /** The relationships that the match so far has taken, none of which it may take twice. */
  private readonly used = new Set<Link>();
  /** Why a condition has no value for the match so far. That matters only if the rest of the match is found. */
  private failure: Refusal | undefined;

  /** The search's slots of `row` are overwritten. */
  constructor(
    private readonly graph: Graph,
    private readonly evaluate: Evaluate,
    private readonly search: Search,
    private readonly row: Value[],
    private readonly visit: Visit,
  ) {
    this.conditions = conditionsOf(search);
  }

  run(): boolean {
    this.graph.budget.spendOverhead(4 + (this.search.slots.length >> 2));
    for (const slot of this.search.slots) this.row[slot] = null;
    return this.passes(this.conditions.first) && this.findPath(0);
  }

  paths(): PathValue[] {
    return this.progress.map((each) => this.pathSoFar(each));
  }

  private findPath(number: number): boolean {
    if (number === this.search.paths.length) {
      if (this.failure) throw this.failure;
      return this.visit(this);
    }
    const { budget } = this.graph;
    const { held } = budget;
    const progress = this.begin(number);
    this.progress[number] = progress;
    let isOver = false;
    for (const node of progress.choices[progress.start]) {
      isOver = this.place(progress, progress.start, node, 0);
      if (isOver) break;
    }
    budget.held = held;
    return isOver;
  }

  /** Starts from the node that the fewest could stand for. */
  private begin(number: number): Progress {
    const path = this.search.paths[number];
    this.graph.budget.spendOverhead(4 * path.nodes.length);
    const ofNodes = path.nodes.map(({ properties }) => this.wanted(properties));
    const ofSteps = path.steps.map(({ properties }) => this.wanted(properties));
    const choices = path.nodes.map((node, i) => this.candidates(node, ofNodes[i]));
    const start = choices.reduce((best, each, i) => (each.size < choices[best].size ? i : best), 0);
    return { path, number, ofNodes, ofSteps, choices, start, placed: [], taken: [] };
  }

  private wanted(entries: Entries | undefined): Wanted {
    if (!entries?.length) return NOTHING;
    return [...new Map(entries.map(([key, value]) => [key, this.evaluate(value, this.row)]))];
  }

  /** The smallest indexed set that holds every node that could stand for an element. */
  private candidates(element: Element, wanted: Wanted): ReadonlySet<Node> {
    const { graph } = this;
    if (element.isBound) {
      const node = boundTo(element, this.row, Node);
      return new Set(node && [node]);
    }
    const values = [...wanted, ...this.wanted(this.conditions.hints.get(element))];
    graph.budget.spendOverhead(element.names.length + 4 * values.length);
    const sets = [
      ...element.names.map((label) => graph.withLabel(label)),
      ...values.map(([key, value]) => graph.withValue(key, value)),
    ];
    return sets.reduce((best, each) => (each.size < best.size ? each : best), graph.nodes);
  }

  /** Tries a node as the path's `i`th, with `done` steps behind it. */
  private place(progress: Progress, i: number, node: Node, done: number): boolean {
    const { slot, test } = progress.path.nodes[i];
    const earlier = slot < 0 ? null : this.row[slot];
    this.graph.spend(1);
    if ((earlier !== null && earlier !== node) || !this.fits(node, test, progress.ofNodes[i])) return false;
    progress.placed[i] = node;
    return slot < 0 || earlier !== null
      ? this.extend(progress, done)
      : this.assign(slot, node, () => this.extend(progress, done));
  }

  private extend(progress: Progress, done: number): boolean {
    const { path, start, number } = progress;
    if (done === path.steps.length) {
      const next = () => this.findPath(number + 1);
      return path.slot < 0 ? next() : this.assign(path.slot, this.pathSoFar(progress), next);
    }
    const s = start + done < path.steps.length ? start + done : path.steps.length - 1 - done;
    return path.steps[s].length ? this.followMany(progress, s, done) : this.followOne(progress, s, done);
  }

  private followOne(progress: Progress, s: number, done: number): boolean {
    const step = progress.path.steps[s];
    const there = s >= progress.start ? s + 1 : s;
    const node = progress.placed[s >= progress.start ? s : s + 1];
    const [goal] = progress.choices[there].size === 1 ? progress.choices[there] : NO_GOAL;
    const links = goal && goal.links.size < node.links.size ? goal.links : node.links;
    this.graph.spend(links.size >> 2);
    for (const link of links) {
      const other = this.across(progress, s, node, link);
      if (!other || (step.isBound && boundTo(step, this.row, Link) !== link)) continue;
      progress.taken[s] = link;
      this.used.add(link);
      const isOver =
        step.slot < 0 || step.isBound
          ? this.place(progress, there, other, done + 1)
          : this.assign(step.slot, link, () => this.place(progress, there, other, done + 1));
      this.used.delete(link);
      if (isOver) return true;
    }
    return false;
  }

  /** Goes depth first with a stack of its own, since a chain may be far longer than the call stack is deep. */
  private followMany(progress: Progress, s: number, done: number): boolean {
    const { slot, length = { least: 1, most: 1 } } = progress.path.steps[s];
    const there = s >= progress.start ? s + 1 : s;
    const trail: Link[] = [];
    const forks: { readonly node: Node; readonly links: Iterator<Link, undefined> }[] = [];
    const arrive = (node: Node) => {
      const links = trail.length < length.most ? node.links : NO_LINKS;
      this.graph.spend(2 + (links.size >> 1));
      forks.push({ node, links: links.values() });
      if (trail.length < length.least || trail.length > length.most) return false;
      if (slot < 0) return this.place(progress, there, node, done + 1);
      const { test } = progress.path.nodes[there];
      // The list is made only for a node that may be the end.
      if (!this.fits(node, test, progress.ofNodes[there])) return false;
      this.graph.spend(trail.length >> 2);
      return this.assign(slot, linksOfStep(progress, s), () => this.place(progress, there, node, done + 1));
    };
    progress.taken[s] = trail;
    let isOver = arrive(progress.placed[s >= progress.start ? s : s + 1]);
    while (!isOver && forks.length > 0) {
      const { node, links } = forks[forks.length - 1];
      const link = links.next().value;
      if (!link) {
        forks.pop();
        if (trail.length > 0) this.used.delete(trail.pop() as Link);
        continue;
      }
      const other = this.across(progress, s, node, link);
      if (!other) continue;
      trail.push(link);
      this.used.add(link);
      isOver = arrive(other);
    }
    return isOver;
  }

  /** The node that a relationship leads to, if the step `s` may follow it from this one. */
  private across(progress: Progress, s: number, node: Node, link: Link): Node | undefined {
    const { direction, test } = progress.path.steps[s];
    const isOut = (direction === "out") === s >= progress.start;
    let other: Node;
    if (link.from === node && (direction === "both" || isOut)) other = link.to;
    else if (link.to === node && (direction === "both" || !isOut)) other = link.from;
    else return undefined;
    return this.fits(link, test, progress.ofSteps[s]) && !this.used.has(link) ? alive(other) : undefined;
  }

  private fits(entity: Node | Link, test: Element["test"], wanted: Wanted): boolean {
    const { spend, budget } = this.graph;
    if (test && !fitsLabels(test, entity, budget)) return false;
    for (const [key, value] of wanted) {
      budget.spendOverhead(1);
      if (!equals(entity.property(key), value, spend)) return false;
    }
    return true;
  }

  /** Gives a variable its value while the rest of the match is looked for. */
  private assign(slot: number, value: Value, next: () => boolean): boolean {
    const { row, failure } = this;
    const conditions = this.conditions.bySlot.get(slot);
    row[slot] = value;
    const isOver = (!conditions || this.passes(conditions)) && next();
    row[slot] = null;
    this.failure = failure;
    return isOver;
  }

  /** Whether none of the conditions whose variables all have values rules the match out. */
  private passes(conditions: readonly Condition[]): boolean {
    const { row, graph } = this;
    const { held } = graph.budget;
    for (const { test, slots } of conditions) {
      graph.budget.spendOverhead(1 + (slots.length >> 2));
      if (slots.some((slot) => row[slot] === null)) continue;
      try {
        if (truthOf(this.evaluate(test, row)) !== true) return false;
      } catch (error) {
        if (!(error instanceof Refusal) || error instanceof Exhausted) throw error;
        graph.spend(STEPS_TO_THROW);
        error.at ??= test.at;
        this.failure ??= error;
      } finally {
        graph.budget.held = held;
      }
    }
    return true;
  }

  private pathSoFar(progress: Progress): PathValue {
    const links: Link[] = [];
    for (let s = 0; s < progress.taken.length; s++)
      for (const link of linksOfStep(progress, s)) links.push(link);
    this.graph.spend(1 + (links.length >> 1));
    return new PathValue(progress.placed[0], links);
  }
}

const NO_GOAL: readonly Node[] = [];
const NO_LINKS: ReadonlySet<Link> = new Set();

/** The relationships of a step, from left to right. */
function linksOfStep({ taken, start }: Progress, s: number): Link[] {
  const links = taken[s];
  return links instanceof Link ? [links] : s >= start ? links.slice() : links.toReversed();
}

/** The node or relationship that a variable already stands for. */
export function boundTo<T extends Entity>(
  { slot }: Element | Step,
  row: readonly Value[],
  kind: new (...parts: never[]) => T,
): T | null {
  const value = row[slot] ?? null;
  if (value instanceof kind) return alive(value);
  return value === null ? null : refuse(`a ${kindOfValue(value)} cannot stand here in a path`);
}
