import { decodeLink } from "../../formats/arrows/link.js";
import { fromArrows } from "../../formats/arrows/read/read.js";
import { readText } from "../../formats/text.js";
import { count, quote } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import type { RefreshOptions } from "../../neo4j/options.js";
import type { Store } from "../../neo4j/store.js";
import { driftInWords, explain } from "../../neo4j/sync/plan.js";
import { reportDiff } from "../../operations/compare/diff-report.js";
import type { ApplyFlags } from "../commands/apply.js";
import { displayName, nameOfFile, namesOf, readBytes, writeAtomically } from "../files/files.js";
import { isArrowsFile, openDrawing, stampedBytes, stampedForm } from "../files/in-place.js";
import type { Source } from "../files/input.js";
import { confirm } from "../terminal/ask.js";
import { reportLines } from "../terminal/diff-words.js";
import { withProgress } from "../terminal/progress.js";
import { at, Located, print, warningsFor } from "../terminal/report.js";
import { refuseCopies, withStore } from "./database.js";

/** A file that is ready to be applied. `stamped` is what it must first be replaced by. */
interface Ready {
  readonly path: string;
  readonly name: string;
  readonly artefact: Artefact;
  readonly stamped?: Uint8Array;
}

export async function applyFiles(given: readonly Source[], flags: ApplyFlags): Promise<void> {
  // All are read first, so that a broken file stops the rest before anything is written.
  const sources: Ready[] = [];
  for (const source of given) sources.push(await at(source.name, () => open(source, flags)));
  for (const source of sources) {
    const namesake = sources.find(({ name }) => name === source.name) as Ready;
    if (namesake === source) continue;
    throw new Located(
      namesOf([namesake.path, source.path]),
      `both have the name ${quote(source.name)}; apply each by itself, with --as`,
    );
  }
  if (!flags.force)
    refuseCopies(
      sources.map(({ path }) => path),
      sources.map(({ artefact }) => artefact),
    );
  await withStore(async (store) => {
    for (const source of sources) await at(displayName(source.path), () => apply(store, source, flags));
  });
}

async function open(source: Source, flags: ApplyFlags): Promise<Ready> {
  const [path] = source.paths;
  const name = flags.as ?? nameOfFile(path);
  const { captionAs, inferTypes, namespace } = flags;
  const warnings = warningsFor(displayName(path));
  const bytes = await source.bytes();
  if (path === "-" || !isArrowsFile(path, bytes) || decodeLink(readText(bytes)) !== undefined) {
    return {
      path,
      name,
      artefact: await source.read({ ...flags, namespace: namespace ?? name }),
    };
  }
  const file = openDrawing(bytes, { namespace });
  // Only a drawing can remember that its captions are names.
  const remembered = captionAs === "name" && file.form.kind !== "data" ? captionAs : undefined;
  const stamped = stampedBytes(file, { namespace, captionAs: remembered });
  return {
    path,
    name,
    stamped,
    artefact: fromArrows(stamped ?? bytes, { captionAs, inferTypes, ...warnings }).unwrap(),
  };
}

async function apply(
  store: Store,
  { path, name, artefact, stamped }: Ready,
  flags: ApplyFlags,
): Promise<void> {
  const { database, matchOn, onDrift, force, dryRun, yes } = flags;
  const options = { name, database, matchOn, onDrift, force };
  const plan = (await store.plan(artefact, { ...options, ...warningsFor(displayName(path)) })).unwrap();
  const { report, isDestructive } = explain(plan);
  const drift = plan.drift.map((each) => `  ! ${driftInWords(each)}`);
  const fate = onDrift === "overwrite" ? "to be undone" : "left as it is";
  print([
    `${name}:`,
    ...(drift.length > 0 ? [`Changed in the database, and ${fate}`, ...drift] : []),
    ...reportLines(report),
  ]);

  const conflicts = plan.drift.filter(({ conflict }) => conflict).length;
  if (conflicts > 0 && !onDrift) {
    throw new Error(
      `nothing was applied, since ${count(conflicts, "change")} here met another in the database. Add --on-drift keep or --on-drift overwrite, or take the database's with "artefact pull --into ${path} --on-conflict theirs".`,
    );
  }
  const hasChanges = report.nodes.length + report.relationships.length > 0;
  if (dryRun && hasChanges) print("Nothing was applied (--dry-run).");
  if (dryRun) return;
  if (stamped) {
    writeAtomically(path, stamped);
    print(`Stamped ${path}, so that its nodes keep their uuids.`);
  }
  if (isDestructive && !yes) await confirm(`Apply this to ${name}?`, "nothing was applied");
  (
    await withProgress(name, (onProgress) => store.apply(artefact, { ...options, plan, onProgress }))
  ).unwrap();
  if (hasChanges) print("Applied.");
  if (drift.length > 0 && !onDrift)
    print(`"artefact pull --into ${path}" brings the database's changes into the file.`);
}

/** Merges the database's changes into a file, in place. */
export async function pullInto(
  path: string,
  flags: Pick<ApplyFlags, "as" | "database"> & Pick<RefreshOptions, "onConflict">,
): Promise<void> {
  const { as: name = nameOfFile(path), database, onConflict } = flags;
  const bytes = await readBytes(path);
  if (!isArrowsFile(path, bytes)) {
    throw new Error(
      `cannot hold all that a database does, so it is not changed in place. "artefact pull ${name} -o ${name}.json" makes a file that can.`,
    );
  }
  const file = openDrawing(bytes, warningsFor(path));
  let hasWarned = false;
  const onWarning = (warning: Warning) => {
    hasWarned = true;
    warningsFor(path).onWarning(warning);
  };
  const refreshed = (
    await withStore((store) => store.refresh(file.artefact, { name, database, onConflict, onWarning }))
  ).unwrap();
  const report = reportDiff(file.artefact, refreshed, []);
  if (report.nodes.length + report.relationships.length > 0) {
    writeAtomically(path, file.bytesFor(refreshed, stampedForm(file), true));
    print([`${path}:`, ...reportLines(report), `Run "artefact apply ${path}" to record that they agree.`]);
  } else print(`${path}: is ${hasWarned ? "unchanged" : "up to date"}`);
}
