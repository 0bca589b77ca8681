import { nameKey } from "../../../drawing/names.js";
import { fromDrawnExactly, kindOf } from "../../../formats/value-text.js";
import { graphOf, seal, UNTYPED } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import type { Artefact, GraphNode, Position, Relationship } from "../../../model/types.js";
import { getOwn, isEmpty } from "../../../model/values/properties.js";
import { Typed } from "../../../model/values/typed.js";
import { typedAt } from "../../../model/values/values.js";
import type { Draft } from "../../../operations/edit/draft.js";
import { type EditOptions, edit } from "../../../operations/edit/edit.js";
import { type Item, isNode } from "../../items.js";

// Each edit of the editor, as a change to an artefact. What an edit adds comes last in its list.

export type Edit = (artefact: Artefact) => Artefact;
type ValueChanges = readonly (readonly [key: string, value: Typed | undefined])[];

function drafted(recipe: (draft: Draft, artefact: Artefact) => void, options?: EditOptions): Edit {
  return (artefact) => edit(artefact, (draft) => recipe(draft, artefact), options).unwrap();
}

export function inOrder(...edits: readonly Edit[]): Edit {
  return (artefact) => edits.reduce((result, each) => each(result), artefact);
}

export function setDetails(details: Pick<EditOptions, "title" | "description">): Edit {
  return drafted(() => {}, details);
}

export function addNode(uuid: string, position: Position): Edit {
  return drafted((draft) => draft.addNode({ uuid, position }));
}

export function connect(from: string, to: string): Edit {
  return drafted((draft) => draft.addRelationship({ from, to, type: UNTYPED }));
}

export function remove(items: readonly Item[]): Edit {
  return drafted((draft) => {
    for (const item of items) if (!isNode(item)) draft.removeRelationship(item.id);
    for (const { uuid } of items.filter(isNode)) draft.removeNode(uuid);
  });
}

/** Nodes that have gone meanwhile are passed over. */
export function move(positions: ReadonlyMap<string, Position | null>): Edit {
  return drafted((draft, { graph }) => {
    for (const { uuid } of graph.nodes)
      if (positions.has(uuid)) draft.updateNode(uuid, { position: positions.get(uuid) });
  });
}

export function relabel(nodes: readonly GraphNode[], change: (labels: readonly string[]) => string[]): Edit {
  return drafted((draft) => {
    for (const { uuid, labels } of nodes) draft.updateNode(uuid, { labels: [...new Set(change(labels))] });
  });
}

export function retype(relationships: readonly Relationship[], type: string): Edit {
  return drafted((draft) => {
    for (const { id } of relationships) draft.updateRelationship(id, { type: type || UNTYPED });
  });
}

/** An undefined value removes its key. */
export function setValues(item: Item, values: ValueChanges): Edit {
  const changes = {
    properties: Object.fromEntries(values.map(([key, typed]) => [key, typed?.value ?? null])),
    types: Object.fromEntries(values.map(([key, typed]) => [key, typed?.type ?? null])),
  };
  return drafted((draft) =>
    isNode(item) ? draft.updateNode(item.uuid, changes) : draft.updateRelationship(item.id, changes),
  );
}

/** The key that a node's name is kept under. Undefined where a caption of its own names it. */
export function keyOfName(node: GraphNode): string | undefined {
  const caption = node.appearance?.caption;
  return caption?.trim() && caption !== getOwn(node.properties, "name")
    ? undefined
    : (nameKey(node) ?? "name");
}

/** Changes what a node is shown by. Where captions are no names, a first name is also the caption, for arrows.app to show. */
export function rename(node: GraphNode, name: string, captionsAreNames: boolean): Edit {
  const key = keyOfName(node);
  const withCaption = restyle([node], (look) => ({ ...look, caption: name || undefined }));
  if (key === undefined) return withCaption;
  const old = typedAt(node, key);
  const sameKind = old && fromDrawnExactly(name, kindOf(old.value, old.type));
  const withName = setValues(node, [[key, name === "" ? undefined : (sameKind ?? new Typed(name))]]);
  const needsCaption = node.appearance?.caption !== undefined || (!old && !captionsAreNames);
  return needsCaption ? inOrder(withName, withCaption) : withName;
}

/** Without a colour, an item goes back to its usual one. */
export function recolour(items: readonly Item[], colour: string | undefined): Edit {
  return restyle(items, (look, item) => {
    const key = isNode(item) ? "node-color" : "arrow-color";
    const { [key]: _, ...others } = look.style ?? {};
    const style = colour ? { ...others, [key]: colour } : others;
    return { ...look, style: isEmpty(style) ? undefined : style };
  });
}

export function reverse(relationships: readonly Relationship[]): Edit {
  return drafted((draft, artefact) => {
    const uuids = uuidsById(artefact);
    for (const { id, fromId, toId, ...rest } of relationships) {
      draft.removeRelationship(id);
      draft.addRelationship({ ...rest, from: uuids.get(toId) as string, to: uuids.get(fromId) as string });
    }
  });
}

/** Copies nodes, with the relationships among them, to `place` of each. */
export function duplicate(nodes: readonly GraphNode[], place: (node: GraphNode) => Position): Edit {
  return drafted((draft, { graph }) => {
    const copies = new Map<string, string>();
    for (const node of nodes) {
      const { id, uuid: _, ...rest } = node;
      copies.set(id, draft.addNode({ ...rest, position: place(node) }));
    }
    for (const { id: _, fromId, toId, ...rest } of graph.relationships) {
      const [from, to] = [copies.get(fromId), copies.get(toId)];
      if (from && to) draft.addRelationship({ ...rest, from, to });
    }
  });
}

/** Makes nodes one. The first keeps its uuid, and its values where they differ. */
export function fuse([kept, ...others]: readonly GraphNode[], onConflict?: EditOptions["onConflict"]): Edit {
  return drafted(
    (draft) => {
      for (const { uuid } of others) draft.fuseNodes(kept.uuid, uuid);
    },
    { onConflict },
  );
}

type Look = NonNullable<Item["appearance"]>;

/** A draft does not change how things look, so this goes through the same checks by itself. */
function restyle(items: readonly Item[], change: (look: Look, item: Item) => Look): Edit {
  const chosen = (isNodes: boolean) =>
    new Set(items.filter((item) => isNode(item) === isNodes).map(({ id }) => id));
  const restyled = <T extends Item>(all: readonly T[], ids: ReadonlySet<string>) =>
    all.map((item): T => {
      if (!ids.has(item.id)) return item;
      const { appearance: old = {}, ...rest } = item;
      const appearance = checked((check) => check.appearance(change(old, item)));
      return Object.freeze(appearance ? { ...rest, appearance } : rest) as T;
    });
  return (artefact) => {
    const graph = graphOf(artefact);
    const [nodes, relationships] = [
      restyled(graph.nodes, chosen(true)),
      restyled(graph.relationships, chosen(false)),
    ];
    return seal(artefact, { ...graph, nodes, relationships });
  };
}

function uuidsById({ graph }: Artefact): Map<string, string> {
  return new Map(graph.nodes.map(({ id, uuid }) => [id, uuid]));
}
