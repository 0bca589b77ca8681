import { nodeName, relationshipName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, makeNode, makeRelationship } from "../../../model/artefact.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, typeAt, ValuesBuilder } from "../../../model/values/values.js";
import type { Places } from "../../../operations/compare/lineage/lineage.js";
import { groupsOf, KindsByKey } from "../../kinds-by-key.js";
import { asDrawn, fromDrawnExactly, inferred, kindOf, parseKinds } from "../../value-text.js";
import type { ArrowsFile } from "../file.js";
import { itemsIn } from "../file.js";
import { riderOf } from "../form.js";
import type { Raw } from "../read/document.js";

/** A text that was given another kind. */
export interface KindGiven {
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  readonly key: string;
  readonly kind: string;
  /** The labels or type throughout which the key has that kind. Absent where the value itself had it before. */
  readonly throughout?: string;
}

/** An earlier version of a graph, and where each of the graph's items is in it. */
export interface Ancestor {
  readonly graph: CheckedGraph;
  readonly origins: Places;
}

/** A node or relationship, with all that is known of the kinds of its values. */
interface Item {
  readonly now: GraphNode | Relationship;
  readonly before: Values | undefined;
  /** The kinds that the file notes for it, also under keys that it no longer has. */
  readonly noted: ReadonlyMap<string, string>;
  /** The keys whose text was typed in the app, which knows no kinds, and that have no kind yet. */
  readonly open: Set<string>;
  values?: ValuesBuilder;
  name(): string;
}

/**
 * Gives kinds to values that arrows.app made text: the kind that a value had before, also under another key, and with
 * `byLabel` the kind that its key has throughout its label or type. A text only gets a kind that loses none of it.
 */
export function restoreKinds(
  file: ArrowsFile,
  graph: CheckedGraph,
  ancestor: Ancestor | undefined,
  byLabel: boolean,
): { graph: CheckedGraph; given: KindGiven[] } {
  const given: KindGiven[] = [];
  if (file.form.kind === "data" && file.hasHistory) return { graph, given };
  const items = itemsOf(file, graph, ancestor);
  const give = (item: Item, key: string, kind: string | undefined, throughout?: string) => {
    const typed = kind === undefined ? undefined : fromDrawnExactly(item.now.properties[key] as string, kind);
    if (!typed || !kind) return;
    item.open.delete(key);
    if (kind === "text") return;
    item.values ??= new ValuesBuilder(item.now);
    item.values.set(key, typed);
    given.push({ name: item.name(), key, kind: kindOf(typed.value, typed.type), throughout });
  };

  for (const item of items) for (const key of [...item.open]) give(item, key, formerKind(item, key));
  if (byLabel && items.some(({ open }) => open.size > 0)) {
    const usual = usualKinds(items);
    for (const item of items) {
      const groups = groupsOf(item.now);
      for (const key of [...item.open])
        give(item, key, usual.only(groups, key), groups.map(({ name }) => name).join(" and "));
    }
  }
  return { graph: given.length > 0 ? withValues(graph, items) : graph, given };
}

function itemsOf(file: ArrowsFile, graph: CheckedGraph, ancestor: Ancestor | undefined): Item[] {
  const raw = itemsIn(file);
  const describe = (
    now: Item["now"],
    json: Raw | undefined,
    before: Values | undefined,
    isUnstamped: boolean,
  ) => {
    const kinds = riderOf(json)?.kinds;
    const noted = typeof kinds === "string" ? parseKinds(kinds) : new Map<string, string>();
    const wasTyped = (key: string) => {
      const text = now.properties[key];
      if (typeof text !== "string" || typeAt(now, key) || key === "name") return false;
      const isNewText = !file.hasHistory && kindAt(before, key) !== "text";
      // Stamping notes every text that looks like a number as text, so only an earlier version shows that one is new.
      if (noted.has(key)) return isNewText && ancestor !== undefined;
      // We would have stamped the node, and noted the kind of a text that looks like a number.
      const isNotOurs = file.form.kind === "drawing" && (isUnstamped || inferred(text) !== undefined);
      return isNewText || isNotOurs;
    };
    return { now, before, noted, open: new Set(keysOf(now).filter(wasTyped)) };
  };
  const { nodes, relationships, topology } = graph;
  const nodeItems = nodes.map((node, i): Item => {
    const before = ancestor?.graph.nodes[ancestor.origins.nodes[i]];
    return {
      ...describe(node, raw.nodes.get(node.id), before, !hasLastingUuid(graph, i)),
      name: () => nodeName(node),
    };
  });
  const relationshipItems = relationships.map((relationship, r): Item => {
    const before = ancestor?.graph.relationships[ancestor.origins.relationships[r]];
    const name = () => relationshipName(nodes[topology.from[r]], relationship.type, nodes[topology.to[r]]);
    return { ...describe(relationship, raw.relationships[r], before, false), name };
  });
  return [...nodeItems, ...relationshipItems];
}

/** The kind that a value had under this key, or under one that was renamed to it. */
function formerKind(item: Item, key: string): string | undefined {
  const { now, before } = item;
  if (!before) return notedKindOfRenamed(item, key);
  if (Object.hasOwn(before.properties, key))
    return kindAt(before, key) === "text" ? undefined : kindAt(before, key);
  const renamed = keysOf(before).filter(
    (old) =>
      !Object.hasOwn(now.properties, old) &&
      asDrawn(before.properties[old], typeAt(before, old)) === now.properties[key],
  );
  const kinds = new Set(renamed.map((old) => kindAt(before, old)));
  return kinds.size === 1 ? [...kinds][0] : undefined;
}

/**
 * With no earlier version, a kind that the file notes for a missing key shows a renaming, if just this value fits it.
 * The app adds a new key last, so a number there may as well be new. Any text fits a list of texts.
 */
function notedKindOfRenamed({ now, noted, open }: Item, key: string): string | undefined {
  const fits = (each: string, kind: string) =>
    fromDrawnExactly(now.properties[each] as string, kind) !== undefined;
  const spare = [...noted].flatMap(([old, kind]) =>
    !Object.hasOwn(now.properties, old) && kind !== "text[]" && fits(key, kind) ? kind : [],
  );
  const [kind] = spare;
  if (new Set(spare).size !== 1 || [...open].filter((each) => fits(each, kind)).length > spare.length)
    return undefined;
  const keys = keysOf(now);
  const mayBeNew = !keys.slice(keys.indexOf(key) + 1).some((later) => noted.has(later));
  return mayBeNew && /^(?:integer|float|boolean|bytes|text)/.test(kind) ? undefined : kind;
}

function usualKinds(items: readonly Item[]): KindsByKey<undefined> {
  const kinds = new KindsByKey<undefined>();
  for (const { now, open, values } of items) {
    const current = values ?? new ValuesBuilder(now);
    for (const key of keysOf(now))
      if (!open.has(key)) kinds.add(groupsOf(now), key, current.get(key) as Typed, undefined);
  }
  return kinds;
}

function withValues(graph: CheckedGraph, items: readonly Item[]): CheckedGraph {
  const nodes = graph.nodes.map((node, i) => {
    const values = items[i].values?.build();
    return values ? makeNode(node.id, node.uuid, node.labels, values, node.position, node.appearance) : node;
  });
  const relationships = graph.relationships.map((each, r) => {
    const values = items[nodes.length + r].values?.build();
    return values
      ? makeRelationship(each.id, each.type, each.fromId, each.toId, values, each.appearance)
      : each;
  });
  return { ...graph, nodes, relationships };
}

function kindAt(values: Values | undefined, key: string): string | undefined {
  const value = values && getOwn(values.properties, key);
  return values && value !== undefined ? kindOf(value, typeAt(values, key)) : undefined;
}
