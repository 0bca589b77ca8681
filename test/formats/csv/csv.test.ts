import Papa from "papaparse";
import { expect, test } from "vitest";
import { fromCsv, toCsv } from "../../../src/formats/csv/index.js";
import { uuidFromName } from "../../../src/index.js";
import { said } from "../../support/formats.js";
import { everywhere, graph, withWarnings } from "../../support/graphs.js";

const ADA_BO = ['name="Ada"', 'name="Bo"'];

test.each([
  [
    "a plain edge list",
    "Source,TARGET,Type,since\nAda,Bo,KNOWS,2020",
    [...ADA_BO, '0-KNOWS->1 since="2020"'],
  ],
  [
    "semicolons, with commas in the cells",
    "from;to;weight\nAda;Bo;1,5",
    [...ADA_BO, '0-_RELATED->1 weight="1,5"'],
  ],
  [
    "sep=, a comment, blank rows and CR",
    "sep=|\r# made today\r\rfrom|to\r|\rAda|Bo\r",
    [...ADA_BO, "0-_RELATED->1"],
  ],
  [
    "a title above the header",
    "Who knows whom,\n,\nfrom,to\nAda,Bo",
    [...ADA_BO, "0-_RELATED->1", "! lines_skipped"],
  ],
  ["a header in a comment", "# FromNodeId\tToNodeId\nAda\tBo", [...ADA_BO, "0-_RELATED->1"]],
  ["spaces after commas", 'from, to, type\nAda, "Bo", KNOWS', [...ADA_BO, "0-KNOWS->1"]],
  [
    "spaces after commas, but not within quotes",
    'NAME, a, b\nAda, x, " y, z"',
    ['name="Ada" a="x" b=" y, z"'],
  ],
  [
    "a fenced table with totals",
    "```csv\nname,n\nTotal,1\n```",
    ['name="Total" n="1"', "! lines_skipped", "! total_row"],
  ],
  [
    "an id that starts with #",
    "from,to\n#a,b\n# no, row",
    ['name="#a"', 'name="b"', "0-_RELATED->1", "! lines_skipped"],
  ],
  [
    "a source beside head and tail",
    "source,head,relation,tail\nwiki,Ada,knows,Bo",
    [...ADA_BO, '0-knows->1 source="wiki"'],
  ],
  [
    "triples with no header",
    "Ada,knows,Bo\nBo,likes,Ada",
    [...ADA_BO, "0-knows->1", "1-likes->0", "! columns_guessed"],
  ],
  [
    "runs of spaces",
    "1  2   0.5\n 2 1 1",
    ['name="1"', 'name="2"', '0-_RELATED->1 weight="0.5"', '1-_RELATED->0 weight="1"', "! columns_guessed"],
  ],
  [
    "Gephi's tables",
    ["Id,Label\n1,Ada\n2,Bo", "Source,Target,Type,Label\n1,2,Undirected,KNOWS"],
    ['Id="1" name="Ada"', 'Id="2" name="Bo"', "0-KNOWS->1", "! column_dropped"],
  ],
  [
    "Kumu's tables, in any order",
    ["From,To,Type\nAda,Bo,Friend", "Label,Type\nAda,Person\nBo,Dog"],
    [':Person name="Ada"', ':Dog name="Bo"', "0-Friend->1"],
  ],
  [
    "neo4j-admin's id spaces, types and header files",
    [
      "id:ID(P),:LABEL,age:int,xs:float[],born:date,secret:IGNORE",
      "1,A;B,36,1;2,1815-12-10,x",
      ':ID(Q){label:Pet},name,note\n1,Rex,""',
      ":START_ID(P),:END_ID(Q),:TYPE\n1,1,OWNS",
    ],
    [
      ':A :B id="1" age=36 xs=float:[1,2] born=date:"1815-12-10"',
      ':Pet name="Rex" note=""',
      "0-OWNS->1",
      "! column_dropped",
    ],
  ],
  [
    "a column's zone and system",
    ':ID,at:datetime{timezone:Europe/London},p:point{crs:WGS-84}\n1,2020-01-01T09:00,"{x:1, y:2}"',
    ['at=datetime:"2020-01-01T09:00[Europe/London]" p=point:"Point{srid=4326, x=1.0, y=2.0}"'],
  ],
  [
    "APOC's one table",
    '"_id","_labels","name","_start","_end","_type"\n"0",":A:B","Ada",,,\n"1",":A","",,,\n,,,"0","1","R"',
    [':A :B name="Ada"', ":A", "0-R->1"],
  ],
  [
    "Neptune's tables",
    ["~id,~label,tags:String[]\nv,A,a\\;b;c", "~id,~from,~to,~label,w:Double\ne,v,v,R,5"],
    [':A id="v" tags=["a;b","c"]', '0-R->0 id="e" w=float:5'],
  ],
  [
    "an end that no node table has",
    ["name\nAda", "from,to\nAda,Bo"],
    [...ADA_BO, "0-_RELATED->1", "! unknown_end"],
  ],
  ["a repeated id", "id,a,b\n1,x,\n1,x,y", ['id="1" a="x" b="y"']],
  ["a repeated id whose values differ", "id,a\n1,x\n1,z", ['id="1" a="x"', "! repeated_id"]],
  ["a value that does not fit its column", "id,age:int\n1,many", ['id="1" age="many"', "! kind_changed"]],
  [
    "a repeated header, and an empty one",
    "id,a,a,\n1,x,y,z",
    ['id="1" a="x" a2="y" unnamed="z"', "! empty_key"],
  ],
])("it reads %s", (_, input, lines) => {
  expect(said(fromCsv, input)).toEqual(lines);
});

test("cells stay text unless types are inferred", () => {
  expect(said(fromCsv, "name,a,b,c\nAda,36,007,true", { inferTypes: true })).toEqual([
    'name="Ada" a=36 b="007" c=true',
  ]);
});

test("unclear columns are listed with the options that settle them, and those do", () => {
  const table = "boss,worker,how\nAda,Bo,LEADS";
  expect(fromCsv(table).error).toMatchObject({
    kind: "parse",
    format: "csv",
    message: expect.stringMatching(/1 "boss", 2 "worker", 3 "how".*columns/),
  });
  expect(said(fromCsv, table, { columns: { from: "boss", to: "Worker", type: "how" } })).toEqual([
    ...ADA_BO,
    "0-LEADS->1",
  ]);
  expect(said(fromCsv, "Ada,Bo", { header: false, columns: { from: 1, to: 2 } })).toEqual([
    ...ADA_BO,
    "0-_RELATED->1",
  ]);
  expect(fromCsv("from,to\na,b", { columns: { type: "knd" } }).error.message).toMatch(
    /no table has the column "knd"/,
  );
});

test.each([
  ["Ada,Bo\nCy,Di", 1, /unclear/],
  ["source,target,from,to\na,b,c,d", 1, /unclear/],
  ['from,to\n"a\nb",c\nd,e,f', 4, /3 cells/],
  ['from,to\na,b\nc,"d', 3, /never closed/],
  ["from,to\na,", 2, /column 2 \("to"\) is empty/],
])("%j is refused at line %i", (table, line, message) => {
  expect(fromCsv(table).error).toMatchObject({ line, message: expect.stringMatching(message) });
});

test("a namespace keeps each uuid through edits", () => {
  expect(fromCsv("from,to\nAda,Bo", { namespace: "t" }).unwrap().graph.nodes[1].uuid).toBe(
    uuidFromName("t/Bo"),
  );
});

test.each(["=1+1", "+a", "-a", "@a", "\t=a", " =a"])("%j does not become a formula", (text) => {
  for (const table of Object.values(toCsv(everywhere(text)))) {
    expect(
      Papa.parse(table, { delimiter: "," })
        .data.flat()
        .filter((cell) => /^\s*[=+\-@]/.test(cell)),
    ).toEqual([]);
  }
  expect(toCsv(everywhere(text), { form: "neo4j-csv" }).nodes).not.toContain("'");
});

test("one warning says what is left out, and others what neo4j-admin needs and would change", () => {
  const artefact = graph({ 1: { properties: { a: 1, b: ["x;y\n"] } }, 2: { properties: { a: 1.5 } } }, [], {
    title: "T",
  });
  expect(withWarnings((options) => toCsv(artefact, options)).codes).toEqual(["left_out"]);
  const { warnings } = withWarnings((options) => toCsv(artefact, { ...options, form: "neo4j-csv" }));
  expect(warnings.map(({ message }) => message).join()).toMatch(
    /title.*--array-delimiter=U\+007C --multiline-fields=true.*"a" \(double\)/,
  );
});

test("a long table keeps its cells of several lines, and an error far down has its line", () => {
  const table = `id,note\n${Array.from({ length: 5000 }, (_, i) => `${i},"a\nb\nc ""${i}"""\n`).join("")}`;
  const { nodes } = fromCsv(table).unwrap().graph;
  expect(nodes.map(({ properties }) => properties.note)).toEqual(nodes.map((_, i) => `a\nb\nc "${i}"`));
  expect([nodes.length, fromCsv(`${table}x,"open`).error.line]).toEqual([5000, 15_002]);
});

test("the nodes and relationships of a long table are numbered in order", () => {
  const numbers = Array.from({ length: 10_101 }, (_, i) => i);
  const { graph } = fromCsv(`from,to\n${numbers.map((i) => `a${i},a${i}\n`).join("")}`).unwrap();
  expect(graph.nodes.map(({ id }) => id)).toEqual(numbers.map((i) => `n${i}`));
  expect(graph.relationships.map(({ id }) => id)).toEqual(numbers.map((i) => `r${i}`));
});

test("a band of titles above the header is skipped, with a warning", () => {
  const table = "source,target,type,weight\nAda,Bo,KNOWS,2\n";
  const { value, codes } = withWarnings((hear) => fromCsv(`Ends,,Details,\n${table}`, hear).unwrap());
  expect([value, codes]).toEqual([fromCsv(table).unwrap(), ["lines_skipped"]]);
  expect(fromCsv(`,one,other,third\n${table}`).error.message).toContain("it is unclear");
});

test("a quoted cell of 15 MB is read, with any line ends", () => {
  const note = 'a ""b"",\r\n'.repeat(1_500_000);
  const { nodes } = fromCsv(`id,note,other\r\n1,"${note}",""\r\n`).unwrap().graph;
  expect(nodes[0].properties.note.length).toBe('a "b",\n'.length * 1_500_000);
});

const changes = (value) =>
  withWarnings((hear) => toCsv(graph({ 1: { properties: { v: value } } }), hear)).codes;

test.each([
  "00123",
  "1234567890123456789",
  "1E5",
  "1.10",
  "true",
  "3/4",
  "SEPT2",
  "5%",
  "",
  0.1 + 0.2,
  2n ** 60n,
  ["007"],
])("writing %s warns that a spreadsheet would change it", (value) =>
  expect(changes(value)).toEqual(["spreadsheet_changes"]),
);

test.each(["Mill", "123", "1.5", "=1+1", "March", "A1", 36, 1.5, true, ["007", "008"]])(
  "writing %s does not",
  (value) => expect(changes(value)).toEqual([]),
);
