import type { FlowDirection } from "../../drawing/flowchart-look.js";
import { DIRECTIONS, writtenDirection } from "../../drawing/flowchart-look.js";
import { oneOf } from "../../model/checks/rules.js";
import { InvalidError } from "../../model/results/errors.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { Artefact } from "../../model/types.js";

/** The choices of the option `layout`. */
export const LAYOUTS = ["auto", "layers", "network"] as const;

/** Options of `layOut`. */
export interface LayoutOptions extends WarningOptions {
  /** `"layers"` suits flows and dependencies, and `"network"` the rest. `"auto"`, the default, keeps the more legible. */
  readonly layout?: (typeof LAYOUTS)[number];
  /** Which way the layers run. Giving it asks for layers. */
  readonly direction?: FlowDirection;
}

/** The rules for `LayoutOptions`. */
export const LAYOUT_RULES = { layout: oneOf(LAYOUTS), direction: oneOf(DIRECTIONS) };

/** The direction that a flowchart was written with, unless a network is asked for. */
export function ownDirection(source: Artefact, layout: LayoutOptions["layout"]): FlowDirection | undefined {
  return layout === "network" ? undefined : writtenDirection(source);
}

/** Refuses `direction` or `groupBy` together with the layout "network", which has no direction and no frames. */
export function refuseBesideNetwork({ layout, direction }: LayoutOptions, groupBy?: string): void {
  const other = direction
    ? hint("direction", "--direction")
    : groupBy !== undefined && hint("groupBy", "--group-by");
  if (layout === "network" && other)
    throw new InvalidError([
      worded`${other}: needs layers, and the layout is "network"; leave one of them out`,
    ]);
}

/** Warns that a graph was too large for the layout that was asked for. */
export function warnOfPlainLayout({ onWarning }: WarningOptions): void {
  const cut = hint("filter or neighbourhood", "--around or --label");
  const message = worded`This graph is too large or tangled for the layout that was asked for, so it has a plainer one, with no direction or frames. Draw a part of it with ${cut}.`;
  onWarning?.(withMessage({ code: "plain_layout" }, message));
}
