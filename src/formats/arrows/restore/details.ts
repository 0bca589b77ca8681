import type { CheckedGraph, Header } from "../../../model/artefact.js";
import type { Artefact } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import type { ArrowsFile } from "../file.js";
import type { Ancestor, Restoring } from "./state.js";

/** Gives a drawing its uuid, title and other details back, if they were deleted with the nodes that held them. */
export function restoreDetails(state: Restoring, file: ArrowsFile, ancestor: Ancestor): Restoring {
  const read = file.artefact;
  const hasOthersDetails = file.details === "partly carried" && read.uuid !== ancestor.artefact.uuid;
  if (file.details !== "none" && !hasOthersDetails) return state;
  const header = withEarlierDetails(file, ancestor.artefact);
  const graph =
    header.baseLabel === read.baseLabel
      ? state.graph
      : withoutBaseLabel(state.graph, header.baseLabel, ancestor.graph, ancestor.lineage.origins.nodes);
  const isNoticeable = header.title !== read.title || header.description !== read.description;
  return { header, graph, undone: isNoticeable ? [...state.undone, "details"] : state.undone };
}

/**
 * The earlier version's details. A file that has no details of any drawing keeps what it does say of itself, such as the
 * name that a link gave it. Details that came with a pasted node are replaced.
 */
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

/** A file that has lost its base label shows it as a label of each node. Only nodes that had it as their own keep it. */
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
