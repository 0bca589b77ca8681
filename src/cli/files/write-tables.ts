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

/** Writes `name.nodes.csv` and `name.relationships.csv`, or neither. */
export async function deliverTables(
  tables: CsvTables,
  { output = "", force }: { output?: string; force?: boolean },
  sources: readonly string[],
): Promise<void> {
  const paths = PARTS.map((part) => output.replace(/(?:\.nodes|\.relationships)?\.csv$/i, `.${part}.csv`));
  const present = paths.filter((path) => existsSync(path));
  if (!force && present.length > 0) {
    const old: string[] = [];
    for (const path of paths)
      old.push(present.includes(path) ? await at(path, async () => readText(await readBytes(path))) : "");
    const isAll = (written: CsvTables) =>
      PARTS.every((part, i) => old[i] === "" || old[i] === readText(written[part]));
    const isEarlier = () => {
      const read = fromCsv(old.filter(Boolean));
      return read.ok && (["csv", "neo4j-csv"] as const).some((form) => isAll(toCsv(read.value, { form })));
    };
    if (!isAll(tables) && (paths.some((path) => isAmong(path, sources)) || !isEarlier())) {
      throw new Located(
        namesOf(present),
        `would be replaced, and what is there is a source or no earlier output. ${FORCE}`,
      );
    }
  }
  for (const [i, part] of PARTS.entries()) await at(paths[i], () => writeAtomically(paths[i], tables[part]));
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
    const isKept = old && old.length > 0 && Buffer.compare(old, bytes) !== 0;
    if (isKept && (isAmong(output, sources) || !(await isWrittenWorkbook(old))))
      throw new Error(`would be replaced, and what is there is a source or no earlier output. ${FORCE}`);
    writeAtomically(output, bytes);
  });
  warnOfMisleadingName(output, "xlsx");
}

async function isWrittenWorkbook(bytes: Uint8Array): Promise<boolean> {
  const { fromXlsx, toXlsx } = await import("../../formats/xlsx/index.js");
  const read = await fromXlsx(bytes);
  return read.ok && Buffer.compare(bytes, await toXlsx(read.value)) === 0;
}
