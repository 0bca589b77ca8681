import { uuidV7 } from "../../../model/identity.js";
import { LIMITS } from "../../../model/limits.js";
import type { ValueType } from "../../../model/types.js";
import type { Typed } from "../../../model/values/typed.js";
import { atInstant, construct } from "./constructors.js";
import type { Row } from "./evaluate.js";
import { bind, Evaluator } from "./evaluate.js";
import type { World } from "./functions.js";
import { boundTo, TOO_MANY_ROWS } from "./match.js";
import type { Change, Clause, Element, Path, Statement } from "./parse/syntax.js";
import { project } from "./project.js";
import { ScriptGraph } from "./script-graph.js";
import type { Value } from "./values.js";
import { Entity, isList, kindOfValue, Node, PathValue, Refusal, refuse } from "./values.js";

/** How a script is run. With `isFixed`, the clock and `randomUUID()` give the same on every run. */
export interface Conditions {
  readonly steps: number;
  readonly isFixed: boolean;
  /** What to take backwards: all whose order Neo4j does not promise, or all but the rows of a WITH. */
  readonly reversed?: "all" | "matches";
}

/** Marks what `randomUUID()` gives in a run that must be repeatable. */
export const FIXED_UUID = "\0random";

/** One run of a script. Each clause is done for all rows before the next, which is what Neo4j's plans amount to. */
export class Run implements World {
  readonly graph: ScriptGraph;
  /** The offsets of the clauses that found nothing, that read the clock or made a random uuid, and that chose an order. */
  readonly misses = new Set<number>();
  readonly changing = new Set<number>();
  firstChoice: number | undefined;
  private readonly evaluator: Evaluator;
  private readonly started: number;
  private readonly deleted: Node[] = [];
  private variables: readonly string[] = [];
  private at = 0;
  private uuids = 0;

  constructor(
    statements: readonly Statement[],
    private readonly conditions: Conditions,
  ) {
    this.graph = new ScriptGraph(conditions.steps);
    this.evaluator = new Evaluator(this);
    this.started = conditions.isFixed ? Date.UTC(2000, 0) : Date.now();
    try {
      for (const { clauses, variables } of statements) {
        this.variables = variables;
        this.clauses(clauses, [[]]);
        if (this.deleted.splice(0).some(({ links }) => links.size > 0))
          refuse("a node that is deleted still has relationships; use DETACH DELETE");
      }
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof RangeError)) throw error;
      throw new Refusal(
        error instanceof Refusal ? error.message : "this is too long or too deeply nested",
        this.at,
      );
    }
  }

  now(): number {
    this.changing.add(this.at);
    return this.started;
  }

  randomUuid(): string {
    this.changing.add(this.at);
    return this.conditions.isFixed ? FIXED_UUID + this.uuids++ : uuidV7();
  }

  construct(type: ValueType, given: Value | undefined): Typed {
    return given === undefined ? atInstant(type, this.now()) : construct(type, given);
  }

  private clauses(clauses: readonly Clause[], first: Row[]): void {
    const { reversed } = this.conditions;
    let rows = first;
    for (const clause of clauses) {
      this.at = clause.at;
      this.graph.isReversed = reversed === "all" || (reversed === "matches" && clause.is !== "with");
      if (clause.is === "with") rows = project(clause, rows, this.evaluator, this.graph);
      else {
        const next: Row[] = [];
        for (const row of rows) this.clause(clause, row, next);
        rows = next;
      }
      if (this.graph.hasChosenOrder) this.firstChoice ??= clause.at;
    }
  }

  private clause(clause: Exclude<Clause, { is: "with" }>, row: Row, next: Row[]): void {
    const { evaluator } = this;
    switch (clause.is) {
      case "unwind": {
        const value = evaluator.value(clause.list, row);
        const items = isList(value) ? value : value === null ? [] : [value];
        this.fork(
          row,
          [clause.slot],
          items.map((item) => [item]),
          next,
        );
        return;
      }
      case "match": {
        const matches = evaluator.matches(clause.search, row);
        // Scripts often start by clearing the database.
        const isClearing =
          this.graph.nodes.size === 0 &&
          clause.search.paths.every(({ nodes }) => nodes.every(({ properties }) => properties.length === 0));
        if (matches.length === 0 && !clause.isOptional && !isClearing) this.misses.add(clause.at);
        this.fork(row, clause.search.slots, matches.length === 0 && clause.isOptional ? [[]] : matches, next);
        return;
      }
      case "merge": {
        const matches = evaluator.matches(clause.search, row);
        const { length } = next;
        if (matches.length > 0) this.fork(row, clause.search.slots, matches, next);
        else next.push(this.create(clause.search.paths[0], row, true));
        for (const merged of next.slice(length)) {
          for (const changes of matches.length > 0 ? clause.onMatch : clause.onCreate)
            this.change(changes, merged);
        }
        return;
      }
      case "create":
        for (const path of clause.paths) this.create(path, row, false);
        break;
      case "set":
        this.change(clause.changes, row);
        break;
      case "delete":
        for (const item of clause.items) this.delete(evaluator.value(item, row), clause.detaches);
        break;
      case "foreach":
        evaluator.each(clause, row, () => this.clauses(clause.clauses, [row]));
    }
    next.push(row);
  }

  /** A row for each binding. The last is the row itself, so that one statement with many variables copies nothing. */
  private fork(row: Row, slots: readonly number[], bindings: readonly Value[][], next: Row[]): void {
    if (next.length + bindings.length > LIMITS.cypherRows) refuse(TOO_MANY_ROWS);
    this.graph.spend(Math.max(0, bindings.length - 1) * (1 + (row.length >> 3)));
    for (let i = 0; i < bindings.length; i++)
      next.push(bind(i === bindings.length - 1 ? row : row.slice(), slots, bindings[i]));
  }

  private create({ nodes, steps, slot: pathSlot }: Path, row: Row, isMerge: boolean): Row {
    const { graph } = this;
    const fill = <T extends Entity>(entity: T, { slot, properties }: Element) => {
      for (const [key, expression] of properties) {
        const value = this.evaluator.value(expression, row);
        graph.set(entity, key, value ?? (isMerge ? refuse("MERGE cannot take null for a property") : null));
      }
      if (slot >= 0) row[slot] = entity;
      return entity;
    };
    for (const { slot, isBound } of nodes) if (slot >= 0 && !isBound) row[slot] = null;
    const ends = nodes.map((element) => {
      const known = element.slot < 0 ? null : boundTo(element, row, Node);
      if (known || element.isBound)
        return known ?? refuse("a relationship cannot be made to a node that was not found");
      const node = graph.addNode();
      node.variable = this.variables[element.slot];
      for (const label of element.names) graph.label(node, label, true);
      return fill(node, element);
    });
    const links = steps.map((step, i) => {
      const [from, to] = step.direction === "in" ? [i + 1, i] : [i, i + 1];
      return fill(graph.addLink(ends[from], step.names[0], ends[to]), step);
    });
    if (pathSlot >= 0) row[pathSlot] = new PathValue(ends[0], links);
    return row;
  }

  private change(changes: readonly Change[], row: Row): void {
    const { graph, evaluator } = this;
    graph.written = changes.length > 1 ? new Map() : undefined;
    for (const change of changes) {
      const target = evaluator.value(change.of, row);
      if (target === null) continue;
      if (!(target instanceof Entity)) refuse(`a ${kindOfValue(target)} cannot be changed`);
      if ("labels" in change) {
        if (!(target instanceof Node)) refuse("a relationship has no labels");
        for (const label of change.labels) graph.label(target, label, change.is === "label");
      } else if (change.is === "property") graph.set(target, change.key, evaluator.value(change.value, row));
      else {
        const values = new Map(graph.mapOf(evaluator.value(change.value, row)));
        if (change.is === "=") for (const key of [...target.properties.keys()]) graph.set(target, key, null);
        for (const [key, value] of values) graph.set(target, key, value);
      }
    }
    graph.written = undefined;
  }

  private delete(value: Value, detaches: boolean): void {
    if (value === null) return;
    if (value instanceof PathValue) {
      for (const part of [...value.links, ...value.nodes]) this.delete(part, detaches);
      return;
    }
    if (!(value instanceof Entity)) refuse(`a ${kindOfValue(value)} cannot be deleted`);
    if (value instanceof Node) {
      if (detaches) for (const link of value.links) this.graph.delete(link);
      this.deleted.push(value);
    }
    this.graph.delete(value);
  }
}
