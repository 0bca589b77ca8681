import { stampedForm } from "../../formats/arrows/file.js";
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
import type { OpenDrawing } from "../files/in-place.js";
import { bytesOnceHolding, isArrowsFile, openDrawing, unstamped } from "../files/in-place.js";
import type { Source } from "../files/input.js";
import { confirm } from "../terminal/ask.js";
import { reportLines } from "../terminal/diff-words.js";
import { withProgress } from "../terminal/progress.js";
import { at, Located, print, warningsFor } from "../terminal/report.js";
import { restoredInWords } from "../terminal/restored-words.js";
import { refuseCopies, withStore } from "./database.js";
import { identifyDrawing } from "./identify-drawing.js";

/** A graph that is to be applied. An Arrows file can be stamped, and so has `file`. */
interface Opened {
  readonly path: string;
  readonly name: string;
  readonly artefact: Artefact;
  readonly file?: OpenDrawing;
}

/** A graph that is ready to be applied. `stamped` is what its file must first be replaced by, and `mended` says why. */
interface Ready extends Opened {
  readonly stamped?: Uint8Array;
  readonly mended?: readonly string[];
}

export async function applyFiles(given: readonly Source[], flags: ApplyFlags): Promise<void> {
  // All are read first, so that a broken file stops the rest before anything is written.
  const sources: Opened[] = [];
  for (const source of given) sources.push(await at(source.name, () => open(source, flags)));
  for (const source of sources) {
    const namesake = sources.find(({ name }) => name === source.name) as Opened;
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
    for (const source of sources)
      await at(displayName(source.path), async () => apply(store, await stamp(store, source, flags), flags));
  });
}

async function open(source: Source, flags: ApplyFlags): Promise<Opened> {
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
  const isAsRead = captionAs === undefined && inferTypes === undefined;
  const file = openDrawing(bytes, { namespace, ...(isAsRead && warnings) });
  const artefact = isAsRead
    ? file.artefact
    : fromArrows(bytes, { namespace, captionAs, inferTypes, ...warnings }).unwrap();
  return { path, name, file, artefact };
}

/** Works out what a drawing's file must hold, so that its nodes have the uuids that the database knows them by. */
async function stamp(store: Store, source: Opened, flags: ApplyFlags): Promise<Ready> {
  const { path, name, file } = source;
  const { captionAs, inferTypes, namespace, database } = flags;
  if (!file) return source;
  // Only a drawing can remember that its captions are names.
  const remembered = captionAs === "name" && file.form.kind !== "data" ? captionAs : undefined;
  const named = remembered ? openDrawing(file.bytes, { namespace, captionAs }) : file;
  const isAsWritten = file.hasHistory && unstamped(file) === 0 && !file.isEdited;
  const restored = isAsWritten ? undefined : await identifyDrawing(store, path, named, { name, database });
  const stamped = bytesOnceHolding(
    file,
    (restored ?? named).artefact,
    stampedForm(restored ?? file, remembered),
  );
  if (!stamped) return source;
  const artefact = fromArrows(stamped, { captionAs, inferTypes }).unwrap();
  // The blank nodes that the reader left out stay in the file, and it has warned of them.
  const mended =
    restored && restoredInWords({ ...restored, blankNodes: restored.blankNodes - file.blankNodes });
  return { ...source, artefact, stamped, mended };
}

async function apply(
  store: Store,
  { path, name, artefact, stamped, mended = [] }: Ready,
  flags: ApplyFlags,
): Promise<void> {
  const { database, matchOn, onDrift, force, dryRun, yes } = flags;
  const options = { name, database, matchOn, onDrift, force };
  const plan = (await store.plan(artefact, { ...options, ...warningsFor(displayName(path)) })).unwrap();
  const { report, isDestructive } = explain(plan);
  const drift = plan.drift.map((each) => `  ! ${driftInWords(each)}`);
  const fate = onDrift === "overwrite" ? "to be undone" : "left as it is";
  print([
    ...mended.map((line) => `${path}: ${line}`),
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
  const [restored, refreshed] = await withStore(async (store) => {
    const own = await identifyDrawing(store, path, file, { name, database });
    return [
      own,
      (await store.refresh(own.artefact, { name, database, onConflict, onWarning })).unwrap(),
    ] as const;
  });
  const report = reportDiff(restored.artefact, refreshed, []);
  if (report.nodes.length + report.relationships.length > 0) {
    writeAtomically(path, file.bytesFor(refreshed, stampedForm(restored), true));
    print([`${path}:`, ...reportLines(report), `Run "artefact apply ${path}" to record that they agree.`]);
  } else print(`${path}: is ${hasWarned ? "unchanged" : "up to date"}`);
}
