import page from "virtual:viewer-page";
import { warnOfUnknownOptions } from "../model/checks/options.js";
import { checkFields, oneOf } from "../model/checks/rules.js";
import { trusted } from "../model/checks/validate.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { Artefact } from "../model/types.js";
import { withoutMemory } from "../operations/compare/import/memory.js";
import { escapeHtml, escapeJson } from "./escape.js";

/** Options of `toHtml`. */
export interface HtmlOptions extends WarningOptions {
  /** By default the artefact's `style` where that names a theme, else `"arrows_default"`. */
  readonly theme?: "arrows_default" | "sand_talk";
}

const RULES = { theme: oneOf(["arrows_default", "sand_talk"]) };

/** One self-contained page on which to explore an artefact. It works from `file://`, and makes no request. */
export function toHtml(artefact: Artefact, options: HtmlOptions = {}): string {
  const source = trusted(artefact);
  warnOfUnknownOptions(options, ["theme"]);
  const { theme = source.style === "sand_talk" ? "sand_talk" : "arrows_default" } = checkFields(
    RULES,
    options,
  );
  const slots: Record<string, string> = {
    theme,
    title: escapeHtml(source.title || "Untitled artefact"),
    artefact: escapeJson(withoutMemory(source)),
  };
  // One pass, so that users' text is never searched for slots.
  return page.replace(/"@@artefact@@"|@@(theme|title)@@/g, (_, slot: string = "artefact") => slots[slot]);
}
