import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, hasLastingUuid, seal } from "../../../model/artefact.js";
import type { Artefact, GraphNode } from "../../../model/types.js";
import { withoutBlankNodes, withUuidsOfCopies } from "../../../operations/compare/lineage/app-changes.js";
import { isSameGraph, lineageOf, withEarlierUuids } from "../../../operations/compare/lineage/lineage.js";
import type { ArrowsFile } from "../file.js";
import type { Form } from "../form.js";
import { readArrows } from "../read/read.js";
import { restoreDetails } from "./details.js";
import type { KindGiven } from "./kinds.js";
import { restoreKinds } from "./kinds.js";
import { restoreLayout } from "./layout.js";
import type { Ancestor, Restoring, Undone } from "./state.js";

/** An earlier version of a drawing: a committed file, the base of a merge, or what a database was last given. */
export interface EarlierVersion {
  readonly artefact: Artefact;
  readonly form: Form;
}

/** How much is to be restored. Uuids, details and the kinds that values had before are always restored. */
export interface RestoreOptions {
  /** Also undoes a shift, gives back the style and history, and gives new values the usual kind of their key. */
  readonly isFormatting?: boolean;
  /** Lasting uuids that give way to earlier ones, because they only come from stamping an export a second time. */
  readonly restamped?: ReadonlySet<string>;
}

/** A drawing with arrows.app's own changes undone, and an account of what was done. Its nodes keep their ids. */
export interface Restored {
  readonly artefact: Artefact;
  readonly form: Form;
  readonly blankNodes: number;
  /** The nodes that have their earlier uuids again. */
  readonly identified: readonly GraphNode[];
  readonly kinds: readonly KindGiven[];
  readonly undone: readonly Undone[];
  /** The earlier version's nodes that the drawing lacks. Absent unless the two are versions of one graph. */
  readonly deleted?: readonly GraphNode[];
}

/** Undoes what arrows.app did to a drawing by itself, as far as an earlier version of it shows that. */
export function restoreDrawing(
  file: ArrowsFile,
  earlier: EarlierVersion | undefined,
  { isFormatting = false, restamped }: RestoreOptions = {},
): Restored {
  const isFromApp = !file.hasHistory;
  const asRead = withoutBlankNodes(graphOf(file.artefact));
  const base = earlier && withoutBlankNodes(graphOf(earlier.artefact));
  const drawn = base && isFromApp ? withUuidsOfCopies(base, asRead) : asRead;
  const lineage = base && lineageOf(base, drawn);
  const blankNodes = file.blankNodes + file.artefact.graph.nodes.length - drawn.nodes.length;
  if (!earlier || !base || !lineage || !isSameGraph(base, drawn, lineage.origins.nodes)) {
    const { graph, given } = restoreKinds(file, drawn, undefined, isFormatting);
    const artefact = seal(file.artefact, graph);
    return { artefact, form: file.form, blankNodes, identified: [], kinds: given, undone: [] };
  }

  const ancestor: Ancestor = { artefact: earlier.artefact, graph: base, lineage };
  const needsNames = missedNamingOfCaptions(file, earlier);
  const kinds = restoreKinds(file, needsNames ? withNames(file, drawn) : drawn, ancestor, isFormatting);
  const { graph, identified } = restoreUuids(kinds.graph, asRead, ancestor, restamped);
  let state: Restoring = { header: file.artefact, graph, undone: [] };
  state = restoreDetails(state, file, ancestor);
  if (isFormatting && isFromApp) state = restoreLayout(state, drawn, ancestor);
  return {
    artefact: seal(state.header, state.graph),
    form: restoredForm(file.form, earlier.form, needsNames),
    blankNodes,
    identified,
    kinds: kinds.given,
    undone: state.undone,
    deleted: base.nodes.filter((_, i) => lineage.kept.nodes[i] < 0),
  };
}

/** A tab of the app that was opened before the drawing's captions were made names does not know that they are. */
function missedNamingOfCaptions({ form, hasHistory }: ArrowsFile, earlier: EarlierVersion): boolean {
  return !hasHistory && earlier.form.captionsAreNames && !form.captionsAreNames && form.kind !== "data";
}

function withNames({ text }: ArrowsFile, graph: CheckedGraph): CheckedGraph {
  const named = new Map(
    readArrows(text, { captionAs: "name" }).artefact.graph.nodes.map((node) => [node.id, node]),
  );
  const nodes = graph.nodes.map((node) =>
    Object.freeze({ ...(named.get(node.id) as GraphNode), uuid: node.uuid }),
  );
  return { ...graph, nodes };
}

/**
 * Gives each node that lacks a lasting uuid the one that it had before. `identified` lists those nodes, and also the
 * duplicates that have their own uuids back, which differ from the ones in `asRead`.
 */
function restoreUuids(
  drawn: CheckedGraph,
  asRead: CheckedGraph,
  { graph: base, lineage }: Ancestor,
  restamped: RestoreOptions["restamped"],
): { graph: CheckedGraph; identified: GraphNode[] } {
  const origins = lineage.origins.nodes;
  const isReplaceable = (j: number) =>
    !hasLastingUuid(drawn, j) || (restamped?.has(drawn.nodes[j].uuid) ?? false);
  const hadLastingUuid = (j: number) => origins[j] >= 0 && hasLastingUuid(base, origins[j]);
  const graph = withEarlierUuids(base, drawn, origins, isReplaceable);
  const identified = graph.nodes.filter(
    ({ uuid }, j) => hadLastingUuid(j) && (isReplaceable(j) || uuid !== asRead.nodes[j].uuid),
  );
  return { graph, identified };
}

function restoredForm(own: Form, earlier: Form, needsNames: boolean): Form {
  if (own.kind === "unstamped" && earlier.kind !== "unstamped") return earlier;
  return { ...own, captionsAreNames: own.captionsAreNames || needsNames };
}
