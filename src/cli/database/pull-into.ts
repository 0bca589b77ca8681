import { stampedForm } from "../../formats/arrows/file.js";
import type { Warning } from "../../model/results/warnings.js";
import type { RefreshOptions } from "../../neo4j/options.js";
import { reportDiff } from "../../operations/compare/diff-report.js";
import { isUnchanged, nameOfFile, readBytes, writeAtomically } from "../files/files.js";
import { isArrowsFile, openDrawing } from "../files/in-place.js";
import { confirm } from "../terminal/ask.js";
import { reportLines } from "../terminal/diff-words.js";
import { print, warningsFor } from "../terminal/report.js";
import { withStore } from "./connect.js";
import { identifyDrawing } from "./identify-drawing.js";

/** Merges the database's changes into a file, in place. */
export async function pullInto(
  path: string,
  flags: Pick<RefreshOptions, "database" | "onConflict"> & { readonly as?: string },
): Promise<void> {
  const { as: name = nameOfFile(path), database, onConflict } = flags;
  const bytes = await readBytes(path);
  if (!isArrowsFile(path, bytes)) {
    throw new Error(
      `cannot hold all that a database does, so it is not changed in place. "artefact pull ${name} -o ${name}.arrows" makes a file that can.`,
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
  const changes = [...report.nodes, ...report.relationships];
  if (changes.length === 0) return print(`${path}: is ${hasWarned ? "unchanged" : "up to date"}`);
  print([`${path}:`, ...reportLines(report)]);
  // Scripts that pull have no way to answer, and must keep working.
  if (process.stdin.isTTY && changes.some(({ kind }) => kind === "removed"))
    await confirm("Delete these from the drawing too?", "nothing was pulled");
  if (!isUnchanged(path, bytes))
    throw new Error("was saved by something else meanwhile, so nothing was pulled; run the command again");
  writeAtomically(path, file.bytesFor(refreshed, stampedForm(restored), true));
  print(`Run "artefact apply ${path}" next, so that the database's record includes these changes.`);
}
