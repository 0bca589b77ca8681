import { LIMITS } from "../../../model/limits.js";
import type { ValueType } from "../../../model/types.js";
import type { Typed } from "../../../model/values/typed.js";
import { DECIMAL } from "../../foreign/values.js";
import type { Graph } from "./graph.js";
import { checkedInteger, textOf, truthOf } from "./operators.js";
import type { Value } from "./values.js";
import { isList, isMap, isNumber, kindOfValue, Link, Node, PathValue, refuse } from "./values.js";

/** What a function may ask of the run. */
export interface World {
  readonly graph: Graph;
  now(): number;
  randomUuid(): string;
  /** What `date(…)`, `point(…)` and the like give. With nothing given, that is the present. */
  construct(type: ValueType, given: Value | undefined): Typed;
}

interface Known {
  readonly least: number;
  readonly most: number;
  readonly run: (items: readonly Value[], world: World) => Value;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  datetime: "ZONED DATETIME",
  time: "ZONED TIME",
  localdatetime: "LOCAL DATETIME",
  localtime: "LOCAL TIME",
};

const wrong = (value: Value): never => refuse(`this function cannot be read with a ${kindOfValue(value)}`);
const text = (value: Value) => (typeof value === "string" ? value : wrong(value));
const list = (value: Value) => (isList(value) ? value : wrong(value));
const path = (value: Value) => (value instanceof PathValue ? value : wrong(value));
const link = (value: Value) => (value instanceof Link ? value : wrong(value));
const integer = (value: Value) => (typeof value === "bigint" ? value : wrong(value));

/** A function that gives null for null. */
function strict(run: Known["run"], least = 1, most = least): Known {
  return { least, most, run: (items, world) => (items.includes(null) ? null : run(items, world)) };
}

function maker(type: ValueType, least: number): [string, Known] {
  return [type, strict(([given], world) => world.construct(type, given), least, 1)];
}

/** The functions whose result is sure to be Neo4j's, by their names in lower case. */
export const FUNCTIONS: ReadonlyMap<string, Known> = new Map<string, Known>([
  ...(["date", "time", "localtime", "datetime", "localdatetime"] as const).map((type) => maker(type, 0)),
  maker("duration", 1),
  maker("point", 1),
  ["timestamp", strict((_, world) => BigInt(world.now()), 0)],
  ["randomuuid", strict((_, world) => world.randomUuid(), 0)],
  ["not", strict(([value]) => !truthOf(value))],
  ["is null", { least: 1, most: 1, run: ([value]) => value === null }],
  ["coalesce", { least: 1, most: Infinity, run: (items) => items.find((item) => item !== null) ?? null }],
  ["valuetype", { least: 1, most: 1, run: ([value]) => typeName(value) }],
  ["tostring", strict(([value]) => textOf(value))],
  ["tointeger", strict(([value]) => toInteger(value))],
  ["tofloat", strict(([value]) => (isNumber(value) ? Number(value) : numberIn(text(value))))],
  ["toboolean", strict(([value]) => toBoolean(value))],
  ["tolower", strict(([value]) => text(value).toLowerCase())],
  ["toupper", strict(([value]) => text(value).toUpperCase())],
  ["trim", strict(([value]) => trim(text(value)))],
  ["split", strict(([value, by], { graph }) => split(text(value), text(by), graph), 2)],
  ["replace", strict((items, { graph }) => replace(items.map(text), graph), 3)],
  ["size", strict(([value]) => BigInt(isList(value) ? value.length : codePoints(text(value))))],
  [
    "isempty",
    strict(([value]) => (isMap(value) ? value.size : (isList(value) ? value : text(value)).length) === 0),
  ],
  ["head", strict(([value]) => list(value)[0] ?? null)],
  ["last", strict(([value]) => list(value).at(-1) ?? null)],
  ["tail", strict(([value]) => list(value).slice(1))],
  [
    "abs",
    strict(([value]) =>
      typeof value === "number"
        ? Math.abs(value)
        : checkedInteger(integer(value) < 0n ? -integer(value) : integer(value)),
    ),
  ],
  ["range", { least: 2, most: 3, run: (items) => range(items.map(integer)) }],
  ["keys", strict(([value], { graph }) => graph.inAnyOrder([...graph.mapOf(value).keys()]))],
  ["properties", strict(([value], { graph }) => new Map(graph.mapOf(value)))],
  [
    "labels",
    strict(([value], { graph }) =>
      value instanceof Node ? graph.inAnyOrder([...value.labels]) : wrong(value),
    ),
  ],
  ["type", strict(([value]) => link(value).type)],
  ["startnode", strict(([value]) => link(value).from)],
  ["endnode", strict(([value]) => link(value).to)],
  ["nodes", strict(([value]) => path(value).nodes)],
  ["relationships", strict(([value]) => path(value).links)],
  ["length", strict(([value]) => BigInt(path(value).links.length))],
]);

function codePoints(given: string): number {
  let count = 0;
  for (let at = 0; at < given.length; count++) at += (given.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return count;
}

function numberIn(given: string): number | null {
  if (DECIMAL.test(given)) return Number(given);
  return /\d|NaN|Infinity/.test(given) ? refuse("this text cannot be read as a number") : null;
}

function toInteger(value: Value): Value {
  if (typeof value === "bigint" || typeof value === "boolean") return BigInt(value);
  if (typeof value === "string" && /^[+-]?\d{1,30}$/.test(value)) return checkedInteger(BigInt(value));
  const number = typeof value === "number" ? value : numberIn(text(value));
  if (number === null) return null;
  return Math.abs(number) < 1e15
    ? BigInt(Math.trunc(number))
    : refuse("this float cannot be read as an integer");
}

function toBoolean(value: Value): Value {
  if (typeof value === "bigint" || typeof value === "boolean") return Boolean(value);
  const word = trim(text(value)).toLowerCase();
  return word === "true" || (word === "false" ? false : null);
}

function trim(given: string): string {
  const trimmed = given.trim();
  const edges = given.slice(0, given.indexOf(trimmed)) + given.slice(given.indexOf(trimmed) + trimmed.length);
  // Java and JavaScript agree only on ordinary white space.
  return /[^ \t\r\n]/.test(edges) || /^\p{Cc}|\p{Cc}$/u.test(trimmed)
    ? refuse("this text cannot be trimmed as Neo4j would")
    : trimmed;
}

function split(given: string, by: string, graph: Graph): string[] {
  if (by === "") wrong(null);
  graph.budget.hold((given.length / by.length) * 16);
  return given.split(by);
}

function replace([given, old, by]: string[], graph: Graph): string {
  const parts = split(given, old, graph);
  graph.spend((parts.length * by.length) >> 4);
  graph.budget.hold(parts.length * by.length * 2);
  return parts.join(by);
}

function range([start, end, step = 1n]: bigint[]): Value {
  if (step === 0n) refuse("a range needs a step other than 0");
  const length = (end - start) * step < 0n ? 0 : Number((end - start) / step) + 1;
  if (length > LIMITS.cypherRows) refuse(`a range is longer than the limit of ${LIMITS.cypherRows} rows`);
  return Array.from({ length }, (_, i) => start + BigInt(i) * step);
}

function typeName(value: Value): string {
  if (value === null) return "NULL";
  if (!isList(value)) return `${TYPE_NAMES[kindOfValue(value)] ?? kindOfValue(value).toUpperCase()} NOT NULL`;
  const [name = "NOTHING", other] = new Set(value.map(typeName));
  return other === undefined ? `LIST<${name}> NOT NULL` : wrong(value);
}
