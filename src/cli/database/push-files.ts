import { graphOf } from "../../model/artefact.js";
import { graphSize } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import type { CommandHooks } from "../../neo4j/command-hooks.js";
import { COMMAND } from "../../neo4j/command-hooks.js";
import type { WriteOptions } from "../../neo4j/options.js";
import type { Plan } from "../../neo4j/plan.js";
import type { Store } from "../../neo4j/store.js";
import { explain } from "../../neo4j/sync/report.js";
import type { DiffReport } from "../../operations/compare/diff-report.js";
import { sourcesOf } from "../files/input.js";
import type { DetailFlags, ReadFlags } from "../flags.js";
import { detailsOf } from "../flags.js";
import { sourceHooks } from "../git/source.js";
import { reportLines } from "../terminal/diff-words.js";
import { at, print, say, warningsFor } from "../terminal/report.js";
import type { DatabaseFlags } from "./connect.js";
import { withStore } from "./connect.js";
import { withConsent } from "./consent.js";
import { refuseCopies } from "./copies.js";
import { cautionLines } from "./plan-words.js";

export type PushFlags = ReadFlags &
  DetailFlags &
  DatabaseFlags & { readonly dryRun?: boolean; readonly yes?: boolean };

export async function pushFiles(files: string[], flags: PushFlags): Promise<void> {
  // All are read first, so that a broken file stops the push before anything is written.
  const artefacts: Artefact[] = [];
  const sources = await sourcesOf(files);
  for (const { name, read } of sources) artefacts.push(await at(name, () => read(flags, detailsOf(flags))));
  refuseCopies(
    sources.map(({ name }) => name),
    artefacts,
  );
  await withStore(async (store) => {
    for (const [i, { name, paths }] of sources.entries())
      await at(name, () => push(store, artefacts[i], name, paths, flags));
  });
}

async function push(
  store: Store,
  artefact: Artefact,
  name: string,
  paths: readonly string[],
  flags: PushFlags,
): Promise<void> {
  const { database, timeout, dryRun, yes } = flags;
  if (flags.namespace === undefined && graphOf(artefact).topology.derived) {
    say(
      "warning",
      `${name}: its uuids will not outlast its next edit, and pushing it then adds its nodes again. "artefact apply" keeps them.`,
    );
  }
  const size = graphSize(artefact.graph.nodes.length, artefact.graph.relationships.length);
  const show = (plan: Plan, isWritten: boolean) => {
    const report = explain(plan).report();
    print([
      `${artefact.uuid}  ${name}: ${isWritten ? "wrote" : "would write"} ${size}`,
      // What is added is the file itself, so it is only listed beforehand.
      ...reportLines(isWritten ? withoutAdditions(report) : report),
      ...cautionLines(plan),
    ]);
  };
  // Few pushes need to ask git anything, so it is only run once this is called.
  const descendsFrom: CommandHooks["descendsFrom"] = (earlier) =>
    sourceHooks(paths).descendsFrom?.(earlier) ?? false;
  const write = (options: WriteOptions, accepts: (plan: Plan) => boolean) =>
    store.write(artefact, {
      database,
      timeout,
      ...options,
      [COMMAND]: { descendsFrom, accepts },
    } as WriteOptions);

  if (dryRun) {
    const onWarning: WriteOptions["onWarning"] = (warning) =>
      warning.code !== "caution" && warningsFor(name).onWarning(warning);
    (
      await write({ dryRun, onWarning, onChanges: (plan) => show(plan as Plan, false) }, () => false)
    ).unwrap();
    return;
  }
  const mayGoAhead = (plan: Plan) => yes || !plan.cautions?.length;
  const done = await withConsent({
    name,
    fileName: name,
    run: write,
    mayGoAhead,
    show: (plan) => show(plan, mayGoAhead(plan)),
    question: `Push ${name} all the same?`,
    refusal: 'nothing was pushed ("artefact apply" keeps what has changed in the database)',
  });
  if (!mayGoAhead(done)) print("Pushed.");
}

function withoutAdditions({ summary, nodes, relationships }: DiffReport): DiffReport {
  const isListed = ({ kind }: { kind: string }) => kind !== "added";
  return { summary, nodes: nodes.filter(isListed), relationships: relationships.filter(isListed) };
}
