import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Command, CommanderError } from "commander";
import { describeGraph } from "../../drawing/describe.js";
import { spokenNames } from "../../drawing/pictured-names.js";
import type { MermaidOptions } from "../../formats/mermaid/options.js";
import { toMermaid } from "../../formats/mermaid/write/write.js";
import type { RenderSvgOptions } from "../../formats/svg/render.js";
import type { Drawn } from "../../markdown/redraw.js";
import { graphOf } from "../../model/artefact.js";
import { shorten } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import {
  type DiagramFlags,
  diagramFlagsOf,
  type SourceFlags,
  svgOptionsOf,
  unmetFlag,
  withFlags,
} from "../flags.js";
import { Located, say, warningsFor } from "../terminal/report.js";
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

/** Draws what a marker asks for. Its options go through the same parser as the command line's. */
export async function drawMarker(
  words: readonly string[],
  folder: string,
  place: string,
  onSource?: (path: string) => void,
): Promise<Outcome> {
  let outcome: Outcome | undefined;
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
    .action(async (sources: string[], flags: MarkerFlags) => {
      if (sources.length === 0) throw new Error("the marker names no source file");
      for (const source of sources) onSource?.(resolve(folder, source));
      const stray = sources.find((word) => /^[\w-]+$/.test(word) && !existsSync(resolve(folder, word)));
      if (stray) throw new Located(stray, "is neither a file nor an option of a marker");
      // Released markers may have `lossless` beside `svg=`, so that is only warned of.
      const unmet = unmetFlag({ ...flags, lossless: false }, flags.svg === undefined ? "mermaid" : "svg");
      if (unmet) throw new Error(`${unmet}; add svg=<path>`);
      const paths = sources.map((source) => confined(folder, source));
      const read = (keepLook?: boolean) => assemble(paths, { ...flags, keepLook, askedAt: place }, "combine");
      const options = { ...diagramFlagsOf(flags), ...warningsFor(place) };
      if (flags.svg !== undefined && flags.lossless) say("warning", `${place}: ${unmetFlag(flags, "svg")}`);
      outcome =
        flags.svg === undefined
          ? await diagram(await read(), options)
          : await picture(read, svgOptionsOf({ ...flags, ...options }), folder, flags.svg);
    });
  await marker.parseAsync(asArguments(words, marker), { from: "user" }).catch((error: unknown) => {
    throw error instanceof CommanderError
      ? new Error(error.message.replace(/^error: /, "").replace("\n", " "))
      : error;
  });
  return outcome as Outcome;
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
  const path = confined(folder, image, true);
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

/** `key=value` and a flag's bare name become flags; `lossless=true` is the bare flag. The rest are paths. */
function asArguments(words: readonly string[], marker: Command): string[] {
  return words.flatMap((word, i) => {
    const [, key, value] = /^(?:--)?([a-z][a-zA-Z-]*)(?:=(.*))?$/s.exec(word) ?? [];
    const optionOf = (name: string) =>
      marker.options.find((each) => each.name() === name || each.attributeName() === name);
    const option = optionOf(key);
    const isValue = words[i - 1]?.startsWith("--") && optionOf(words[i - 1].slice(2))?.required;
    if (isValue || (!option && value === undefined) || (word.startsWith("--") && value === undefined))
      return [word];
    if (!option) return [`--${key}`];
    if (option.isBoolean() && (value === "true" || value === "false"))
      return value === "true" ? [`--${option.name()}`] : [];
    const given = value ?? (option.presetArg as string | undefined);
    return [given === undefined ? `--${option.name()}` : `--${option.name()}=${given}`];
  });
}

/** A file's path from the working directory, inside which it must lie, also after following links. */
function confined(folder: string, source: string, mayBeNew = false): string {
  const path = relative(".", resolve(folder, source));
  try {
    let there = path || ".";
    while (mayBeNew && !lstatSync(there, { throwIfNoEntry: false })) there = dirname(there);
    const real = relative(realpathSync("."), realpathSync(there));
    if (real.split(sep)[0] === ".." || isAbsolute(real))
      throw new Error(`lies outside the working directory; run "artefact docs" from a folder that holds it`);
    if (there === (path || ".") && !statSync(real || ".").isFile()) throw new Error("is not a file");
  } catch (error) {
    throw new Located(source, error);
  }
  return path === "-" ? "./-" : path;
}
