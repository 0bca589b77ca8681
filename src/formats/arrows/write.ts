import { layOut } from "../../drawing/layout.js";
import { graphOf, UNTYPED } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Appearance, Artefact } from "../../model/types.js";
import { isEmpty } from "../../model/values/properties.js";
import { FORMAT } from "./document.js";
import { encodeLink } from "./link.js";

const NO_STYLE = {};

/** Arrows JSON that arrows.app opens and `fromArrows` reads back equal. Nodes without a position are laid out. */
export function toArrows(artefact: Artefact): string {
  return JSON.stringify(drawingOf(trusted(artefact)), null, 2);
}

/** A link that opens the artefact in arrows.app. The graph travels inside the link. */
export function toArrowsLink(artefact: Artefact): string {
  const source = trusted(artefact);
  return encodeLink(
    JSON.stringify({ graph: drawingOf(source), diagramName: source.title ?? "Untitled graph" }),
  );
}

function drawingOf(artefact: Artefact): object {
  const { uuid, title, description, baseLabel, style, metadata, appearance } = artefact;
  const graph = graphOf(artefact);
  const positions = layOut(graph);
  const ownBaseLabel: Record<string, number> = {};
  const withBaseLabel = memoise((labels: readonly string[]) =>
    baseLabel === null ? labels : [...labels.filter((label) => label !== baseLabel), baseLabel],
  );

  const nodes = Array.from(graph.nodes, (node, i) => {
    const labels = withBaseLabel(node.labels);
    if (baseLabel !== null && labels.length === node.labels.length) {
      ownBaseLabel[node.uuid] = node.labels.indexOf(baseLabel);
    }
    const drawn = {
      id: node.id,
      position: positions[i],
      caption: node.appearance?.caption ?? "",
      labels,
      properties: { ...node.properties, uuid: node.uuid },
      style: node.appearance?.style ?? NO_STYLE,
    };
    return withRest(drawn, node.appearance);
  });
  const relationships = Array.from(
    graph.relationships,
    ({ id, type, fromId, toId, properties, appearance }) =>
      withRest(
        {
          id,
          type: type === UNTYPED ? "" : type,
          fromId,
          toId,
          properties,
          style: appearance?.style ?? NO_STYLE,
        },
        appearance,
      ),
  );
  const own = {
    format: FORMAT,
    style: style ?? undefined,
    metadata,
    ownBaseLabel: isEmpty(ownBaseLabel) ? undefined : ownBaseLabel,
  };
  const header = { uuid, title, description, base_label: baseLabel, style: appearance?.style ?? NO_STYLE };
  return withRest({ ...header, nodes, relationships, artefact: own }, appearance);
}

/** Adds what else was drawn after the usual fields, which it cannot replace. */
function withRest(drawn: object, appearance: Appearance | undefined): object {
  return appearance ? { ...drawn, ...appearance.extra, caption: appearance.caption, ...drawn } : drawn;
}
