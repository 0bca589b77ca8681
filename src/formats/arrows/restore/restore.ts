import { chosenSettings } from "../../../drawing/app-style.js";
import type { CheckedGraph, Header } from "../../../model/artefact.js";
import { graphOf, hasLastingUuid, seal } from "../../../model/artefact.js";
import type { Artefact, GraphNode } from "../../../model/types.js";
import { isEmpty, sameJson } from "../../../model/values/properties.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, sameValues } from "../../../model/values/values.js";
import {
  styleAsEdited,
  withoutBlankNodes,
  withUuidsOfCopies,
} from "../../../operations/compare/lineage/app-changes.js";
import type { Lineage } from "../../../operations/compare/lineage/lineage.js";
import { isSameGraph, lineageOf, withEarlierUuids } from "../../../operations/compare/lineage/lineage.js";
import { isSameSpot, NO_SHIFT, shifted } from "../../../operations/compare/lineage/shift.js";
import type { ArrowsFile } from "../file.js";
import type { Form } from "../form.js";
import { readArrows } from "../read/read.js";
import type { KindGiven } from "./kinds.js";
import { restoreKinds } from "./kinds.js";

/** An earlier version of a drawing: a committed file, the base of a merge, or what a database was last given. */
export interface EarlierVersion {
  readonly artefact: Artefact;
  readonly form: Form;
}

/** How much is to be restored. Uuids, details and the kinds that values had always are. */
export interface RestoreOptions {
  /** Also undoes a shift, gives back the style and history, and gives new values the usual kind of their key. */
  readonly isFormatting?: boolean;
  /** Lasting uuids that give way to earlier ones, since they only come from stamping an export again. */
  readonly restamped?: ReadonlySet<string>;
}

/** A drawing without what arrows.app did to it by itself, and what that took. Its nodes keep their ids. */
export interface Restored {
  readonly artefact: Artefact;
  readonly form: Form;
  readonly blankNodes: number;
  /** The nodes that have their earlier uuids again. */
  readonly identified: readonly GraphNode[];
  readonly kinds: readonly KindGiven[];
  readonly undone: readonly ("details" | "shift" | "style")[];
  /** The earlier version's nodes that the drawing lacks. Absent unless the two are versions of one graph. */
  readonly deleted?: readonly GraphNode[];
}

/** Undoes what arrows.app did to a drawing by itself, as far as an earlier version of it shows that. */
export function restoreDrawing(
  file: ArrowsFile,
  earlier: EarlierVersion | undefined,
  options: RestoreOptions = {},
): Restored {
  const asRead = withoutBlankNodes(graphOf(file.artefact));
  const base = earlier && withoutBlankNodes(graphOf(earlier.artefact));
  const drawn = base && !file.hasHistory ? withUuidsOfCopies(base, asRead) : asRead;
  const lineage = base && lineageOf(base, drawn);
  const blankNodes = file.blankNodes + file.artefact.graph.nodes.length - drawn.nodes.length;
  if (!earlier || !base || !lineage || !isSameGraph(base, drawn, lineage.origins.nodes)) {
    const { graph, given } = restoreKinds(file, drawn, undefined, options.isFormatting ?? false);
    return {
      artefact: seal(file.artefact, graph),
      form: file.form,
      blankNodes,
      identified: [],
      kinds: given,
      undone: [],
    };
  }

  const origins = lineage.origins.nodes;
  const isFromApp = !file.hasHistory;
  // A tab that was opened before captions were made names does not know that they are.
  const needsNames =
    isFromApp && earlier.form.captionsAreNames && !file.form.captionsAreNames && file.form.kind !== "data";
  const named = needsNames ? withNames(file, drawn) : drawn;
  const kinds = restoreKinds(
    file,
    named,
    { graph: base, origins: lineage.origins },
    options.isFormatting ?? false,
  );
  const isReplaceable = (j: number) =>
    !hasLastingUuid(drawn, j) || (options.restamped?.has(drawn.nodes[j].uuid) ?? false);
  let graph = withEarlierUuids(base, kinds.graph, origins, isReplaceable);
  const identified = graph.nodes.filter(
    ({ uuid }, j) =>
      origins[j] >= 0 &&
      (isReplaceable(j) || uuid !== asRead.nodes[j].uuid) &&
      hasLastingUuid(base, origins[j]),
  );

  let header: Header = file.artefact;
  const undone: Restored["undone"][number][] = [];
  const lostDetails =
    file.details === "none" || (file.details === "partly carried" && header.uuid !== earlier.artefact.uuid);
  if (lostDetails) {
    header = withEarlierDetails(file, earlier.artefact);
    if (header.baseLabel !== file.artefact.baseLabel)
      graph = withoutBaseLabel(graph, header.baseLabel, base, origins);
    if (header.title !== file.artefact.title || header.description !== file.artefact.description)
      undone.push("details");
  }
  if (options.isFormatting && isFromApp) {
    const { appearance, metadata } = earlier.artefact;
    const style = styleAsEdited(appearance?.style, header.appearance?.style, drawn, lineage);
    if (lineage.shift !== NO_SHIFT) undone.push("shift");
    if (!sameJson(chosenSettings(style), chosenSettings(header.appearance?.style))) undone.push("style");
    header = {
      ...header,
      metadata: { ...header.metadata, provenance: metadata.provenance },
      appearance: { ...header.appearance, style },
    };
    graph = withEarlierLayout(graph, base, lineage);
  }
  const isUnstamped = file.form.kind === "unstamped";
  const form =
    isUnstamped && earlier.form.kind !== "unstamped"
      ? earlier.form
      : { ...file.form, captionsAreNames: file.form.captionsAreNames || needsNames };
  const deleted = base.nodes.filter((_, i) => lineage.kept.nodes[i] < 0);
  return { artefact: seal(header, graph), form, blankNodes, identified, kinds: kinds.given, undone, deleted };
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

/** What a file without a uuid says of itself stands, as the name that a link gave it does. What a pasted node says does not. */
function withEarlierDetails({ artefact, details }: ArrowsFile, earlier: Artefact): Header {
  const own = details === "none" ? artefact : undefined;
  const { style: _, ...earlierLook } = earlier.appearance ?? {};
  const { style, ...ownLook } = artefact.appearance ?? {};
  const extra = { ...earlierLook.extra, ...(own && ownLook.extra) };
  const appearance = {
    ...earlierLook,
    ...(own && ownLook),
    ...(style && { style }),
    ...(!isEmpty(extra) && { extra }),
  };
  return {
    uuid: earlier.uuid,
    title: own?.title ?? earlier.title,
    description: own?.description ?? earlier.description,
    baseLabel: own?.baseLabel ?? earlier.baseLabel,
    style: own?.style ?? earlier.style,
    metadata: { ...earlier.metadata, ...own?.metadata, provenance: artefact.metadata.provenance },
    appearance: isEmpty(appearance) ? undefined : appearance,
  };
}

/** A file that has lost its base label shows it as a label of each node. */
function withoutBaseLabel(
  graph: CheckedGraph,
  baseLabel: string | null,
  base: CheckedGraph,
  origins: Int32Array,
): CheckedGraph {
  const nodes = graph.nodes.map((node, j) => {
    const isOwn = (label: string) => label !== baseLabel || base.nodes[origins[j]]?.labels.includes(label);
    return Object.freeze({ ...node, labels: Object.freeze(node.labels.filter(isOwn)) });
  });
  return { ...graph, nodes };
}

/** Nodes go back by the shift, relationships get their earlier ids, and keys that an editor sorted their earlier order. */
function withEarlierLayout(
  graph: CheckedGraph,
  base: CheckedGraph,
  { origins, shift }: Lineage,
): CheckedGraph {
  const nodes = graph.nodes.map((node, j) => {
    const before = base.nodes[origins.nodes[j]] as GraphNode | undefined;
    const hasStayed = before && isSameSpot(before.position, node.position, shift);
    const moved = node.position && shift !== NO_SHIFT ? shifted(node.position, shift) : node.position;
    return Object.freeze({ ...inEarlierOrder(node, before), position: hasStayed ? before.position : moved });
  });
  const relationships = graph.relationships.map((relationship, r) => {
    const before = base.relationships[origins.relationships[r]];
    return Object.freeze({ ...inEarlierOrder(relationship, before), id: before?.id ?? `new ${r}` });
  });
  return { ...graph, nodes, relationships };
}

function inEarlierOrder<T extends Values>(item: T, before: Values | undefined): T {
  const keys = keysOf(item).filter((key) => key !== "name");
  const isSorted = keys.every((key, i) => i === 0 || keys[i - 1].localeCompare(key) < 0 || keys[i - 1] < key);
  if (!before || !isSorted || !sameValues(item, before)) return item;
  return {
    ...item,
    properties: Object.freeze(Object.fromEntries(keysOf(before).map((key) => [key, item.properties[key]]))),
  };
}
