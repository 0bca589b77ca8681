import { extname } from "node:path";
import { DIRECTIONS } from "../drawing/flowchart-look.js";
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

const UNWRITTEN_PICTURE = /^\.(?:a?png|jpe?g|gif|webp|avif|heic|bmp|ico|tiff?|pdf|e?ps|emf|wmf|svgz)$/i;

type Flags = { readonly [key in keyof typeof USES]?: unknown } & { readonly output?: string };

/** Warns of what the flags ask for and a format does not give. Scripts that 0.2.0 ran have these, so they cannot fail. */
export function warnOfUnusedFlags(flags: Flags, format: string): void {
  // To `query`, a direction may also be the way to follow relationships.
  const direction = DIRECTIONS.find((each) => [flags.direction].flat().includes(each));
  const given: Readonly<Record<string, unknown>> = { ...flags, direction };
  for (const [key, { flag, formats, words }] of Object.entries(USES))
    if (given[key] !== undefined && !formats.includes(format))
      say("warning", `${flag} is for ${words}, and does not apply to this output.`);

  const extension = extname(flags.output ?? "");
  if (UNWRITTEN_PICTURE.test(extension))
    say(
      "warning",
      `${flags.output}: this command cannot draw a ${extension} picture, so the file will hold ${format === "text" ? "plain text" : `the format "${format}"`}. For a picture, give -o name.svg.`,
    );
}
