import { simplePositions } from "../../../drawing/layout.js";
import { graphOf, hasTypes } from "../../../model/artefact.js";
import { warnOfUnknownOptions } from "../../../model/checks/options.js";
import { checkFields, oneOf } from "../../../model/checks/rules.js";
import { trusted } from "../../../model/checks/validate.js";
import { count } from "../../../model/results/messages.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../../model/results/wording.js";
import type { Artefact } from "../../../model/types.js";
import { isEmpty, isRecord } from "../../../model/values/properties.js";
import type { Form } from "../form.js";
import { DATA_FORM, DRAWING_FORM, FORMAT } from "../form.js";
import { encodeLink, UNTITLED } from "../link.js";
import { carriersAmong, ridingDetails } from "./details.js";
import type { Written } from "./items.js";
import { ItemWriter, withRest } from "./items.js";

/** Options of `toArrows`. */
export interface ToArrowsOptions extends WarningOptions {
  /** `"data"` (the default) shows uuids and keeps JSON's values. `"drawing"` is for editing in arrows.app. */
  readonly form?: "data" | "drawing";
}

/** Chromium's limit on the length of an address. */
export const LONGEST_LINK = 2 * 1024 * 1024;

const RULES = { form: oneOf(["data", "drawing"]) };

/** Arrows JSON that arrows.app opens and `fromArrows` reads back equal. Nodes without a position are laid out. */
export function toArrows(artefact: Artefact, options: ToArrowsOptions | undefined): string;
/** Arrows JSON in the data form. */
export function toArrows(artefact: Artefact): string;
export function toArrows(artefact: Artefact, given?: ToArrowsOptions): string {
  const source = trusted(artefact);
  const options = optionsIn(given);
  warnOfUnknownOptions(options, ["form"]);
  const form = checkFields(RULES, options).form === "drawing" ? DRAWING_FORM : DATA_FORM;
  return JSON.stringify(documentOf(source, form), null, 2);
}

/** A link that opens the artefact in arrows.app, with a warning if it is too long for a browser. */
export function toArrowsLink(artefact: Artefact, options: WarningOptions | undefined): string;
/** A link that opens the artefact in arrows.app, in the drawing form. The graph travels inside the link. */
export function toArrowsLink(artefact: Artefact): string;
export function toArrowsLink(artefact: Artefact, given?: WarningOptions): string {
  const source = trusted(artefact);
  const options = optionsIn(given);
  warnOfUnknownOptions(options, []);
  const graph = documentOf(source, DRAWING_FORM);
  const link = encodeLink(JSON.stringify({ graph, diagramName: source.title ?? UNTITLED }));
  if (link.length > LONGEST_LINK) {
    options.onWarning?.(
      withMessage(
        { code: "long_link" },
        worded`The link has ${count(link.length, "character")}, and Chromium opens at most ${count(LONGEST_LINK, "character")}. Write a file with ${hint('toArrows(artefact, { form: "drawing" })', "--to drawing")}, and import that into arrows.app.`,
      ),
    );
  }
  return link;
}

/** `artefacts.map(toArrows)` passes an index where the options go. */
function optionsIn<T extends object>(given: T | undefined): Partial<T> {
  return given === undefined || typeof given === "number" ? {} : given;
}

function documentOf(artefact: Artefact, form: Form): Written {
  const graph = graphOf(artefact);
  const positions = simplePositions(graph);
  const format = formatFor(artefact, form);
  const items = new ItemWriter(form, artefact.baseLabel, format > 1);
  const usual = { isStamped: true, nameMayBeCaption: true };
  const carrying = { ...usual, details: ridingDetails(artefact, form) };
  const carriers = form.kind === "drawing" ? carriersAmong(graph.nodes) : undefined;
  const nodes = Array.from(graph.nodes, (node, i) =>
    items.node(node, positions[i], carriers?.has(node.uuid) ? carrying : usual),
  );
  const relationships = Array.from(graph.relationships, (each) => items.relationship(each));
  return envelope(artefact, form, format, { nodes, relationships }, items.ownBaseLabel);
}

export function formatFor({ graph }: Artefact, form: Form): number {
  const isNewer =
    form.kind === "drawing" ||
    hasTypes(graph) ||
    graph.nodes.some((node) => isRecord(node.appearance?.extra?.position));
  return isNewer ? FORMAT : 1;
}

/** The top level of a file, around its lists. */
export function envelope(
  { uuid, title, description, baseLabel, style, metadata, appearance }: Artefact,
  form: Form,
  format: number,
  lists: Written,
  ownBaseLabel: Record<string, number>,
): Written {
  const others = appearance?.extra?.artefact;
  const own = {
    ...(isRecord(others) ? others : undefined),
    format,
    form: form.kind === "drawing" ? form.kind : undefined,
    style: style ?? undefined,
    metadata,
    ownBaseLabel: isEmpty(ownBaseLabel) ? undefined : ownBaseLabel,
  };
  const header = { uuid, title, description, base_label: baseLabel, style: appearance?.style ?? {} };
  return withRest({ ...header, ...lists, artefact: own }, appearance);
}
