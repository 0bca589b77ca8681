import { addTo, memoise } from "../model/collections.js";
import type { GraphNode } from "../model/types.js";
import { valueText } from "../model/values/properties.js";
import { typeAt } from "../model/values/values.js";
import { foldedKey, shownName, spokenName } from "./names.js";

/** What a picture calls a node. `key` is the property that stands in for a name, where the node has none. */
export interface PicturedName {
  readonly name: string;
  readonly key?: string;
}

/** Gives what a picture calls a node, or undefined if nothing names it. */
export type PicturedNames = (node: GraphNode) => PicturedName | undefined;

/**
 * How well each kind of property serves as a name. A detail, such as a size, date or status, needs twice the different
 * values to beat an identifier.
 */
const WEIGHTS = { identifier: 10, text: 8, detail: 5 };
type Kind = keyof typeof WEIGHTS;

/** A property that could stand in for the names of nodes with the same labels. */
interface Candidate {
  readonly key: string;
  readonly kind: Kind;
  readonly score: number;
  /** Settles equal scores. The lowest wins. */
  readonly rank: number;
}

// These are compared with folded keys.
const IDENTIFIER_KEYS = "id key sku code ref slug identifier handle login email isbn symbol".split(" ");
const IDENTIFIER_ENDING = /^(?:id|key|code|ref|number|no|nr)$/;
const DETAIL_KEY = /^(?:status|state|type|kind|category|description|comment|notes?)$/;
/** Keys that tools fill in, to track a node or to draw it. */
const TOOL_KEY =
  /(?:uuid|guid)\d*$|^(?:elementid|uniqueimportid|[xyz]|pos|(?:fill|font)?colou?r|shape|style|group)$/;
const UUID = /[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}/i;
/** A drawing of a data model has types for values, as in `id: string` or `city: town | str`. Its labels are its names. */
const TYPE_NAME =
  /(?:^|\|)\s*(?:str|string|int|integer|long|float|double|number|bool|boolean|date|datetime|uuid)[!?]?\s*(?:$|\|)/i;
const NUMBER_OR_DATE = /^[-+\d][\d.,:/TZ +-]*$/;
const LONGEST = 80;

/**
 * What pictures call each of these nodes: its name, or else the property that best tells it from the other unnamed
 * nodes with its labels. That is never a uuid, nor the node's internal id.
 */
export function picturedNames(nodes: readonly GraphNode[]): PicturedNames {
  let groups: Map<string, GraphNode[]> | undefined;
  const candidatesFor = memoise((labels: string) => {
    groups ??= unnamedByLabels(nodes);
    return candidatesAmong(groups.get(labels) ?? []);
  });
  return (node) => {
    const name = shownName(node);
    return name === undefined ? standIn(node, candidatesFor(labelsOf(node))) : { name };
  };
}

/** What to call each of these nodes in a sentence: what pictures do, or else as `spokenName` does. */
export function spokenNames(nodes: readonly GraphNode[]): (node: GraphNode) => string {
  const pictured = picturedNames(nodes);
  return (node) => pictured(node)?.name ?? spokenName(node);
}

function labelsOf({ labels }: GraphNode): string {
  return JSON.stringify(labels.toSorted());
}

function unnamedByLabels(nodes: readonly GraphNode[]): Map<string, GraphNode[]> {
  const groups = new Map<string, GraphNode[]>();
  for (const node of nodes) if (shownName(node) === undefined) addTo(groups, labelsOf(node), node);
  return groups;
}

function standIn(node: GraphNode, candidates: ReadonlyMap<string, Candidate>): PicturedName | undefined {
  let best: Candidate | undefined;
  for (const key of Object.keys(node.properties)) {
    const candidate = candidates.get(key);
    if (candidate && (!best || isBetter(candidate, best)) && canBeShown(node, key)) best = candidate;
  }
  if (!best) return undefined;
  const { key, kind } = best;
  const text = valueText(node.properties[key], typeAt(node, key));
  // A bare "12" or "open" would not say what it is.
  return { name: kind === "detail" ? `${key}: ${text}` : text, key };
}

function isBetter(a: Candidate, b: Candidate): boolean {
  return a.score === b.score ? a.rank < b.rank : a.score > b.score;
}

function canBeShown(node: GraphNode, key: string): boolean {
  const value = node.properties[key];
  const type = typeAt(node, key);
  if (typeof value === "number") return true;
  if (typeof value !== "string" || type === "bytes" || type === "point") return false;
  const isShortLine = value.length <= LONGEST && value.trim() !== "" && !/[\r\n]/.test(value);
  return isShortLine && !UUID.test(value) && !TYPE_NAME.test(value);
}

function candidatesAmong(group: readonly GraphNode[]): Map<string, Candidate> {
  const labels = new Set(group[0]?.labels.map(foldedKey));
  const candidates = new Map<string, Candidate>();
  for (const [key, holders] of holdersByKey(group)) {
    if (TOOL_KEY.test(foldedKey(key))) continue;
    const identifierRank = rankAsIdentifier(key, labels, holders);
    const kind = identifierRank === undefined ? kindOfOther(key, holders) : "identifier";
    const different = new Set(holders.map(({ properties }) => properties[key])).size;
    // A node may be alone only because its graph was cut down, and should then keep its name.
    const namesOnlyHolder =
      holders.length === 1 && (kind === "identifier" || (kind === "text" && !declaresTypes(holders[0])));
    if (different === 1 && !namesOnlyHolder) continue;
    // Keys that are as good as each other go by which was written first.
    const rank = (identifierRank ?? 0) + candidates.size / (candidates.size + 1);
    candidates.set(key, { key, kind, score: different * WEIGHTS[kind], rank });
  }
  return candidates;
}

function declaresTypes({ properties }: GraphNode): boolean {
  return Object.values(properties).some(
    (value) => typeof value === "string" && value.length <= LONGEST && TYPE_NAME.test(value),
  );
}

function holdersByKey(group: readonly GraphNode[]): Map<string, GraphNode[]> {
  const holders = new Map<string, GraphNode[]>();
  for (const node of group)
    for (const key of Object.keys(node.properties)) if (canBeShown(node, key)) addTo(holders, key, node);
  return holders;
}

/**
 * Whether a key says that it identifies a node, best first: `productName` or `product` on a Product, then `id` and its
 * like, then a `value` or `lastName` in words, then `orderId` on an Order. `customerId` on an Order points at another node.
 */
function rankAsIdentifier(
  key: string,
  labels: ReadonlySet<string>,
  holders: readonly GraphNode[],
): number | undefined {
  const word = foldedKey(key);
  const ending = /^(.+?)(name|title|id|key|code|ref|number|no|nr)$/.exec(word);
  const isAboutLabel = ending !== null && labels.has(ending[1]);
  if (labels.has(word) || (isAboutLabel && !IDENTIFIER_ENDING.test(ending[2]))) return 0;
  if (IDENTIFIER_KEYS.includes(word)) return 1 + IDENTIFIER_KEYS.indexOf(word);
  if ((word === "value" || word.endsWith("name")) && holdsWords(key, holders))
    return 1 + IDENTIFIER_KEYS.length;
  return isAboutLabel || IDENTIFIER_ENDING.test(word) ? 2 + IDENTIFIER_KEYS.length : undefined;
}

function kindOfOther(key: string, holders: readonly GraphNode[]): Kind {
  return !DETAIL_KEY.test(foldedKey(key)) && holdsWords(key, holders) ? "text" : "detail";
}

function holdsWords(key: string, holders: readonly GraphNode[]): boolean {
  return holders.some((node) => {
    const value = node.properties[key];
    return typeof value === "string" && typeAt(node, key) === undefined && !NUMBER_OR_DATE.test(value);
  });
}
