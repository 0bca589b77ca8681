import * as z from "zod/mini";
import { layOut } from "../../drawing/layout.js";
import type { Header } from "../../model/artefact.js";
import { type CheckedGraph, graphOf, makeNode, seal } from "../../model/artefact.js";
import { type Checker, checked } from "../../model/checks/checker.js";
import { headerFrom } from "../../model/checks/details.js";
import { parseShape } from "../../model/checks/shape.js";
import { trusted } from "../../model/checks/validate.js";
import { identityOf, uuidFromName } from "../../model/identity.js";
import { checkMetadata } from "../../model/provenance.js";
import type { InvalidError, ParseError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import type { Warning, WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, Metadata } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { checkImportOptions, type ImportOptions, naming } from "../import-options.js";
import { type ArrowsDocument, openDocument, parseInput } from "./document.js";
import { drawingHash, identify } from "./identify.js";
import { readGraph } from "./read-graph.js";
import { Repairs } from "./repairs.js";

/** Options of `fromArrows`. */
export interface ArrowsOptions extends ImportOptions {
  /** Makes each caption knowledge too: the node's `name` where it has none, or one more label. */
  readonly captionAs?: "name" | "label";
}

const schema = z.object({ captionAs: z.optional(z.enum(["name", "label"])) });

/** Reads an arrows.app drawing from text, bytes or a parsed object: bare, wrapped, or as a share link. */
export function fromArrows(
  input: unknown,
  options: ArrowsOptions = {},
): Result<Artefact, InvalidError | ParseError> {
  return attempt(() => {
    const { diagram, ...details } = checkImportOptions(options);
    const { captionAs } = parseShape(schema, options);
    const warnings: Warning[] = [];
    const collect = { onWarning: (warning: Warning) => warnings.push(warning) };

    const artefact = checked((check) => {
      const data = parseInput(input, collect);
      const { header, graph } = isArtefactData(data) ? ownJson(data) : drawing(data, check, options, collect);
      return seal(
        headerFrom(details, header, naming(header.metadata.provenance, diagram)),
        captionAs ? withCaptionsAs(captionAs, graph, check) : graph,
      );
    });
    for (const warning of warnings) options.onWarning?.(warning);
    return artefact;
  });
}

function drawing(data: unknown, check: Checker, options: ArrowsOptions, collect: WarningOptions) {
  const { namespace, baseLabel } = options;
  const opened = openDocument(data);
  // arrows.app drops the key base_label but keeps the label on each node, so the option can restore it.
  const document = { ...opened, base_label: opened.base_label || baseLabel };
  const repairs = new Repairs(check);
  const header = readHeader(document, check, repairs);
  const drawn = readGraph(document, check, repairs);
  check.throwIfFailed();
  repairs.warnings.report(collect);

  let hash: string | undefined;
  const hashOnce = () => (hash ??= drawingHash(drawn));
  const graph = identify(drawn, () => namespace ?? hashOnce());
  const uuid =
    options.uuid ??
    identityOf(document.uuid) ??
    uuidFromName(
      JSON.stringify([hashOnce(), namespace, document.title, document.description, header.baseLabel]),
    );
  return { header: { ...header, uuid }, graph };
}

/** `JSON.stringify(artefact)` looks like a wrapped drawing, but read as one it would lose its uuids. */
function isArtefactData(data: unknown): boolean {
  return isRecord(data) && isRecord(data.graph) && isRecord(data.metadata) && "provenance" in data.metadata;
}

/** As in a drawing, a node without a position gets one. */
function ownJson(data: unknown): { header: Header; graph: CheckedGraph } {
  const header = trusted(data);
  const graph = graphOf(header);
  const positions = layOut(graph);
  const nodes = graph.nodes.map((node, i) =>
    Object.freeze({ ...node, position: Object.freeze(positions[i]) }),
  );
  return { header, graph: { ...graph, nodes } };
}

function readHeader(document: ArrowsDocument, check: Checker, repairs: Repairs) {
  const text = (value: string | null | undefined, field: string) => value && check.text(value, field);
  const { artefact: own, uuid, style } = document;
  const diagram = text(document.diagramName, "diagramName") ?? undefined;
  let metadata: Metadata =
    own?.metadata === undefined
      ? { provenance: naming({ source: "arrows_json" }, diagram) }
      : checkMetadata(check, own.metadata, "artefact.metadata");
  if (
    uuid !== undefined &&
    uuid !== null &&
    (typeof uuid !== "string" || identityOf(uuid) !== uuid.toLowerCase())
  ) {
    repairs.warnings.add("source_uuid", "uuid (now in the metadata)");
    metadata = { ...metadata, sourceUuid: check.json(uuid, "uuid") } as Metadata;
  }
  // Only drawings from elsewhere take their title from the wrapper: ours say when they have none.
  const title = own || document.title ? text(document.title, "title") : (diagram ?? document.title);
  const theme = typeof style === "string" ? style : undefined;
  return {
    title,
    description: text(document.description, "description"),
    baseLabel: document.base_label ? repairs.name(document.base_label, "base_label") : null,
    style: text(own?.style ?? theme, "style"),
    metadata,
    appearance: check.appearanceFrom(document.caption, theme === undefined ? style : null, document.extra),
  };
}

function withCaptionsAs(role: "name" | "label", graph: CheckedGraph, check: Checker): CheckedGraph {
  const nodes = graph.nodes.map((node, i) => {
    const { id, uuid, labels, properties, position, appearance } = node;
    const caption = appearance?.caption;
    if (caption === undefined || (role === "name" && Object.hasOwn(properties, "name"))) return node;
    check.enter("nodes", i);
    return role === "name"
      ? makeNode(id, uuid, labels, Object.freeze({ name: caption, ...properties }), position, appearance)
      : makeNode(id, uuid, check.labels([...labels, caption]), properties, position, appearance);
  });
  return { ...graph, nodes };
}
