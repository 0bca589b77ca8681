import { DIRECTIONS } from "../drawing/flowchart-look.js";
import type { DiagramFlags } from "./flags.js";
import { say } from "./terminal/report.js";

const DIAGRAMS = { formats: ["mermaid", "svg"], words: "Mermaid and SVG" };
const LAID_OUT = ["drawing", "arrows-link", "html"];

/** Each flag for diagrams, with the formats that use it. */
const USES = {
  direction: {
    flag: "--direction",
    formats: [...DIAGRAMS.formats, ...LAID_OUT],
    words: "Mermaid, SVG, HTML, --to drawing and --to arrows-link",
  },
  // An Arrows file keeps a flowchart's look, for a later diagram.
  tidy: { ...DIAGRAMS, flag: "--tidy", formats: [...DIAGRAMS.formats, ...LAID_OUT, "arrows"] },
  properties: { ...DIAGRAMS, flag: "--properties" },
  shape: { ...DIAGRAMS, flag: "--shape" },
  colours: { ...DIAGRAMS, flag: "--colours" },
  groupBy: { ...DIAGRAMS, flag: "--group-by" },
  describe: { ...DIAGRAMS, flag: "--describe" },
  // SVG refuses it.
  lossless: { ...DIAGRAMS, flag: "--lossless", words: "Mermaid" },
};

/** Warns of each flag that a format does not use. Gives the reason to refuse the flags, if there is one. */
export function unmetFlag(flags: DiagramFlags, format: string): string | undefined {
  warnOfUnusedFlags(flags, format);
  const { layout, theme, lossless } = flags;
  if (format === "svg") return lossless ? "--lossless is for Mermaid; an SVG cannot be read back" : undefined;
  if (theme) return "--theme is for SVG";
  return layout && !LAID_OUT.includes(format)
    ? "--layout is for SVG, HTML, --to drawing and --to arrows-link"
    : undefined;
}

/** These are warnings and not errors, since 0.2.0 accepted them and users' scripts must keep working. */
function warnOfUnusedFlags(flags: DiagramFlags, format: string): void {
  // To `query`, a direction may also be the way to follow relationships.
  const direction = DIRECTIONS.find((each) => [flags.direction].flat().includes(each));
  const given: Readonly<Record<string, unknown>> = { ...flags, direction };
  for (const [key, { flag, formats, words }] of Object.entries(USES))
    if (given[key] !== undefined && !formats.includes(format))
      say("warning", `${flag} is for ${words}, and does not apply to this output.`);
}
