import { seal } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import { type HeaderDefaults, headerFrom } from "../../../model/checks/details.js";
import { checkFields, FLAG } from "../../../model/checks/rules.js";
import { checkInlineGraph } from "../../../model/checks/spec.js";
import { fingerprint, uuidFromName, uuidInNamespace } from "../../../model/identity.js";
import type { InvalidError, ParseError } from "../../../model/results/errors.js";
import { attempt, type Result } from "../../../model/results/result.js";
import { Warnings } from "../../../model/results/warnings.js";
import type { Artefact } from "../../../model/types.js";
import { checkImportOptions, type ImportOptions, naming } from "../../import-options.js";
import { readWellFormed, type TextInput } from "../../text.js";
import { parseFlowchart } from "../parse/parser.js";
import { FlowchartLook } from "./keep-look.js";
import { readLossless } from "./lossless.js";
import { type Picture, pictureOf, WARNING_TEXTS } from "./picture.js";

/** The options of `fromMermaid`. */
export interface FromMermaidOptions extends ImportOptions {
  /**
   * Keeps the flowchart's ids, shapes, line styles, direction, subgraphs and classes as `appearance`. `toMermaid` draws
   * them again if it is given `tidy`.
   */
  readonly keepLook?: boolean;
}

const RULES = { keepLook: FLAG };
const STYLING_STATEMENTS = [":::", "style", "classDef", "class", "linkStyle"];

/**
 * Reads a Mermaid flowchart. A node's text becomes its `name`, and a link's text becomes its type. A flowchart that was
 * written with `lossless: true` gives back the artefact that it was made from. Text that is not a flowchart gives a
 * `ParseError`, with the line and column.
 *
 * @example
 * ```ts
 * import { fromMermaid } from "artefact-graph";
 *
 * const { graph } = fromMermaid("graph LR; Ada -->|KNOWS| Bo").unwrap();
 * console.log(graph.nodes[0].properties.name, graph.relationships[0].type); // => Ada KNOWS
 * ```
 */
export function fromMermaid(
  input: TextInput,
  options: FromMermaidOptions = {},
): Result<Artefact, InvalidError | ParseError> {
  return attempt(() => {
    const { diagram, namespace, ...details } = checkImportOptions(options, ["keepLook"]);
    const { keepLook } = checkFields(RULES, options);
    const text = readWellFormed(input, "mermaid", options);
    const chart = parseFlowchart(text);
    const warnings = new Warnings(WARNING_TEXTS);
    const isLossless = chart.comments.length > 0;
    const picture = pictureOf(chart, warnings, keepLook || (isLossless && chart.isTidy));
    const { header, graph } = isLossless
      ? readLossless(chart, picture, namespace, warnings)
      : readPlain(picture, namespace, keepLook ? new FlowchartLook(chart) : undefined);
    if (keepLook || chart.isTidy) for (const kept of STYLING_STATEMENTS) chart.ignored.delete(kept);
    if (!isLossless) for (const ignored of chart.ignored) warnings.add("styling_ignored", ignored);
    warnings.report(options);
    return seal(headerFrom(details, header, naming(header.metadata.provenance, diagram)), graph);
  });
}

/** A flowchart without lossless comments. Its uuids are derived from its ids. */
function readPlain(
  { title, description, nodes, links }: Picture,
  namespace: string | undefined,
  look: FlowchartLook | undefined,
) {
  // Stored uuids depend on every detail of this hash.
  const hash = fingerprint([
    nodes.map(({ key, labels, properties: { name, group, url, description } }) => [
      key,
      labels,
      name,
      group,
      url,
      description,
    ]),
    links.map(({ from, type, to }) => [from, type, to]),
  ]);
  const keyed = nodes.map(({ key, labels, properties }) => ({
    key,
    place: key,
    spec: { uuid: uuidInNamespace(namespace ?? hash, key), labels, properties, appearance: look?.node(key) },
  }));
  return checked((check) => {
    const header = {
      uuid: uuidFromName(JSON.stringify([hash, namespace, title, description])),
      title: title && check.text(title, "title"),
      description,
      appearance: check.appearance(look?.whole()),
      metadata: { provenance: { source: "mermaid" } },
    } satisfies HeaderDefaults;
    const relationships = links.map(({ edge, ...link }) => ({ ...link, appearance: look?.link(edge) }));
    const graph = checkInlineGraph(check, keyed, relationships);
    const derived =
      namespace === undefined ? new Map(keyed.map(({ key, spec }) => [spec.uuid, key])) : undefined;
    return { header, graph: { ...graph, topology: { ...graph.topology, derived } } };
  });
}
