import { existsSync, statSync } from "node:fs";
import { fromCsv } from "../../formats/csv/read.js";
import type { CsvTables } from "../../formats/csv/write.js";
import { toCsv } from "../../formats/csv/write.js";
import { readText } from "../../formats/text.js";
import { at, Located } from "../terminal/report.js";
import { namesOf, readBytes, writeAtomically } from "./files.js";
import { warnOfMisleadingName } from "./misleading-name.js";
import { FORCE, isAmong } from "./overwrite.js";

const PARTS = ["nodes", "relationships"] as const;
const NOT_REPLACED = `would be replaced, and what is there is a source or no earlier output. ${FORCE}`;

/** Writes `name.nodes.csv` and `name.relationships.csv`, or neither. */
export async function deliverTables(
  tables: CsvTables,
  { output = "", force }: { output?: string; force?: boolean },
  sources: readonly string[],
): Promise<void> {
  const paths = PARTS.map((part) => output.replace(/(?:\.nodes|\.relationships)?\.csv$/i, `.${part}.csv`));
  const present = paths.filter((path) => existsSync(path));
  if (!force && present.length > 0 && !(await mayReplaceTables(paths, tables, sources)))
    throw new Located(namesOf(present), NOT_REPLACED);
  for (const [i, part] of PARTS.entries()) await at(paths[i], () => writeAtomically(paths[i], tables[part]));
}

/** Tables may replace the same tables, or earlier output that is not their source. */
async function mayReplaceTables(
  paths: readonly string[],
  tables: CsvTables,
  sources: readonly string[],
): Promise<boolean> {
  const old: string[] = [];
  for (const path of paths)
    old.push(existsSync(path) ? await at(path, async () => readText(await readBytes(path))) : "");
  const isSameAsOld = (written: CsvTables) =>
    PARTS.every((part, i) => old[i] === "" || old[i] === readText(written[part]));
  if (isSameAsOld(tables)) return true;
  if (paths.some((path) => isAmong(path, sources))) return false;
  const read = fromCsv(old.filter(Boolean));
  return read.ok && (["csv", "neo4j-csv"] as const).some((form) => isSameAsOld(toCsv(read.value, { form })));
}

/** Writes a workbook. It replaces only one that this command wrote, and that no one has saved since. */
export async function deliverWorkbook(
  bytes: Uint8Array,
  { output = "-", force }: { output?: string; force?: boolean },
  sources: readonly string[],
): Promise<void> {
  if (output === "-") return void process.stdout.write(bytes);
  await at(output, async () => {
    const old =
      !force && statSync(output, { throwIfNoEntry: false })?.isFile() ? await readBytes(output) : undefined;
    const wouldChange = old && old.length > 0 && Buffer.compare(old, bytes) !== 0;
    if (wouldChange && (isAmong(output, sources) || !(await isWrittenWorkbook(old))))
      throw new Error(NOT_REPLACED);
    writeAtomically(output, bytes);
  });
  warnOfMisleadingName(output, "xlsx");
}

async function isWrittenWorkbook(bytes: Uint8Array): Promise<boolean> {
  const { fromXlsx, toXlsx } = await import("../../formats/xlsx/index.js");
  const read = await fromXlsx(bytes);
  return read.ok && Buffer.compare(bytes, await toXlsx(read.value)) === 0;
}
