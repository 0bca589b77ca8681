import { existsSync } from "node:fs";
import { fromCsv } from "../../formats/csv/read.js";
import type { CsvTables } from "../../formats/csv/write.js";
import { toCsv } from "../../formats/csv/write.js";
import { readText } from "../../formats/text.js";
import { at, Located } from "../terminal/report.js";
import { namesOf, readBytes, writeAtomically } from "./files.js";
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
