import { type Command, Option } from "commander";
import { nodeName, relationshipName } from "../../drawing/names.js";
import { drawDiff } from "../../formats/mermaid/write/diff.js";
import { visible } from "../../model/results/messages.js";
import type { Artefact, Binding } from "../../model/types.js";
import { type DiffReport, MARKS, reportDiff } from "../../operations/compare/diff-report.js";
import { findBindings } from "../../operations/join/find-bindings.js";
import { namesOf } from "../assemble.js";
import {
  type DiagramFlags,
  directionOption,
  examples,
  type MatchFlags,
  type ReadFlags,
  withFlags,
} from "../flags.js";
import { load } from "../input.js";
import { deliver, formatOf } from "../output.js";
import { at, reportFailure, say, warningsFor } from "../report.js";

interface DiffFlags extends ReadFlags, MatchFlags, Pick<DiagramFlags, "direction"> {
  readonly to?: "text" | "mermaid";
  readonly output?: string;
}

export function addDiff(program: Command): void {
  withFlags(program.command("diff"), "reading", "matching")
    .description("show what changed between two graphs; exits 1 on a difference, 2 on trouble")
    .argument("<old>")
    .argument("<new>")
    .addOption(
      new Option("--to <format>", "words, or a diagram for a pull request").choices(["text", "mermaid"]),
    )
    .option("-o, --output <file>", "write to a file; .mmd and .md give a diagram")
    .addOption(directionOption())
    .addHelpText(
      "after",
      examples(
        "artefact diff old.json new.json",
        "git show main:model.mmd | artefact diff - model.mmd --match-on name --to mermaid",
      ),
    )
    .action((old: string, current: string, flags: DiffFlags) =>
      compare([old, current], flags).catch((error: unknown) => reportFailure(error, 2)),
    );
}

async function compare(paths: string[], flags: DiffFlags): Promise<void> {
  const before = await load(paths[0], flags);
  const after = await load(paths[1], flags);
  const report = reportDiff(before, after, await at(namesOf(paths), () => bindingsOf(before, after, flags)));
  const { output, direction } = flags;
  const to = flags.to ?? (formatOf({ output })?.name === "mermaid" ? "mermaid" : "text");
  const text =
    to === "text" ? inWords(report) : drawDiff(report, { direction, ...warningsFor(namesOf(paths)) });
  process.exitCode = report.nodes.length + report.relationships.length > 0 ? 1 : 0;
  await deliver(text, to, output);
}

function bindingsOf(
  before: Artefact,
  after: Artefact,
  { matchOn, ignoreCase }: MatchFlags,
): readonly Binding[] {
  const found = findBindings(before, after, { matchOn, ignoreCase });
  if (found.ok) return found.value;
  if (found.error.kind !== "operation" || found.error.tag !== "no_shared_bindings") throw found.error;
  if (!matchOn && before.graph.nodes.length > 0 && after.graph.nodes.length > 0) {
    say(
      "warning",
      "The files share no uuid, so everything differs. Add --match-on name, or a --namespace to compare by id.",
    );
  }
  return [];
}

function inWords({ summary, nodes, relationships }: DiffReport): string {
  const entry = (heading: string, details: readonly string[]) => [
    `  ${heading}`,
    ...details.map((line) => `      ${line}`),
  ];
  const section = (heading: string, lines: readonly string[]) =>
    lines.length > 0 ? [heading, ...lines] : [];
  return [
    ...section(
      "Nodes",
      nodes.flatMap(({ kind, node, details }) =>
        entry(
          `${MARKS[kind]} ${nodeName(node)}${node.labels.length > 0 ? ` (${node.labels.join(", ")})` : ""}`,
          details,
        ),
      ),
    ),
    ...section(
      "Relationships",
      relationships.flatMap(({ kind, from, type, to, details }) =>
        entry(`${MARKS[kind]} ${relationshipName(from, type, to)}`, details),
      ),
    ),
    summary,
  ]
    .map(visible)
    .join("\n");
}
