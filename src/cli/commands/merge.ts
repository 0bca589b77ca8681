import { type Command, Option } from "commander";
import { displayName, readBytes } from "../files/files.js";
import { deliver, emit, forceOption, formatOf, refuseUnfitOutput } from "../files/output.js";
import { examples, refuseStdinTwice } from "../flags.js";
import { at } from "../terminal/report.js";

interface MergeFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly onConflict?: "ours" | "theirs";
}

/** Adds `artefact merge`. */
export function addMerge(program: Command): void {
  program
    .command("merge")
    .summary("merge two edited versions of a drawing, outside git")
    .description(
      "Merge two edited versions of a drawing, keeping the changes of both. Exits 1 if they conflict.",
    )
    .argument("<base>", "the version that both began from")
    .argument("<ours>", "your version; the result keeps this file's form and layout")
    .argument("<theirs>", "the other version")
    .option("-o, --output <file>", "write to a file, which may be <ours> (default: stdout)")
    .addOption(forceOption())
    .addOption(
      new Option("--on-conflict <side>", "let one side win every conflict").choices(["ours", "theirs"]),
    )
    .addHelpText(
      "after",
      examples(
        "artefact merge last-week.arrows mine.arrows yours.arrows -o mine.arrows",
        "artefact merge base.arrows ours.arrows theirs.arrows --on-conflict theirs",
      ),
    )
    .action(async (base: string, ours: string, theirs: string, flags: MergeFlags, command: Command) => {
      refuseStdinTwice(command);
      refuseUnfitOutput(command, { output: flags.output });
      await merge([base, ours, theirs], flags);
    });
}

async function merge(paths: readonly string[], flags: MergeFlags): Promise<void> {
  const { mergeFiles, reportMerge } = await import("../work/merge-files.js");
  const version = async (path: string) => {
    const name = displayName(path);
    return { name, path, bytes: await at(name, () => readBytes(path)) };
  };
  const { output = "-", force, onConflict: winner = "keep" } = flags;
  const versions = [await version(paths[0]), await version(paths[1]), await version(paths[2])] as const;
  const result = await mergeFiles(versions, winner);
  const { merged, bytes } = result;
  const format = formatOf({ output })?.name ?? "arrows";
  if (!bytes || format !== "arrows") await emit(merged, { to: format, output, force }, paths);
  else await deliver(bytes, format, flags, { sources: paths, isPart: false });
  const place = displayName(output === "-" ? paths[1] : output);
  reportMerge(result, winner, place, "Edit it, or merge again with --on-conflict ours or theirs.");
}
