import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Command, CommanderError, type Option } from "commander";
import { describeGraph } from "../../drawing/describe.js";
import { spokenNames } from "../../drawing/pictured-names.js";
import type { MermaidOptions } from "../../formats/mermaid/options.js";
import { toMermaid } from "../../formats/mermaid/write/write.js";
import type { RenderSvgOptions } from "../../formats/svg/render.js";
import type { Drawn } from "../../markdown/redraw.js";
import { graphOf } from "../../model/artefact.js";
import { shorten } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { withFlags } from "../flag-groups.js";
import { type DiagramFlags, diagramFlagsOf, type SourceFlags, svgOptionsOf } from "../flags.js";
import { Located, say, warningsFor } from "../terminal/report.js";
import { unmetFlag } from "../unused-flags.js";
import { assemble } from "./assemble.js";

/** What a marker asks for: what goes in the page, and with `svg=` the file that it links to. */
interface Outcome {
  readonly drawn: Drawn;
  readonly picture?: MarkedPicture;
}

/** The file that a marker with `svg=` keeps current. */
export interface MarkedPicture {
  readonly path: string;
  readonly svg: string;
  /** The picture without Graphviz, as 0.2.0 drew it, unless the marker asks for more than that can show. */
  readonly plain: () => Promise<string | undefined>;
}

type MarkerFlags = SourceFlags & DiagramFlags & { readonly svg?: string };

const LONGEST_ALTERNATIVE = 300;

/** Draws what a marker asks for. `onSource` is told of each file that the marker names, even a missing one. */
export async function drawMarker(
  words: readonly string[],
  folder: string,
  place: string,
  onSource?: (path: string) => void,
): Promise<Outcome> {
  const { sources, flags } = parseMarker(words);
  if (sources.length === 0) throw new Error("the marker names no source file");
  for (const source of sources) onSource?.(resolve(folder, source));
  const stray = sources.find((word) => /^[\w-]+$/.test(word) && !existsSync(resolve(folder, word)));
  if (stray) throw new Located(stray, "is neither a file nor an option of a marker");
  // Markers that 0.2.0 accepted may have `lossless` beside `svg=`, so that is only warned of.
  const unmet = unmetFlag({ ...flags, lossless: false }, flags.svg === undefined ? "mermaid" : "svg");
  if (unmet) throw new Error(`${unmet}; add svg=<path>`);

  const paths = sources.map((source) => confinedPath(folder, source));
  const read = (keepLook?: boolean) => assemble(paths, { ...flags, keepLook, askedAt: place }, "combine");
  const options = { ...diagramFlagsOf(flags), ...warningsFor(place) };
  if (flags.svg === undefined) return diagram(await read(), options);
  if (flags.lossless) say("warning", `${place}: ${unmetFlag(flags, "svg")}`);
  return picture(read, svgOptionsOf({ ...flags, ...options }), folder, flags.svg);
}

/** A marker's options go through the same parser as the command line's. */
function parseMarker(words: readonly string[]): { sources: string[]; flags: MarkerFlags } {
  const marker = withFlags(
    new Command(),
    "reading",
    "details",
    "matching",
    "joining",
    "placing",
    "cutting",
    "mermaid",
    "pictures",
  )
    .option("--svg <path>")
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .argument("[sources...]")
    // The flags' own checks run only before an action.
    .action(() => {});
  try {
    marker.parse(asArguments(words, marker), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new Error(error.message.replace(/^error: /, "").replace("\n", " "));
  }
  return { sources: marker.args, flags: marker.opts<MarkerFlags>() };
}

async function diagram(artefact: Artefact, options: MermaidOptions): Promise<Outcome> {
  const mermaid = toMermaid(artefact, options);
  (await import("../../formats/svg/legibility.js")).warnOfWideFlowchart(artefact, mermaid, options);
  return { drawn: { mermaid } };
}

async function picture(
  read: (keepLook?: boolean) => Promise<Artefact>,
  options: RenderSvgOptions,
  folder: string,
  image: string,
): Promise<Outcome> {
  const artefact = await read(true);
  if (!/\.svg$/i.test(image)) throw new Located(image, "a picture's name must end in .svg");
  const path = confinedPath(folder, image, true);
  const { renderSvg, toSvg } = await import("../../formats/svg/index.js");
  const graph = graphOf(artefact);
  const said = artefact.description || describeGraph(graph, spokenNames(graph.nodes));
  const alternative = shorten(artefact.title ? `${artefact.title}: ${said}` : said, LONGEST_ALTERNATIVE);
  const { properties, onWarning: _, ...more } = options;
  const plain = async () =>
    Object.values(more).some(Boolean) ? undefined : `${toSvg(await read(), { properties })}\n`;
  return {
    drawn: { image, alternative },
    picture: { path, svg: `${await renderSvg(artefact, options)}\n`, plain },
  };
}

/** Spells a marker's words as a command line: `key=value` and a flag's bare name become flags, and the rest are paths. */
function asArguments(words: readonly string[], marker: Command): string[] {
  const optionNamed = (name: string) =>
    marker.options.find((each) => each.name() === name || each.attributeName() === name);
  const takesValue = (word: string | undefined) =>
    word?.startsWith("--") && optionNamed(word.slice(2))?.required;
  return words.flatMap((word, i) => {
    if (takesValue(words[i - 1])) return word;
    const [, key, value] = /^(?:--)?([a-z][a-zA-Z-]*)(?:=(.*))?$/s.exec(word) ?? [];
    const option = optionNamed(key);
    if (value === undefined && (!option || word.startsWith("--"))) return word;
    // The parser reports an unknown key, and suggests one that is like it.
    return option ? asFlag(option, value) : `--${key}`;
  });
}

/** `lossless=true` is the bare flag, and `lossless=false` is none. */
function asFlag(option: Option, value: string | undefined): string[] {
  const flag = `--${option.name()}`;
  if (option.isBoolean() && value === "true") return [flag];
  if (option.isBoolean() && value === "false") return [];
  const given = value ?? (option.presetArg as string | undefined);
  return [given === undefined ? flag : `${flag}=${given}`];
}

/** A file's path from the working directory. It is refused if it lies outside that, also after links are followed. */
function confinedPath(folder: string, source: string, mayBeNew = false): string {
  const path = relative(".", resolve(folder, source));
  try {
    let existing = path || ".";
    while (mayBeNew && !lstatSync(existing, { throwIfNoEntry: false })) existing = dirname(existing);
    const real = relative(realpathSync("."), realpathSync(existing));
    if (real.split(sep)[0] === ".." || isAbsolute(real))
      throw new Error(`lies outside the working directory; run "artefact docs" from a folder that holds it`);
    if (existing === (path || ".") && !statSync(real || ".").isFile()) throw new Error("is not a file");
  } catch (error) {
    throw new Located(source, error);
  }
  return path === "-" ? "./-" : path;
}
