import { type Command, Option } from "commander";
import { fromArrows } from "../../formats/arrows/read/read.js";
import { trusted } from "../../model/checks/validate.js";
import { uuidV7 } from "../../model/identity.js";
import { count } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { readBytes, writeAtomically } from "../files.js";
import { examples } from "../flags.js";
import { at, print, reportFailure, say, warningsFor } from "../report.js";

interface StampFlags {
  readonly captionAs?: "name";
  readonly namespace?: string;
  readonly inferTypes?: boolean;
  readonly check?: boolean;
  readonly fresh?: boolean;
}

export function addStamp(program: Command): void {
  program
    .command("stamp")
    .description("give lasting uuids to the nodes of drawings, in place; the picture stays as it looks")
    .argument("<files...>", "Arrows files")
    .addOption(
      new Option("--caption-as <role>", "make captions names, now and from here on").choices(["name"]),
    )
    .option("--namespace <text>", "derive the uuids from this and each node's id")
    .option("--infer-types", "store text such as 36, 1.5 and true as numbers and booleans")
    .addOption(
      new Option("--check", "write nothing; exit 1 if a node has no lasting uuid").conflicts("fresh"),
    )
    .option("--fresh", "give a copy of a drawing identities of its own")
    .addHelpText(
      "after",
      examples(
        "artefact stamp team.json --caption-as name",
        "artefact stamp drawings/*.json --check",
        "cp team.json other.json && artefact stamp other.json --fresh",
      ),
    )
    .action(async (files: string[], flags: StampFlags, command: Command) => {
      if (files.includes("-")) command.error("error: stamp works on files, not on stdin");
      for (const file of files) await at(file, () => stamp(file, flags)).catch(reportFailure);
    });
}

async function stamp(
  path: string,
  { captionAs, namespace, inferTypes, check, fresh }: StampFlags,
): Promise<void> {
  const { isArrowsFile, openDrawing, stampedForm, unstamped } = await import("../in-place.js");
  const bytes = await readBytes(path);
  if (!isArrowsFile(path, bytes)) {
    throw new Error(
      'is no Arrows file. Give a flowchart lasting uuids with --namespace, or "artefact convert" it to a drawing.',
    );
  }
  const file = openDrawing(bytes, { namespace, ...warningsFor(path) });
  const missing = unstamped(file);
  if (check) {
    if (missing > 0)
      throw new Error(`has ${count(missing, "node")} without a lasting uuid; run "artefact stamp ${path}"`);
    return print(`${path}: every node has a lasting uuid`);
  }

  const form = stampedForm(file, captionAs);
  if (form.kind === "data" && captionAs) {
    say(
      "warning",
      `${path}: shows its uuids, so it cannot remember --caption-as name. Names were set as properties; --to drawing makes them captions.`,
    );
  }
  const read =
    captionAs || inferTypes
      ? fromArrows(bytes, { namespace, captionAs, inferTypes }).unwrap()
      : file.artefact;
  const isDone = form.kind === "data" && missing === 0 && !fresh && sameJson(read, file.artefact);
  const stamped = isDone ? bytes : file.bytesFor(fresh ? withFreshUuids(read) : read, form, true);
  if (Buffer.compare(stamped, bytes) === 0) return print(`${path}: is stamped already`);
  writeAtomically(path, stamped);
  const nodes = count(fresh ? read.graph.nodes.length : missing, "node");
  print(
    fresh || missing > 0
      ? `${path}: stamped ${nodes}${fresh ? " afresh" : ""}`
      : `${path}: brought up to date`,
  );
}

function withFreshUuids(artefact: Artefact): Artefact {
  const nodes = artefact.graph.nodes.map((node) => ({ ...node, uuid: uuidV7() }));
  return trusted({ ...artefact, uuid: uuidV7(), graph: { ...artefact.graph, nodes } });
}
