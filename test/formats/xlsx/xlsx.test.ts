import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readXlsx, writeXlsx } from "hucre/xlsx";
import { expect, test } from "vitest";
import { fromXlsx, toXlsx } from "../../../src/formats/xlsx/index.js";
import { diff, fromCypher } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import { said } from "../../support/formats.js";
import { AWKWARD, everywhere, graph, make, TRICKY } from "../../support/graphs.js";

const NOTHING = { added: [], removed: [], changed: [] };
const EDGES = {
  name: "Edges",
  rows: [
    ["from", "to"],
    ["Ann", "Ben"],
  ],
};
const ANN_BEN = ['name="Ann"', 'name="Ben"', "0-_RELATED->1"];

async function saidOf(bytes, options = {}) {
  const warnings = [];
  const result = await fromXlsx(await bytes, { ...options, onWarning: (warning) => warnings.push(warning) });
  return [...said(() => result, ""), ...warnings.map(({ code }) => `! ${code}`)];
}

async function expectWhole(artefact) {
  const {
    baseLabel,
    graph: { nodes, relationships },
  } = artefact;
  const labelled = nodes.map((node) => ({
    ...node,
    labels: [...node.labels, ...(baseLabel ? [baseLabel] : [])],
  }));
  const back = (await fromXlsx(await toXlsx(artefact))).unwrap();
  expect(diff(make({ graph: { nodes: labelled, relationships } }), back)).toEqual({
    nodes: NOTHING,
    relationships: NOTHING,
  });
}

/** A workbook with the XML of its first sheet changed. */
async function withSheet(change) {
  const parts = unzipSync(await writeXlsx({ sheets: [EDGES] }));
  const path = "xl/worksheets/sheet1.xml";
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) }, { level: 1 });
}

test("any artefact comes back with all its knowledge", async () => {
  await fc.assert(fc.asyncProperty(artefacts({ typed: true }), expectWhole));
});

test("so does awkward text in every place", async () => {
  for (const text of [...AWKWARD, ...TRICKY, "#N/A", "_x0041_", '""', '"\\"\\""', "'=a"])
    await expectWhole(everywhere(text));
});

test("cells have their value's kind, and text is never a formula", async () => {
  const script =
    "CREATE ({zip: '00123', sum: '=1+1', age: 36, tall: 1.72, ok: true, born: date('1990-05-01')})";
  const bytes = await toXlsx(fromCypher(script).unwrap());
  const [nodes] = (await readXlsx(bytes)).sheets;
  expect(nodes.rows[1].slice(3)).toEqual(["00123", "=1+1", 36, 1.72, true, new Date("1990-05-01")]);
  expect(strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"])).not.toMatch(/<f[ >]/);
});

test("a sheet of ours that has gained a title and a column still gives its values", async () => {
  const artefact = graph({ 1: { properties: { empty: "", odd: "a\rb", id: 7 } } });
  const [nodes] = (await readXlsx(await toXlsx(artefact))).sheets;
  const rows = [["Our people"], ...nodes.rows.map((row, r) => [r === 0 ? "note" : null, ...row])];
  expect(await saidOf(writeXlsx({ sheets: [{ name: "nodes", rows }] }))).toEqual([
    'empty="" odd="a\\rb" id=7',
    "! lines_skipped",
  ]);
});

test("a header that is merged down is no node, and a comment is warned of", async () => {
  const rows = [
    ["id", "Address"],
    [null, "town"],
    ["a", "Ely"],
  ];
  const merges = [{ startRow: 0, endRow: 1, startCol: 0, endCol: 0 }];
  const cells = new Map([["2,1", { comment: { text: "Moved" } }]]);
  expect(await saidOf(writeXlsx({ sheets: [{ name: "S", rows, merges, cells }] }))).toEqual([
    'id="a" Address="Ely"',
    "! cell_extras",
    "! lines_skipped",
  ]);
});

test("text that no cell can hold is refused with its place", async () => {
  await expect(toXlsx(graph({ 1: { properties: { note: "x".repeat(40_000) } } }))).rejects.toThrow(
    /nodes\[0\]: "note" is longer than the 32,767 characters/,
  );
});

test.each(["1900", "1904"])(
  "numbers, booleans, dates and times keep their kind in the %s system",
  async (dateSystem) => {
    const header = ["id", "zip", "ok", "born", "seen", "opens", "took"];
    const row = [1, "007", true, new Date("1990-05-01"), new Date("2020-01-02T03:04:05Z"), 0.375, 1.5];
    const cells = new Map([
      ["1,5", { style: { numFmt: "hh:mm" } }],
      ["1,6", { style: { numFmt: "[h]:mm" } }],
    ]);
    expect(
      await saidOf(writeXlsx({ dateSystem, sheets: [{ name: "People", rows: [header, row], cells }] })),
    ).toEqual([
      'id=1 zip="007" ok=true born=date:"1990-05-01" seen=localdatetime:"2020-01-02T03:04:05" opens=localtime:"09:00:00" took=duration:"PT36H0M0S"',
    ]);
  },
);

test("a formula is its stored result, and one with none or with an error is warned of", async () => {
  const cells = new Map([
    ["1,1", { formula: "1+1", formulaResult: 2 }],
    ["1,2", { formula: "2+2" }],
  ]);
  const rows = [
    ["name", "a", "b", "c"],
    ["Ann", null, null, "#N/A"],
  ];
  expect(await saidOf(writeXlsx({ sheets: [{ name: "S", rows, cells }] }))).toEqual([
    'name="Ann" a=2 c="#N/A"',
    "! formula_without_result",
    "! error_cell",
  ]);
});

test("a merged title is skipped, and a cell that is merged down stands for each row", async () => {
  const rows = [
    [],
    [null, "Who knows whom"],
    [null, "from", "to"],
    [null, "Ann", "Ben"],
    [null, null, "Cal"],
  ];
  const merges = [
    { startRow: 1, endRow: 1, startCol: 1, endCol: 2 },
    { startRow: 3, endRow: 4, startCol: 1, endCol: 1 },
  ];
  expect((await saidOf(writeXlsx({ sheets: [{ name: "S", rows, merges }] }))).slice(3)).toEqual([
    "0-_RELATED->1",
    "0-_RELATED->2",
    "! lines_skipped",
  ]);
});

test.each([
  [{ name: "Sheet2", rows: [["Collected in May."], [], ["Ask before you share it."]] }, "sheet_skipped"],
  [
    {
      name: "Read me",
      rows: [
        ["Name", "Meaning"],
        ["from", "Who lends"],
      ],
    },
    "sheet_skipped",
  ],
  [{ name: "Old", hidden: true, rows: [["name"], ["Zed"]] }, "sheet_hidden"],
])("the sheet %j is passed over with a warning", async (sheet, code) => {
  expect(await saidOf(writeXlsx({ sheets: [EDGES, sheet, { name: "Empty", rows: [] }] }))).toEqual([
    ...ANN_BEN,
    `! ${code}`,
  ]);
});

test("an unclear sheet is refused with the options that settle it", async () => {
  const bytes = await writeXlsx({
    sheets: [
      {
        name: "Loans",
        rows: [
          ["lender", "borrower"],
          ["Ann", "Ben"],
        ],
      },
    ],
  });
  const { error } = await fromXlsx(bytes);
  expect(error.message).toMatch(/^sheet "Loans", row 1: it is unclear/);
  expect(await saidOf(bytes, JSON.parse(/options (.*)\.$/.exec(error.message)[1]))).toEqual(ANN_BEN);
});

test("formatted cells with nothing in them take no room", async () => {
  const far = '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>';
  expect(await saidOf(withSheet((xml) => xml.replace("</sheetData>", far)))).toEqual(ANN_BEN);
});

test.each([
  [
    "a far cell",
    () => withSheet((xml) => xml.replace('r="B2"', 'r="XFD99999"')),
    /limit of 10,000,000 cells/,
  ],
  [
    "a large size unpacked",
    () => zipSync({ "xl/a.xml": new Uint8Array(2 ** 27 + 1) }, { level: 1 }),
    /unpacks to more than the limit/,
  ],
  [
    "too many texts",
    () => zipSync({ "xl/sharedStrings.xml": strToU8("<si/>".repeat(4e6)) }, { level: 1 }),
    /limit of 4,000,000 tags/,
  ],
  ["a false size", async () => claiming(await toXlsx(graph({})), 10), /damaged workbook/],
  ["half a file", async () => (await toXlsx(graph({}))).slice(0, 900), /damaged workbook/],
  ["CSV", () => strToU8("from,to\na,b"), /no \.xlsx workbook/],
  ["an old .xls", () => Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old \.xls workbook, or has a password/],
  ["a path", () => "book.xlsx", /expected the bytes of a workbook/],
])("%s is refused", async (_, input, message) => {
  expect((await fromXlsx(await input())).error).toMatchObject({
    kind: "invalid",
    message: expect.stringMatching(message),
  });
});

/** An archive whose directory gives another size for its first part. */
function claiming(bytes, size) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(size, copy.indexOf("PK\x01\x02") + 24);
  return copy;
}
