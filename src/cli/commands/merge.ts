import { type Command, Option } from "commander";
import { displayName, readBytes } from "../files/files.js";
import { deliver, emit, forceOption, formatOf } from "../files/output.js";
import { examples } from "../flags.js";
import { at } from "../terminal/report.js";

interface MergeFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly onConflict?: "ours" | "theirs";
}

export function addMerge(program: Command): void {
  program
    .command("merge")
    .description("merge two versions of a drawing that come from one base; exits 1 on a conflict")
    .argument("<base>")
    .argument("<ours>", "the result keeps this file's form and layout")
    .argument("<theirs>")
    .option("-o, --output <file>", "write to a file, such as ours")
    .addOption(forceOption())
    .addOption(
      new Option("--on-conflict <side>", "let one side win every conflict").choices(["ours", "theirs"]),
    )
    .addHelpText(
      "after",
      examples(
        "artefact merge last-week.json mine.json yours.json -o mine.json",
        "artefact merge base.json ours.json theirs.json --on-conflict theirs",
      ),
    )
    .action(async (base: string, ours: string, theirs: string, flags: MergeFlags, command: Command) => {
      const paths = [base, ours, theirs];
      if (paths.filter((path) => path === "-").length > 1)
        command.error("error: stdin (-) can only be read once");
      await merge(paths, flags);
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
