import { simplePositions } from "../../../drawing/layout.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, hasTypes, makeNode, seal } from "../../../model/artefact.js";
import { type Checker, checked } from "../../../model/checks/checker.js";
import { headerFrom } from "../../../model/checks/details.js";
import { checkFields, FLAG, oneOf } from "../../../model/checks/rules.js";
import { trusted } from "../../../model/checks/validate.js";
import { identityOf, uuidFromName } from "../../../model/identity.js";
import type { InvalidError, ParseError } from "../../../model/results/errors.js";
import { quote } from "../../../model/results/messages.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import { Warnings } from "../../../model/results/warnings.js";
import type { Artefact } from "../../../model/types.js";
import { isRecord, valueText } from "../../../model/values/properties.js";
import type { ImportOptions } from "../../import-options.js";
import { checkImportOptions, naming } from "../../import-options.js";
import { readJson } from "../../json.js";
import { restoreNumbers } from "../../json-numbers.js";
import { isTextInput, readText } from "../../text.js";
import type { Form } from "../form.js";
import { DATA_FORM } from "../form.js";
import { decodeLink } from "../link.js";
import { findBlankNodes, isOnNewCanvas } from "./blank-nodes.js";
import { openDocument } from "./document.js";
import type { DetailsPlace } from "./header.js";
import { readHeader, surveyForm, withRidden } from "./header.js";
import { drawingHash, identify } from "./identify.js";
import { refuseLookAlike } from "./look-alikes.js";
import { explainLooseEnds } from "./loose-ends.js";
import { readGraph } from "./read-graph.js";
import type { ArrowsWarnings } from "./repairs.js";
import { CAUSES, Repairs } from "./repairs.js";

/** Options of `fromArrows`. */
export interface ArrowsOptions extends ImportOptions {
  /** Makes each caption knowledge too: the node's `name` where it has none, or one more label. */
  readonly captionAs?: "name" | "label";
  /** Reads text such as `36`, `1.5` and `true` as that value, where nothing is lost by it (not `007` or `1.10`). */
  readonly inferTypes?: boolean;
}

const RULES = {
  captionAs: oneOf(["name", "label"]),
  inferTypes: FLAG,
};

/** Reads an arrows.app drawing, in either form, from text, bytes or a parsed object: bare, wrapped, or as a share link. */
export function fromArrows(
  input: unknown,
  options: ArrowsOptions = {},
): Result<Artefact, InvalidError | ParseError> {
  return attempt(() => readArrows(input, options).artefact);
}

/** A drawing, with what its file showed of where it has been. */
export interface ReadDrawing {
  readonly artefact: Artefact;
  readonly form: Form;
  readonly details: DetailsPlace;
  /** Whether the file has the history that it was written with. arrows.app drops that, so it has not saved this file. */
  readonly hasHistory: boolean;
  /** Whether it says that people have worked in it since it was written. */
  readonly isEdited: boolean;
  /** How many blank nodes of the app were left out. */
  readonly blankNodes: number;
}

/** With `isPasted`, the details that nodes carry are known to be another drawing's. */
export function readArrows(input: unknown, options: ArrowsOptions, isPasted = false): ReadDrawing {
  const { diagram, ...details } = checkImportOptions(options, Object.keys(RULES));
  const { captionAs } = checkFields(RULES, options);
  const text = isTextInput(input) ? readText(input, options) : undefined;
  const json = text === undefined ? undefined : (decodeLink(text) ?? text);
  const warnings = new Warnings(CAUSES);

  const fromData = (data: unknown) =>
    checked((check) => {
      const { header, graph, ...file } = isArtefactData(data)
        ? ownJson(data, json, warnings)
        : drawing(data, json, { ...options, isPasted }, check, warnings);
      const artefact = seal(
        headerFrom(details, header, naming(header.metadata.provenance, diagram)),
        captionAs
          ? withCaptionsAs(captionAs, graph, check, file.form.kind === "drawing" ? undefined : warnings)
          : graph,
      );
      return { artefact, ...file };
    });
  const read = json === undefined ? fromData(input) : readJson(json, "arrows", fromData);
  warnings.report(options);
  return read;
}

function drawing(
  data: unknown,
  json: string | undefined,
  options: ArrowsOptions & { readonly isPasted: boolean },
  check: Checker,
  warnings: ArrowsWarnings,
) {
  const { namespace, inferTypes } = options;
  const opened = openDocument(data);
  const own = opened.artefact;
  const hasSpellings =
    json !== undefined &&
    restoreNumbers(json, data, own?.format === 1, (loss, path) => warnings.add(loss, path));
  if (!own) refuseLookAlike(opened, warnings);
  const { form, ridden, details } = surveyForm(opened, warnings, options.isPasted);
  const whole = ridden ? withRidden(opened, ridden, check) : opened;
  // arrows.app drops the key base_label but keeps the label on each node, so the option can restore it.
  const document = { ...whole, base_label: whole.base_label || options.baseLabel };
  const isStrict = own !== undefined && form.kind === "data";
  const repairs = new Repairs(check, warnings, {
    inferTypes,
    isStrict,
    isRounded: json === undefined && !own,
  });
  const header = readHeader(document, ridden, check, repairs);
  const blanks = form.kind === "drawing" ? findBlankNodes(document) : [];
  for (const at of blanks) warnings.add("blank_node", `nodes[${at}]`);
  const reading = {
    skipped: new Set(blanks),
    document,
    form,
    baseLabel: document.base_label,
    takesTypes: own?.format !== 1,
    isLiteral: json !== undefined && form.kind !== "drawing" && !inferTypes,
  };
  const drawn = readGraph(reading, check, repairs);
  if (check.reasons.length > 0) throw explainLooseEnds(check.reasons, document, json);
  check.throwIfFailed();

  // Users have stored uuids that derive from the values as JSON.parse gives them, and from all blank nodes but the
  // canvas's own. So neither knowing their types nor leaving those nodes out changes an identity.
  const hashed = blanks.filter((at) => at > 0 || !isOnNewCanvas(document.nodes[0]));
  const untyped = () => {
    const plain = {
      ...reading,
      takesTypes: false,
      skipped: new Set(hashed.length < blanks.length ? [0] : []),
      document: hasSpellings ? openDocument(JSON.parse(json)) : document,
    };
    return readGraph(plain, check, new Repairs(check, new Warnings(CAUSES), {}));
  };
  let hash: string | undefined;
  const hashOnce = () =>
    (hash ??= drawingHash(
      hasSpellings || inferTypes || hashed.length > 0 || hasTypes(drawn) ? untyped() : drawn,
    ));
  const graph = identify(drawn, namespace, hashOnce);
  const uuid =
    options.uuid ??
    identityOf(document.uuid) ??
    uuidFromName(
      JSON.stringify([hashOnce(), namespace, document.title, document.description, header.baseLabel]),
    );
  return {
    header: { ...header, uuid },
    graph,
    form,
    details,
    hasHistory: own?.metadata !== undefined,
    isEdited: Boolean(own?.edited),
    blankNodes: blanks.length,
  };
}

/** `JSON.stringify(artefact)` looks like a wrapped drawing, but read as one it would lose its uuids. */
export function isArtefactData(data: unknown): boolean {
  return isRecord(data) && isRecord(data.graph) && isRecord(data.metadata) && "provenance" in data.metadata;
}

/** As in a drawing, a node without a position gets one. */
function ownJson(data: unknown, json: string | undefined, warnings: ArrowsWarnings) {
  if (json !== undefined) restoreNumbers(json, data, true, (loss, path) => warnings.add(loss, path));
  const header = trusted(data);
  const graph = graphOf(header);
  const positions = simplePositions(graph);
  const nodes = graph.nodes.map((node, i) =>
    Object.freeze({ ...node, position: Object.freeze(positions[i]) }),
  );
  return {
    header,
    graph: { ...graph, nodes },
    form: DATA_FORM,
    details: "written" as const,
    hasHistory: true,
    isEdited: false,
    blankNodes: 0,
  };
}

function withCaptionsAs(
  role: "name" | "label",
  graph: CheckedGraph,
  check: Checker,
  warnings: ArrowsWarnings | undefined,
): CheckedGraph {
  const nodes = graph.nodes.map((node, i) => {
    const { id, uuid, labels, properties, types, position, appearance } = node;
    const caption = appearance?.caption;
    if (caption === undefined) return node;
    check.enter("nodes", i);
    if (role === "label")
      return makeNode(id, uuid, check.labels([...labels, caption]), node, position, appearance);
    if (!Object.hasOwn(properties, "name")) {
      const values = { properties: Object.freeze({ name: caption, ...properties }), types };
      return makeNode(id, uuid, labels, values, position, appearance);
    }
    const name = valueText(properties.name);
    if (name !== caption) warnings?.add("caption_differs", `${quote(caption)} is named ${quote(name)}`);
    return node;
  });
  return { ...graph, nodes };
}
