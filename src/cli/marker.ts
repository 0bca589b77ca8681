import { realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { Command, CommanderError } from "commander";
import { toMermaid } from "../formats/mermaid/write/write.js";
import { assemble } from "./assemble.js";
import { type DiagramFlags, diagramFlagsOf, type SourceFlags, withFlags } from "./flags.js";
import { Located, warningsFor } from "./report.js";

/** Draws what a marker asks for. Its options go through the same parser as the command line's. */
export async function drawMarker(words: readonly string[], folder: string, place: string): Promise<string> {
  let diagram = "";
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
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .argument("[sources...]")
    .action(async (sources: string[], flags: SourceFlags & DiagramFlags) => {
      if (sources.length === 0) throw new Error("the marker names no source file");
      const paths = sources.map((source) => confined(folder, source));
      diagram = toMermaid(await assemble(paths, flags, "combine"), {
        ...diagramFlagsOf(flags),
        ...warningsFor(place),
      });
    });
  await marker.parseAsync(asArguments(words, marker), { from: "user" }).catch((error: unknown) => {
    throw error instanceof CommanderError
      ? new Error(error.message.replace(/^error: /, "").replace("\n", " "))
      : error;
  });
  return diagram;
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

/** A source's path from the working directory, inside which it must lie, also after following links. */
function confined(folder: string, source: string): string {
  const path = relative(".", resolve(folder, source));
  try {
    const real = relative(realpathSync("."), realpathSync(path || "."));
    if (real.split(sep)[0] === ".." || isAbsolute(real))
      throw new Error(`lies outside the working directory; run "artefact docs" from a folder that holds it`);
    if (!statSync(real || ".").isFile()) throw new Error("is not a file");
  } catch (error) {
    throw new Located(source, error);
  }
  return path === "-" ? "./-" : path;
}
