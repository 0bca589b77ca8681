import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Command, CommanderError } from "commander";
import { describeGraph } from "../../drawing/describe.js";
import { spokenName } from "../../drawing/names.js";
import { toMermaid } from "../../formats/mermaid/write/write.js";
import type { Drawn } from "../../markdown/redraw.js";
import { graphOf } from "../../model/artefact.js";
import { shorten } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { type DiagramFlags, diagramFlagsOf, type SourceFlags, withFlags } from "../flags.js";
import { Located, warningsFor } from "../terminal/report.js";
import { assemble } from "./assemble.js";

/** What a marker asks for: what goes in the page, and with `svg=` the file that it links to. */
interface Outcome {
  readonly drawn: Drawn;
  readonly picture?: { readonly path: string; readonly svg: string };
}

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
  )
    .option("--svg <path>")
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .argument("[sources...]")
    .action(async (sources: string[], flags: SourceFlags & DiagramFlags & { svg?: string }) => {
      if (sources.length === 0) throw new Error("the marker names no source file");
      for (const source of sources) onSource?.(resolve(folder, source));
      const stray = sources.find((word) => /^[\w-]+$/.test(word) && !existsSync(resolve(folder, word)));
      if (stray) throw new Located(stray, "is neither a file nor an option of a marker");
      const artefact = await assemble(
        sources.map((source) => confined(folder, source)),
        flags,
        "combine",
      );
      const options = { ...diagramFlagsOf(flags), ...warningsFor(place) };
      outcome =
        flags.svg === undefined
          ? { drawn: { mermaid: toMermaid(artefact, options) } }
          : await picture(artefact, options, folder, flags.svg);
    });
  await marker.parseAsync(asArguments(words, marker), { from: "user" }).catch((error: unknown) => {
    throw error instanceof CommanderError
      ? new Error(error.message.replace(/^error: /, "").replace("\n", " "))
      : error;
  });
  return outcome as Outcome;
}

async function picture(
  artefact: Artefact,
  { properties }: DiagramFlags,
  folder: string,
  image: string,
): Promise<Outcome> {
  if (!/\.svg$/i.test(image)) throw new Located(image, "a picture's name must end in .svg");
  const path = confined(folder, image, true);
  const { toSvg } = await import("../../formats/svg/write.js");
  const said = artefact.description || describeGraph(graphOf(artefact), spokenName);
  const alternative = shorten(artefact.title ? `${artefact.title}: ${said}` : said, LONGEST_ALTERNATIVE);
  return { drawn: { image, alternative }, picture: { path, svg: `${toSvg(artefact, { properties })}\n` } };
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
