import { requireArtefact } from "../model/checks/validate.js";
import type { Artefact, GraphNode, Relationship } from "../model/types.js";
import { sameJson } from "../model/values/properties.js";

// What the editor's page and its server say to each other.

/** The drawing as the file holds it at one time. */
export interface FileVersion {
  /** Names this version. A save that starts from any other is not made. */
  readonly version: string;
  readonly artefact: Artefact;
  readonly captionsAreNames: boolean;
  /** What the next save will do besides the edit. Absent where the file is in normal form. */
  readonly reformatting?: readonly string[];
  readonly warnings: readonly string[];
}

/** The last commit. It has no `artefact` where the file is not in it. */
export interface Commit {
  readonly id: string;
  readonly branch?: string;
  readonly artefact?: Artefact;
}

/** The page says which version and commit it has, and what it wants saved, if anything. */
export interface SyncRequest {
  readonly version: string;
  readonly commit: string;
  readonly patch?: Patch;
}

/** Each field is there only if it is news to the page. */
export interface SyncReply {
  /** The version that the patch made. */
  readonly saved?: string;
  readonly file?: FileVersion;
  readonly commit?: Commit;
  /** Why the file cannot be read, or why the patch could not be written. */
  readonly problem?: string;
}

/** What the editor's page holds when it opens. */
export interface EditorData {
  readonly fileName: string;
  readonly file: FileVersion;
  readonly commit: Commit;
}

interface ListPatch<T> {
  readonly put: readonly T[];
  /** Ids. */
  readonly remove: readonly string[];
}

/** The difference between two versions, in all that the editor can change. */
export interface Patch extends Pick<Artefact, "title" | "description"> {
  readonly nodes: ListPatch<GraphNode>;
  readonly relationships: ListPatch<Relationship>;
}

/** Undefined where there is no difference. */
export function patchBetween(before: Artefact, after: Artefact): Patch | undefined {
  const { title, description, graph } = after;
  const nodes = listPatch(before.graph.nodes, graph.nodes);
  const relationships = listPatch(before.graph.relationships, graph.relationships);
  const changesGraph = [nodes, relationships].some(({ put, remove }) => put.length + remove.length > 0);
  const changesDetails = title !== before.title || description !== before.description;
  return changesGraph || changesDetails ? { title, description, nodes, relationships } : undefined;
}

export function patched(artefact: Artefact, { title, description, nodes, relationships }: Patch): Artefact {
  const graph = {
    nodes: patchedList(artefact.graph.nodes, nodes),
    relationships: patchedList(artefact.graph.relationships, relationships),
  };
  return requireArtefact({ ...artefact, title, description, graph });
}

function listPatch<T extends { readonly id: string }>(
  before: readonly T[],
  after: readonly T[],
): ListPatch<T> {
  const left = new Map(before.map((item) => [item.id, item]));
  const put = after.filter((item) => !sameJson(left.get(item.id), item));
  for (const { id } of after) left.delete(id);
  return { put, remove: [...left.keys()] };
}

function patchedList<T extends { readonly id: string }>(
  items: readonly T[],
  { put, remove }: ListPatch<T>,
): T[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  for (const id of remove) byId.delete(id);
  for (const item of put) byId.set(item.id, item);
  return [...byId.values()];
}
