import { simplePositions } from "../../../drawing/layout.js";
import { graphOf } from "../../../model/artefact.js";
import { warnOfUnknownOptions } from "../../../model/checks/options.js";
import { checkFields, oneOf } from "../../../model/checks/rules.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { count } from "../../../model/results/messages.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../../model/results/wording.js";
import type { Artefact } from "../../../model/types.js";
import type { Form } from "../form.js";
import { DATA_FORM, DRAWING_FORM } from "../form.js";
import { encodeLink, UNTITLED } from "../link.js";
import { chooseDetailsNodes, detailsToEmbed } from "./details.js";
import type { OutputObject } from "./items.js";
import { ItemWriter } from "./items.js";
import { formatFor, topLevel } from "./top-level.js";

/** The options of `toArrows`. */
export interface ToArrowsOptions extends WarningOptions {
  /**
   * `"data"`, the default, is for programs: uuids are properties, and values are JSON values. `"drawing"` is for people
   * to edit: names are captions, and uuids, details and kinds of value are hidden where arrows.app keeps them.
   */
  readonly form?: "data" | "drawing";
}

/** Chromium's limit on the length of an address. */
export const LONGEST_LINK = 2 * 1024 * 1024;

const RULES = { form: oneOf(["data", "drawing"]) };

/**
 * Writes an artefact as JSON that arrows.app opens, and that `fromArrows` reads back as an equal artefact. A node that
 * has no position is given one, because the app needs it.
 *
 * @example
 * ```ts
 * import { createArtefact, toArrows } from "artefact-graph";
 *
 * const people = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
 * const json = toArrows(people, { form: "drawing" });
 * console.log(JSON.parse(json).nodes[0].caption); // => Ada
 * ```
 */
export function toArrows(artefact: Artefact, options: ToArrowsOptions | undefined): string;
/** Writes an artefact as Arrows JSON in the data form. */
export function toArrows(artefact: Artefact): string;
export function toArrows(artefact: Artefact, given?: ToArrowsOptions): string {
  const source = requireArtefact(artefact);
  const options = optionsIn(given);
  warnOfUnknownOptions(options, ["form"]);
  const form = checkFields(RULES, options).form === "drawing" ? DRAWING_FORM : DATA_FORM;
  return JSON.stringify(documentOf(source, form), null, 2);
}

/**
 * Makes a link that opens the artefact in arrows.app. The whole graph is inside the link, in the drawing form. A link
 * that is too long for a browser gives the warning `long_link`.
 *
 * @example
 * ```ts
 * import { createArtefact, toArrowsLink } from "artefact-graph";
 *
 * const people = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
 * const link = toArrowsLink(people, { onWarning: console.warn });
 * console.log(new URL(link).host); // => arrows.app
 * ```
 */
export function toArrowsLink(artefact: Artefact, options: WarningOptions | undefined): string;
/** Makes a link that opens the artefact in arrows.app. The whole graph is inside the link, in the drawing form. */
export function toArrowsLink(artefact: Artefact): string;
export function toArrowsLink(artefact: Artefact, given?: WarningOptions): string {
  const source = requireArtefact(artefact);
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

function documentOf(artefact: Artefact, form: Form): OutputObject {
  const graph = graphOf(artefact);
  const positions = simplePositions(graph);
  const format = formatFor(artefact, form);
  const items = new ItemWriter(form, artefact.baseLabel, format > 1);
  const usual = { isStamped: true, nameMayBeCaption: true };
  const withDetails = { ...usual, details: detailsToEmbed(artefact, form) };
  const detailsNodes = form.kind === "drawing" ? chooseDetailsNodes(graph.nodes) : undefined;
  const nodes = Array.from(graph.nodes, (node, i) =>
    items.node(node, positions[i], detailsNodes?.has(node.uuid) ? withDetails : usual),
  );
  const relationships = Array.from(graph.relationships, (each) => items.relationship(each));
  return topLevel(artefact, form, format, { nodes, relationships }, items.ownBaseLabel);
}
