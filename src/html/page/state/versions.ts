import { computed, signal } from "@preact/signals";
import { requireArtefact } from "../../../model/checks/validate.js";
import { type Mark, overlay } from "../../overlay.js";
import type { ViewerData } from "../../viewer-data.js";

export const VERSION_NAMES = ["Before", "Changes", "After"] as const;
const NO_MARKS: ReadonlyMap<string, Mark> = new Map();

/** What the viewer shows: its one artefact, or one of the three views of a comparison. */
export function versionsOf(data: ViewerData) {
  const after = requireArtefact(data.artefact);
  const before = data.earlier ? requireArtefact(data.earlier) : after;
  const changes = data.earlier && overlay(before, after);
  const all = { Before: before, Changes: changes?.artefact ?? after, After: after };
  const chosen = signal<(typeof VERSION_NAMES)[number]>("Changes");
  return {
    chosen,
    summary: changes?.summary,
    artefact: computed(() => all[chosen.value]),
    marks: computed(() => (chosen.value === "Changes" && changes?.marks) || NO_MARKS),
    /** The overlay is no graph that anyone has, so it is never exported. */
    exported: computed(() => (chosen.value === "Before" ? before : after)),
  };
}
