import page from "virtual:viewer-page";
import { warnOfUnknownOptions } from "../model/checks/options.js";
import { checkFields, oneOf } from "../model/checks/rules.js";
import { requireArtefact } from "../model/checks/validate.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { Artefact } from "../model/types.js";
import { withoutMemory } from "../operations/compare/import/memory.js";
import { fillPage } from "./fill-page.js";
import type { ViewerData } from "./viewer-data.js";

/** Options of `toHtml`. */
export interface HtmlOptions extends WarningOptions {
  /** By default the artefact's `style` where that names a theme, else `"arrows_default"`. */
  readonly theme?: "arrows_default" | "sand_talk";
}

const RULES = { theme: oneOf(["arrows_default", "sand_talk"]) };

/**
 * Writes one self-contained HTML page on which to explore an artefact. It works from `file://`, and makes no request.
 *
 * @example
 * ```ts
 * import { createArtefact } from "artefact-graph";
 * import { toHtml } from "artefact-graph/html";
 *
 * const team = createArtefact({ title: "Our team", nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
 * const page = toHtml(team); // save it as team.html
 * console.log(page.includes("<title>Our team</title>")); // => true
 * ```
 */
export function toHtml(artefact: Artefact, options: HtmlOptions = {}): string {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, ["theme"]);
  return viewerPage({ artefact: source, name: "Untitled artefact" }, checkFields(RULES, options).theme);
}

export function viewerPage({ artefact, name, earlier }: ViewerData, theme?: HtmlOptions["theme"]): string {
  return fillPage(page, {
    theme: theme ?? (artefact.style === "sand_talk" ? "sand_talk" : "arrows_default"),
    title: artefact.title || name,
    data: { artefact: withoutMemory(artefact), name, earlier: earlier && withoutMemory(earlier) },
  });
}
