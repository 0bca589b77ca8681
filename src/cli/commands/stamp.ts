import { type Command, Option } from "commander";
import { count } from "../../model/results/messages.js";
import { readBytes, writeAtomically } from "../files/files.js";
import { examples, refuseStdin } from "../flags.js";
import { at, print, reportFailure, say, warningsFor } from "../terminal/report.js";

interface StampFlags {
  readonly captionAs?: "name";
  readonly namespace?: string;
  readonly inferTypes?: boolean;
  readonly check?: boolean;
  readonly fresh?: boolean;
}

/** Adds `artefact stamp`. */
export function addStamp(program: Command): void {
  program
    .command("stamp")
    .summary("give lasting uuids to the nodes of drawings")
    .description(
      'Write a uuid for each node into drawings, in place, so that a node keeps its identity when it is renamed. The picture looks the same. "artefact fmt" does this too.',
    )
    .argument("<files...>", "drawings, such as team.arrows")
    .addOption(
      new Option("--caption-as <role>", "make the text drawn inside each node its name, from now on").choices(
        ["name"],
      ),
    )
    .option("--namespace <text>", "derive the uuids from this text and each node's id")
    .option("--infer-types", "store text such as 36, 1.5 and true as numbers and booleans")
    .addOption(
      new Option("--check", "write nothing; exit 1 if a node has no lasting uuid").conflicts("fresh"),
    )
    .option("--fresh", "give the drawing and all its nodes new uuids, as a copy needs")
    .addHelpText(
      "after",
      examples(
        "artefact stamp team.arrows --caption-as name",
        "artefact stamp drawings/*.arrows --check",
        "cp team.arrows other.arrows && artefact stamp other.arrows --fresh",
      ),
    )
    .action(async (files: string[], flags: StampFlags, command: Command) => {
      refuseStdin(command);
      for (const file of files) await at(file, () => stamp(file, flags)).catch(reportFailure);
    });
}

async function stamp(
  path: string,
  { captionAs, namespace, inferTypes, check, fresh }: StampFlags,
): Promise<void> {
  const { isArrowsFile, openDrawing, stampedBytes, unstamped } = await import("../files/in-place.js");
  const bytes = await readBytes(path);
  if (!isArrowsFile(path, bytes)) {
    throw new Error(
      'is not an Arrows file. Read it with --namespace for lasting uuids, or "artefact convert" it to a drawing.',
    );
  }
  const file = openDrawing(bytes, { namespace, ...warningsFor(path) });
  const missing = unstamped(file);
  if (check) {
    if (missing > 0)
      throw new Error(`has ${count(missing, "node")} without a lasting uuid; run "artefact stamp ${path}"`);
    return print(`${path}: every node has a lasting uuid`);
  }

  if (file.form.kind === "data" && captionAs) {
    say(
      "warning",
      `${path}: shows its uuids, so it cannot remember --caption-as name. Names were set as properties; --to drawing makes them captions.`,
    );
  }
  const stamped = stampedBytes(file, { namespace, captionAs, inferTypes, fresh });
  if (!stamped) return print(`${path}: is stamped already`);
  writeAtomically(path, stamped);
  if (fresh) print(`${path}: stamped ${count(file.artefact.graph.nodes.length, "node")} afresh`);
  else print(missing > 0 ? `${path}: stamped ${count(missing, "node")}` : `${path}: brought up to date`);
}
