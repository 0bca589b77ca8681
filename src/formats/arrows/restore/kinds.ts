import { nodeName, relationshipName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, makeNode, makeRelationship } from "../../../model/artefact.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, typeAt, ValuesBuilder } from "../../../model/values/values.js";
import { groupsOf, KindsByKey } from "../../kinds-by-key.js";
import { asDrawn, fromDrawnExactly, inferred, kindOf, parseKinds } from "../../value-text.js";
import { embeddedIn } from "../embedded.js";
import type { ArrowsFile } from "../file.js";
import { itemsIn } from "../file.js";
import type { RawObject } from "../read/document.js";
import type { Ancestor } from "./state.js";

/** A text that was given another kind. */
export interface KindGiven {
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  readonly key: string;
  readonly kind: string;
  /** The labels or type throughout which the key has that kind. Absent where the value itself had it before. */
  readonly throughout?: string;
}

/** A node or relationship, with all that is known of the kinds of its values. */
interface Item {
  readonly now: GraphNode | Relationship;
  readonly before: Values | undefined;
  /** The kinds that the file notes for it, also under keys that it no longer has. */
  readonly noted: ReadonlyMap<string, string>;
  /** The keys whose text was typed in the app, which knows no kinds, and that have no kind yet. */
  readonly undecided: Set<string>;
  /** Its values with the kinds that have been given so far. Absent until there is one. */
  values?: ValuesBuilder;
  name(): string;
}

/**
 * Gives kinds to values that arrows.app made text. A value first gets the kind that it had before, even under another
 * key. With `byLabel`, any other gets the kind that its key has throughout its label or type. A text only gets a kind
 * that loses none of it.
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
    const typed = kind && fromDrawnExactly(item.now.properties[key] as string, kind);
    if (!kind || !typed) return;
    item.undecided.delete(key);
    if (kind === "text") return;
    item.values ??= new ValuesBuilder(item.now);
    item.values.set(key, typed);
    given.push({ name: item.name(), key, kind: kindOf(typed.value, typed.type), throughout });
  };

  for (const item of items) for (const key of [...item.undecided]) give(item, key, formerKind(item, key));
  if (byLabel && items.some(({ undecided }) => undecided.size > 0)) {
    const usual = usualKinds(items);
    for (const item of items) {
      const groups = groupsOf(item.now);
      for (const key of [...item.undecided])
        give(item, key, usual.only(groups, key), groups.map(({ name }) => name).join(" and "));
    }
  }
  return { graph: given.length > 0 ? withValues(graph, items) : graph, given };
}

function itemsOf(file: ArrowsFile, graph: CheckedGraph, ancestor: Ancestor | undefined): Item[] {
  const raw = itemsIn(file);
  const evidence = (
    now: Item["now"],
    json: RawObject | undefined,
    before: Values | undefined,
    isUnstamped: boolean,
  ) => {
    const kinds = embeddedIn(json)?.kinds;
    const noted = typeof kinds === "string" ? parseKinds(kinds) : new Map<string, string>();
    const wasTypedInApp = (key: string) => {
      const text = now.properties[key];
      if (typeof text !== "string" || typeAt(now, key) || key === "name") return false;
      const isNewText = !file.hasHistory && kindAt(before, key) !== "text";
      // Stamping notes every text that looks like a number as text, so only an earlier version shows that one is new.
      if (noted.has(key)) return isNewText && ancestor !== undefined;
      // Had this library written the value, it would have stamped the node, and noted a text that looks like a number.
      const isOthersWork = file.form.kind === "drawing" && (isUnstamped || inferred(text) !== undefined);
      return isNewText || isOthersWork;
    };
    return { now, before, noted, undecided: new Set(keysOf(now).filter(wasTypedInApp)) };
  };
  const { nodes, relationships, topology } = graph;
  const nodeItems = nodes.map((node, i): Item => {
    const before = ancestor?.graph.nodes[ancestor.lineage.origins.nodes[i]];
    return {
      ...evidence(node, raw.nodes.get(node.id), before, !hasLastingUuid(graph, i)),
      name: () => nodeName(node),
    };
  });
  const relationshipItems = relationships.map((relationship, r): Item => {
    const before = ancestor?.graph.relationships[ancestor.lineage.origins.relationships[r]];
    const name = () => relationshipName(nodes[topology.from[r]], relationship.type, nodes[topology.to[r]]);
    return { ...evidence(relationship, raw.relationships[r], before, false), name };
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
 * With no earlier version, the only sign of a renamed key is a kind that the file notes for a key which the item no longer
 * has. That kind is taken only if there is no doubt about which value it belongs to.
 */
function notedKindOfRenamed({ now, noted, undecided }: Item, key: string): string | undefined {
  const fits = (each: string, kind: string) =>
    fromDrawnExactly(now.properties[each] as string, kind) !== undefined;
  // Any text fits a list of texts, so that kind is no evidence.
  const orphans = [...noted].flatMap(([old, kind]) =>
    !Object.hasOwn(now.properties, old) && kind !== "text[]" && fits(key, kind) ? kind : [],
  );
  if (new Set(orphans).size !== 1) return undefined;
  const [kind] = orphans;
  const claimants = [...undecided].filter((each) => fits(each, kind));
  if (claimants.length > orphans.length) return undefined;
  // The app adds a new key last, so an everyday value after the last noted key may just as well be new.
  const keys = keysOf(now);
  const mayBeNew = !keys.slice(keys.indexOf(key) + 1).some((later) => noted.has(later));
  return mayBeNew && /^(?:integer|float|boolean|bytes|text)/.test(kind) ? undefined : kind;
}

/** The kinds that each key has within each label and type, by the values whose kinds are known. */
function usualKinds(items: readonly Item[]): KindsByKey<undefined> {
  const kinds = new KindsByKey<undefined>();
  for (const { now, undecided, values } of items) {
    const current = values ?? new ValuesBuilder(now);
    for (const key of keysOf(now))
      if (!undecided.has(key)) kinds.add(groupsOf(now), key, current.get(key) as Typed, undefined);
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
