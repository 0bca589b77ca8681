import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromCsv, toCsv } from "../../../src/formats/csv/index.js";
import { fromXlsx, toXlsx } from "../../../src/formats/xlsx/index.js";
import { diff, fromCypher, withDetails } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import { folderWith } from "../../support/cli.js";
import { AWKWARD, everywhere, fixture, graph, TRICKY, withWarnings } from "../../support/graphs.js";

const NOTHING = { added: [], removed: [], changed: [] };
const CSV_IN_UTF8 = "44,34,76";

/** Has LibreOffice Calc open some files, and save each in a format. */
function saved(files, extension, format, ...flags) {
  const names = files.map((_, i) => `${i}.${extension}`);
  const cwd = folderWith(Object.fromEntries(names.map((name, i) => [name, files[i]])));
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  execFileSync(
    "soffice",
    [profile, "--headless", ...flags, "--convert-to", format, "--outdir", "out", ...names],
    {
      cwd,
      stdio: "ignore",
    },
  );
  return files.map((_, i) => readFileSync(join(cwd, "out", `${i}.${format.split(":")[0]}`)));
}

test("a workbook that LibreOffice has saved, and saved again, has all the knowledge", async () => {
  const all = [
    fromCypher(fixture("tables/digits-as-text.cypher")).unwrap(),
    graph({ 1: { properties: { sum: 0.1 + 0.2, tiny: 1e-300, long: 2n ** 62n, formula: "=1+1" } } }),
    ...[...AWKWARD, ...TRICKY, "#N/A", "_x0041_"].map(everywhere),
    ...fc.sample(artefacts({ typed: true }), 40),
  ].map((artefact) => withDetails(artefact, { baseLabel: null }).unwrap());
  const once = saved(await Promise.all(all.map((artefact) => toXlsx(artefact))), "xlsx", "xlsx");
  for (const [i, bytes] of saved(once, "xlsx", "xlsx").entries())
    expect(diff(all[i], (await fromXlsx(bytes)).unwrap())).toEqual({
      nodes: NOTHING,
      relationships: NOTHING,
    });
});

test("every value that LibreOffice changes in CSV is one that writing warns of", () => {
  const values = [
    "00123",
    "1234567890123456789",
    "1E5",
    "1.10",
    ".5",
    "1,000",
    " 7",
    "true",
    "2020-1-2",
    "",
    "Mill",
    "12",
    0.1 + 0.2,
    2n ** 62n,
    1.5,
    36,
  ];
  const graphs = values.map((v) => graph({ 1: { properties: { v } } }));
  const written = graphs.map((each) => withWarnings((hear) => toCsv(each, hear)));
  const tables = saved(
    written.map(({ value }) => value.nodes),
    "csv",
    `csv:Text - txt - csv (StarCalc):${CSV_IN_UTF8}`,
    `--infilter=CSV:${CSV_IN_UTF8}`,
  );
  const changed = values.filter(
    (_, i) => diff(graphs[i], fromCsv(tables[i]).unwrap()).nodes.changed.length > 0,
  );
  expect(changed).toContain("00123");
  expect(values.filter((_, i) => written[i].codes.includes("spreadsheet_changes"))).toEqual(
    expect.arrayContaining(changed),
  );
});

test.each(["1899-12-30", "1904-01-01"])(
  "its formulas, dates and merged titles are read, counting from %s",
  async (zero) => {
    const cell = (attributes, text = "") =>
      `<table:table-cell ${attributes}>${text && `<text:p>${text}</text:p>`}</table:table-cell>`;
    const text = (words, more = "") => cell(`office:value-type="string" ${more}`, words);
    const date = (day) => cell(`table:style-name="day" office:value-type="date" office:date-value="${day}"`);
    const rows = [
      text("People", 'table:number-columns-spanned="4"'),
      ["name", "sum", "born", "founded"].map((title) => text(title)).join(""),
      text("Ann") + cell('table:formula="of:=6*7"') + date("1990-05-01") + date("1815-12-10"),
    ];
    const namespaces = ["office", "table", "text", "style"].map(
      (name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
    );
    const document = `<?xml version="1.0"?><office:document ${namespaces.join(" ")}
    xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0" xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2"
    office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
    <office:automatic-styles><number:date-style style:name="ymd"><number:year number:style="long"/><number:month/><number:day/></number:date-style>
    <style:style style:name="day" style:family="table-cell" style:data-style-name="ymd"/></office:automatic-styles>
    <office:body><office:spreadsheet><table:calculation-settings><table:null-date table:date-value="${zero}"/></table:calculation-settings>
    <table:table table:name="People">${rows.map((row) => `<table:table-row>${row}</table:table-row>`).join("")}</table:table>
    </office:spreadsheet></office:body></office:document>`;
    const [bytes] = saved([document], "fods", "xlsx");
    expect((await fromXlsx(bytes)).unwrap().graph.nodes).toMatchObject([
      {
        properties: { name: "Ann", sum: 42, born: "1990-05-01", founded: "1815-12-10" },
        types: { born: "date" },
      },
    ]);
  },
);
