import type { Command } from "commander";
import { InvalidError } from "../../model/results/errors.js";
import { graphSize } from "../../model/results/messages.js";
import type { GraphSchema } from "../../model/schema/graph-schema.js";
import type { Artefact } from "../../model/types.js";
import { sourcesOf } from "../files/input.js";
import { withFlags } from "../flag-groups.js";
import { examples, onlyOnce, type ReadFlags } from "../flags.js";
import { divergedNodesInWords } from "../terminal/diverged-nodes.js";
import { mixedKindsInWords } from "../terminal/mixed-kinds.js";
import { at, print, reportFailure, say } from "../terminal/report.js";
import type { ForbiddenPattern } from "../work/patterns.js";
import { schemaTypos } from "../work/schema-typos.js";

interface ValidateFlags extends ReadFlags {
  readonly forbid?: readonly string[];
  readonly schema?: string;
}

/** Adds `artefact validate`. */
export function addValidate(program: Command): void {
  const command = program
    .command("validate")
    .option(
      "--forbid <pattern>",
      "list the matches of a Cypher pattern, and exit 1 if there is one; may be repeated",
      (pattern: string, earlier: string[] = []) => [...earlier, pattern],
    )
    .option(
      "--schema <module>",
      "run this module, and check each file against the schema that is its default export",
      onlyOnce("Give one schema."),
    );
  withFlags(command, "reading")
    .summary("check graphs, also against your own rules and schema")
    .description(
      "Check that files hold valid graphs that keep your rules, and exit 1 if one does not. It also warns of a property with mixed kinds of value, and of a node on which the files disagree.",
    )
    .argument("<files...>", "graphs in any format; - for stdin")
    .addHelpText(
      "after",
      examples(
        "artefact validate drawings/*.arrows",
        "artefact validate arch.arrows --forbid '(:Frontend)-[:USES]->(:Database)'",
        "artefact validate arch.arrows --schema schema.mjs",
      ),
    )
    .action(validate);
}

async function validate(files: string[], flags: ValidateFlags): Promise<void> {
  const forbidden = await forbiddenPatterns(flags.forbid);
  const schema =
    flags.schema === undefined
      ? undefined
      : await (await import("../work/schema-file.js")).loadSchema(flags.schema);
  const graphs: [string, Artefact][] = [];
  const verdicts: string[] = [];
  for (const { name, read } of await sourcesOf(files)) {
    await at(name, async () => {
      const artefact = await read(flags);
      graphs.push([name, artefact]);
      for (const line of mixedKindsInWords(artefact)) say("warning", `${name}: ${line}`);
      const keepsRules = keepsClearOf(forbidden, artefact, name);
      if (schema) await refuseViolations(artefact, schema);
      const { nodes, relationships } = artefact.graph;
      if (keepsRules) verdicts.push(`${name}: valid, ${graphSize(nodes.length, relationships.length)}`);
    }).catch(reportFailure);
  }
  for (const line of divergedNodesInWords(graphs)) say("warning", line);
  const artefacts = graphs.map(([, artefact]) => artefact);
  if (artefacts.length === 0) return;
  const typos = schema ? schemaTypos(schema, artefacts) : [];
  for (const typo of typos) reportFailure(`${flags.schema}: ${typo}`);
  const doubtful = forbidden.filter((pattern) => pattern.reportMistakes(artefacts, schema));
  // No file has been shown to keep a rule that is probably mistyped.
  if (typos.length + doubtful.length === 0) print(verdicts);
}

async function forbiddenPatterns(texts: readonly string[] | undefined): Promise<ForbiddenPattern[]> {
  if (!texts) return [];
  const { ForbiddenPattern } = await import("../work/patterns.js");
  return texts.map((text) => new ForbiddenPattern(text));
}

/** Prints the matches of the patterns, and says whether there were none. */
function keepsClearOf(forbidden: readonly ForbiddenPattern[], artefact: Artefact, name: string): boolean {
  let isClear = true;
  for (const pattern of forbidden) {
    const lines = pattern.matchesIn(artefact, name);
    print(lines);
    isClear &&= lines.length === 0;
  }
  if (!isClear) process.exitCode = 1;
  return isClear;
}

async function refuseViolations(artefact: Artefact, schema: GraphSchema): Promise<void> {
  const problems = (await import("../work/schema-file.js")).schemaProblems(artefact, schema);
  if (problems.length > 0) throw new InvalidError(problems);
}
