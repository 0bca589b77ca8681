import { seal } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import { headerFrom } from "../../../model/checks/details.js";
import { checkFields, FLAG, oneOf } from "../../../model/checks/rules.js";
import type { InvalidError, ParseError } from "../../../model/results/errors.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import { Warnings } from "../../../model/results/warnings.js";
import type { Artefact } from "../../../model/types.js";
import type { ImportOptions } from "../../import-options.js";
import { checkImportOptions, naming } from "../../import-options.js";
import { readJson } from "../../json.js";
import { isTextInput, readText } from "../../text.js";
import { decodeLink } from "../link.js";
import { isArtefactJson, readArtefactJson } from "./artefact-json.js";
import { withCaptionsAs } from "./captions.js";
import type { FileFacts } from "./read-drawing.js";
import { readDrawing } from "./read-drawing.js";
import { WARNING_TEXTS } from "./warnings.js";

/** The options of `fromArrows`. */
export interface ArrowsOptions extends ImportOptions {
  /**
   * By default, a caption is only part of a node's appearance. With `"name"` it also becomes the property `name` of a
   * node that has none, and with `"label"` it also becomes a label.
   */
  readonly captionAs?: "name" | "label";
  /**
   * Reads text such as `36`, `1.5` and `true` as a number or a boolean. Text that would lose something, such as `007`
   * or `1.10`, stays text.
   */
  readonly inferTypes?: boolean;
}

const RULES = {
  captionAs: oneOf(["name", "label"]),
  inferTypes: FLAG,
};

/**
 * Reads a drawing in the JSON format of arrows.app. The input may be text, bytes, a parsed object or a share link.
 * Broken JSON gives a `ParseError`, and JSON that is no valid drawing gives an `InvalidError`.
 *
 * @example
 * ```ts
 * import { fromArrows } from "artefact-graph";
 *
 * const json = '{ "nodes": [{ "id": "n0", "caption": "Ada" }], "relationships": [] }';
 * const people = fromArrows(json, { captionAs: "name" }).unwrap();
 * console.log(people.graph.nodes[0].properties.name); // => Ada
 * ```
 */
export function fromArrows(
  input: unknown,
  options: ArrowsOptions = {},
): Result<Artefact, InvalidError | ParseError> {
  return attempt(() => readArrows(input, options).artefact);
}

/** A drawing's artefact, with what else its file showed. */
export interface ReadDrawing extends FileFacts {
  readonly artefact: Artefact;
}

/** Reads as `fromArrows` does, but throws. `isPasted` says that any embedded details are another drawing's. */
export function readArrows(input: unknown, options: ArrowsOptions, isPasted = false): ReadDrawing {
  const { diagram, ...details } = checkImportOptions(options, Object.keys(RULES));
  const { captionAs } = checkFields(RULES, options);
  const text = isTextInput(input) ? readText(input, options) : undefined;
  const json = text === undefined ? undefined : (decodeLink(text) ?? text);
  const warnings = new Warnings(WARNING_TEXTS);

  const fromData = (data: unknown) =>
    checked((check) => {
      const { header, graph, facts } = isArtefactJson(data)
        ? readArtefactJson(data, json, warnings)
        : readDrawing(data, json, { ...options, isPasted }, check, warnings);
      // In the drawing form, a caption that differs from the name was warned of when its node was read.
      const captionWarnings = facts.form.kind === "drawing" ? undefined : warnings;
      const artefact = seal(
        headerFrom(details, header, naming(header.metadata.provenance, diagram)),
        captionAs ? withCaptionsAs(captionAs, graph, check, captionWarnings) : graph,
      );
      return { artefact, ...facts };
    });
  const read = json === undefined ? fromData(input) : readJson(json, "arrows", fromData);
  warnings.report(options);
  return read;
}
