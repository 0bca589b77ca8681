import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import { NAME_SIZE } from "./scene.js";

/** The width of the text on a usual page, and the smallest names that can be read there, in pixels. */
const COLUMN = 800;
const SMALLEST_NAME = 8;

/** Warns of a picture so wide that a page would shrink its names past reading. */
export function warnOfSmallNames(width: number, { onWarning }: WarningOptions): void {
  const size = (NAME_SIZE * COLUMN) / width;
  if (size >= SMALLEST_NAME) return;
  const advice = hint("neighbourhood, or its model with summarise", "--around, or its model with --summary");
  const message = worded`In a column of ${COLUMN} pixels, this diagram's names would be about ${Math.max(1, Math.floor(size))} pixels high. Draw a part of it with ${advice}.`;
  onWarning?.(withMessage({ code: "small_names" }, message));
}
