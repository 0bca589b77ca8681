import { once } from "../../model/collections.js";
import { count, quote } from "../../model/results/messages.js";
import { COMMAND } from "../../neo4j/command-hooks.js";
import { isLeftover } from "../../neo4j/drift-words.js";
import { internalsOf } from "../../neo4j/open-store.js";
import type { PlanOptions } from "../../neo4j/options.js";
import type { Plan } from "../../neo4j/plan.js";
import { conflictsIn } from "../../neo4j/plan.js";
import type { Store } from "../../neo4j/store.js";
import { explain } from "../../neo4j/sync/report.js";
import { displayName, namesOf, writeAtomically } from "../files/files.js";
import type { Source } from "../files/input.js";
import type { ReadFlags } from "../flags.js";
import { sourceHooks } from "../git/source.js";
import { reportLines } from "../terminal/diff-words.js";
import { at, Located, print, reportFailure, warningsFor } from "../terminal/report.js";
import type { DatabaseFlags } from "./connect.js";
import { withStore } from "./connect.js";
import { withConsent } from "./consent.js";
import { refuseCopies } from "./copies.js";
import { cautionLines, driftLines } from "./plan-words.js";
import type { OpenedGraph, PreparedGraph } from "./prepare.js";
import { openGraph, prepareGraph } from "./prepare.js";

export interface ApplyFlags
  extends ReadFlags,
    DatabaseFlags,
    Pick<PlanOptions, "matchOn" | "onDrift" | "force" | "prune" | "ignore"> {
  readonly as?: string;
  readonly dryRun?: boolean;
  readonly check?: boolean;
  readonly yes?: boolean;
}

export async function applyFiles(given: readonly Source[], flags: ApplyFlags): Promise<void> {
  // All are read first, so that a broken file stops the rest before anything is written.
  const sources: OpenedGraph[] = [];
  for (const source of given) sources.push(await at(source.name, () => openGraph(source, flags)));
  refuseRepeatedNames(sources);
  if (!flags.force)
    refuseCopies(
      sources.map(({ paths }) => paths[0]),
      sources.map(({ artefact }) => artefact),
    );
  await withStore(async (store) => {
    const prepared: PreparedGraph[] = [];
    for (const source of sources)
      prepared.push(await at(fileNameOf(source), () => prepareGraph(store, source, flags)));
    if (flags.dryRun || flags.check) return planInTurn(store, prepared, flags);
    for (const source of prepared) await at(fileNameOf(source), () => apply(store, source, flags));
  });
}

function refuseRepeatedNames(sources: readonly OpenedGraph[]): void {
  for (const source of sources) {
    const first = sources.find(({ name }) => name === source.name) as OpenedGraph;
    if (first === source) continue;
    throw new Located(
      namesOf([first.paths[0], source.paths[0]]),
      `both have the name ${quote(source.name)}; apply each by itself, with --as`,
    );
  }
}

async function apply(store: Store, source: PreparedGraph, flags: ApplyFlags): Promise<void> {
  const {
    paths: [path],
    name,
    artefact,
    stamped,
  } = source;
  const { [COMMAND]: hooks, ...options } = optionsFor(source, flags);
  // The file has its uuids before the database does, and before a person is asked and may edit it meanwhile.
  const writeStamps = once(() => {
    if (stamped) writeAtomically(path, stamped);
    return true;
  });
  const plan = await withConsent({
    name,
    fileName: fileNameOf(source),
    run: (more, accepts) =>
      store.apply(artefact, { ...options, ...more, [COMMAND]: { ...hooks, accepts } } as PlanOptions),
    mayGoAhead: (each) => !hasOpenConflicts(each, flags) && (flags.yes || !needsConsent(each)),
    show(each) {
      show(source, each, flags);
      writeStamps();
      if (stamped) print(`Stamped ${path}, so that its nodes keep their uuids.`);
    },
    beforeWriting: writeStamps,
    question: `Apply this to ${name}?`,
    refusal: "nothing was applied",
  });
  if (hasChanges(plan)) print("Applied.");
  if (source.file && !flags.onDrift && !plan.drift.every(isLeftover))
    print(`"artefact pull --into ${path}" brings the database's changes into the file.`);
}

/** Shows each file's plan as it would be after the earlier files. */
async function planInTurn(store: Store, sources: readonly PreparedGraph[], flags: ApplyFlags): Promise<void> {
  const plans: Plan[] = [];
  const all = sources.map(
    (source) =>
      [source.artefact, { ...optionsFor(source, flags), ...warningsFor(fileNameOf(source)) }] as const,
  );
  const { database, timeout } = flags;
  const result = await internalsOf(store).planInTurn(all, { database, timeout, ...warningsFor() }, (plan) =>
    plans.push(plan),
  );
  for (const [i, plan] of plans.entries()) {
    await at(fileNameOf(sources[i]), () => show(sources[i], plan, flags));
    if (flags.check) check(sources[i], plan);
    else if (hasChanges(plan)) print("Nothing was applied (--dry-run).");
  }
  await at(fileNameOf(sources[Math.min(plans.length, sources.length - 1)]), () => result.unwrap());
}

/** Carries out `--check`, which fails if the file and the database differ in any way. */
function check(source: PreparedGraph, plan: Plan): void {
  const reasons = [
    hasChanges(plan) && "has changes that are not applied",
    plan.drift.length > 0 &&
      `differs from the database in ${count(plan.drift.length, "thing")} that changed there`,
    !hasChanges(plan) && !explain(plan).isRecorded && "has no whole record in the database; apply it",
  ].filter(Boolean);
  if (reasons.length > 0) reportFailure(new Located(fileNameOf(source), reasons.join(", and ")));
}

/** Prints a plan, and fails if it has conflicts that no flag settles. */
function show(
  { paths: [path], name, file, restoredLines = [] }: PreparedGraph,
  plan: Plan,
  flags: ApplyFlags,
): void {
  const isStopped = hasOpenConflicts(plan, flags);
  print([
    ...restoredLines.map((line) => `${path}: ${line}`),
    `${name}:`,
    ...driftLines(plan, flags.onDrift === "overwrite"),
    ...(isStopped && !hasChanges(plan) ? [] : reportLines(explain(plan).report())),
    ...cautionLines(plan),
  ]);
  if (!isStopped) return;
  const conflicts = conflictsIn(plan).length;
  const agreeing = file
    ? `"artefact pull --into ${path} --on-conflict theirs" puts the database's version in the file`
    : "Or edit the file so that they agree";
  throw new Error(
    `nothing was applied, since ${count(conflicts, "change")} in the file clashed with the database's. Add --on-drift keep to leave the database's version, or --on-drift overwrite to write the file's. ${agreeing}.`,
  );
}

function optionsFor({ paths, name, stamped }: PreparedGraph, flags: ApplyFlags) {
  const { database, matchOn, onDrift, force, prune, ignore, timeout } = flags;
  const hooks = { ...sourceHooks(paths, stamped), isNameChosen: flags.as !== undefined };
  return { name, database, matchOn, onDrift, force, prune, ignore, timeout, [COMMAND]: hooks };
}

const fileNameOf = ({ paths }: OpenedGraph) => displayName(paths[0]);

function hasOpenConflicts(plan: Plan, { onDrift }: ApplyFlags): boolean {
  return !onDrift && conflictsIn(plan).length > 0;
}

function needsConsent(plan: Plan): boolean {
  return explain(plan).isDestructive || Boolean(plan.cautions?.length);
}

function hasChanges({ nodes, relationships }: Plan): boolean {
  return [nodes, relationships].some(
    ({ added, removed, changed }) => added.length + removed.length + changed.length > 0,
  );
}
