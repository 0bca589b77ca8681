import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromCsv } from "../../../src/formats/csv/index.js";
import { said } from "../../support/formats.js";
import { fixture } from "../../support/graphs.js";

const file = (name) => fixture(`tables/${name}.csv`);
const pair = (name) => [file(`${name}.nodes`), file(`${name}.edges`)];
const named = (...names) => names.map((name) => `name="${name}"`);
const links = (...ends) => ends.map((each) => each.replace(/^(\d)(\d)/, "$1-_RELATED->$2"));
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join("\n");
const GUESSED = "! columns_guessed";
const DROPPED = "! column_dropped";
const SKIPPED = "! lines_skipped";

const CASES = [
  [
    "the type DIRECTED",
    file("directed"),
    [...named("Mara", "Tides", "Otto", "Harbour"), "0-DIRECTED->1", "2-DIRECTED->3"],
  ],
  [
    "that type under Gephi's headers",
    "Source,Target,Type\nA,B,DIRECTED",
    [...named("A", "B"), "0-DIRECTED->1"],
  ],
  ["Gephi's direction", "Source,Target,Type\nA,B,Directed", [...named("A", "B"), ...links("01"), DROPPED]],
  [
    "a property that Gephi heads edge.type",
    "Source,Target,Type,Label,edge.type\nA,B,Directed,KNOWS,t",
    [...named("A", "B"), '0-KNOWS->1 edge.type="t"', DROPPED],
  ],
  [
    "Gephi's direction in French",
    file("localised-direction"),
    [...named("s1", "s2"), '0-_RELATED->1 Source Label="Mairie" Target Label="Port"', DROPPED],
  ],
  [
    "Gephi's Label beside a name",
    file("gephi-label-and-name"),
    ['Id="1" name="Old mill"', 'Id="2" name="Copper"'],
  ],
  [
    "a Label that differs from the name",
    "Id,Label,name\n1,Old mill,Mill\n2,New quay,Quay",
    ['Id="1" name="Mill" Label="Old mill"', 'Id="2" name="Quay" Label="New quay"', GUESSED],
  ],
  [
    "labels beside a name",
    "id,label,name\n1,Person,Ann\n2,Team,Red",
    [':Person id="1" name="Ann"', ':Team id="2" name="Red"'],
  ],
  ["a matrix with a corner", file("matrix-named"), [...named("Ann", "Ben", "Cal"), ...links("01", "10")]],
  [
    "a matrix with a blank corner",
    file("matrix-blank-corner"),
    [...named("Ann", "Ben", "Cal"), ...links("01", "10")],
  ],
  [
    "R's matrix, with no corner and other names on top",
    '"Ann.Lee" "X2"\n"Ann Lee" 0 2.5\n"2" NA 0',
    [...named("Ann Lee", "2"), ...links('01 weight="2.5"')],
  ],
  [
    "a matrix with totals, and marks on its diagonal",
    ",A,B,Total\nA,*,3,3\nB,,*,0\nTotal,0,3,3",
    [...named("A", "B"), ...links('01 weight="3"'), SKIPPED, GUESSED, DROPPED],
  ],
  [
    "a matrix with no names",
    "0,1,0,0\n0,0,1,0\n0,0,0,0\n1,0,0,0",
    [...named(1, 2, 3, 4), ...links("01", "12", "30"), GUESSED],
  ],
  [
    "a matrix between two kinds of listed node",
    ["id\ns1\nu1\nu2", ",u1,u2\ns1,0,1"],
    ['id="s1"', 'id="u1"', 'id="u2"', ...links("02")],
  ],
  [
    "numbered features, which are no matrix",
    "id,0,1\n0,5,6\n1,7,8\n2,9,9",
    ['0="5" 1="6" id="0"', '0="7" 1="8" id="1"', '0="9" 1="9" id="2"', GUESSED],
  ],
  [
    "ends that are titles",
    ["id,title\nx1,OAK\nx2,ELM", "id,source,target\nx3,OAK,ELM"],
    ['id="x1" title="OAK"', 'id="x2" title="ELM"', ...links('01 id="x3"')],
  ],
  [
    "ends that pandas wrote as floats",
    pair("float-ends"),
    [
      'id="1" name="a" unnamed="0"',
      'id="2" name="b" unnamed="1"',
      ...links('01 w="0.5" unnamed="0"'),
      "! empty_key",
    ],
  ],
  [
    "versions, which only look like that",
    "from,to\n1.0,1\n1,1.0",
    [...named("1.0", "1"), ...links("01", "10")],
  ],
  [
    "u and v",
    file("u-v"),
    [...named("Mill", "Forge", "Quay"), ...links('01 weight="2"', '12 weight="3"'), GUESSED],
  ],
  [
    "a key with any header",
    pair("entity"),
    ['entity="Mill" type="Place"', 'entity="Forge" type="Place"', "0-supplies->1"],
  ],
  [
    "ends with any headers, beside small numbers",
    ["PersonID,Town\n1,Ely\n2,Rye", "Person1,Person2,Meetings\n1,2,1\n2,1,2"],
    ['PersonID="1" Town="Ely"', 'PersonID="2" Town="Rye"', ...links('01 Meetings="1"', '10 Meetings="2"')],
  ],
  [
    "tables with no headers",
    ["Ann,Ely\nBen,Rye\nCal,Rye", "Ann,Ben\nBen,Cal"],
    ['id="Ann" column2="Ely"', 'id="Ben" column2="Rye"', 'id="Cal" column2="Rye"', ...links("01", "12")],
  ],
  [
    "edges that have ids of their own",
    ["name\nAnn\nBen", "id,giver,taker\n1,Ann,Ben"],
    [...named("Ann", "Ben"), ...links('01 id="1"'), GUESSED],
  ],
  [
    "a second node table whose small numbers are no ends",
    ["id\n1\n2", "id,level,stars\nx,1,2"],
    ['id="1"', 'id="2"', 'id="x" level="1" stars="2"'],
  ],
  [
    "two node tables that both count from 1",
    {
      "people.csv": "id,name\n1,Ann",
      "movies.csv": "id,title\n1,Tides",
      "roles.csv": "person_id,movie_id\n1,1",
    },
    ['id="1" name="Ann"', 'id="1" title="Tides"', ...links("01")],
  ],
  [
    "such tables where nothing tells them apart",
    ["id,name\n1,Ann", "id,title\n1,Tides"],
    ['id="1" name="Ann" title="Tides"', "! shared_ids"],
  ],
  [
    "a name and a friend",
    "name,friend\nAnn,Ben\nAnn,Cal\nBen,Cal",
    [...named("Ann", "Ben", "Cal"), ...links("01", "02", "12"), GUESSED],
  ],
  [
    "a quoted cell that starts with #",
    file("quoted-hash"),
    ['name="# of plots" count="3"', 'name="Sheds" count="5"'],
  ],
  [
    "numbers as a spreadsheet saves them",
    file("spreadsheet-numbers"),
    ['id="1" name="Ann" age=36 height=1.72'],
  ],
  [
    "a comma that may mark thousands",
    "id;x:double;n:int\n1;1,720;2.000",
    ['id="1" x="1,720" n="2.000"', "! kind_changed"],
  ],
  ["one that another row explains", "id;x:double\n1;1,720\n2;0,5", ['id="1" x=1.72', 'id="2" x=0.5']],
  [
    "units and totals",
    "from,to,length\n,,km\nA,B,2\nTotal,,2",
    [...named("A", "B"), ...links('01 length="2"'), SKIPPED],
  ],
  [
    "a band of titles above such a header",
    ",,Looks,\nVertex 1,Vertex 2,colour,size\nA,B,red,",
    [...named("A", "B"), ...links('01 colour="red"'), SKIPPED, GUESSED],
  ],
  [
    "tickets, which have ends and are no edges",
    ["name\nAnn\nBen", "id,summary,reporter,assignee\nT1,Fix it,Ann,Ben"],
    [...named("Ann", "Ben"), 'id="T1" summary="Fix it" reporter="Ann" assignee="Ben"', GUESSED],
  ],
  [
    "years under from and to",
    ["name\nAnn\nMill", "person,firm,from,to\nAnn,Mill,2001,2005"],
    [...named("Ann", "Mill"), ...links('01 from="2001" to="2005"')],
  ],
  [
    "a property beside a matrix",
    "name,A,B,age\nA,0,1,34\nB,0,0,41",
    ['name="A" age="34"', 'name="B" age="41"', ...links("01"), GUESSED],
  ],
  [
    "a label of two words",
    "id,name,label\n1,Ann,Person\n2,Mill,Legal Entity",
    [':Person id="1" name="Ann"', ':Legal Entity id="2" name="Mill"'],
  ],
  [
    "a header that comes again",
    "from,to\nA,B\nfrom,to\nB,A",
    [...named("A", "B"), ...links("01", "10"), SKIPPED],
  ],
  [
    "rows on top that start like comments",
    "# general,A\n#b,A\nA,B\nB,A",
    [...named("A", "B"), ...links("01", "10"), SKIPPED, GUESSED],
  ],
  [
    "our own table, with a column and an id added",
    "note,id,uuid,labels,name\nx,n0,,,Ann\n,E-17,,,Ben",
    ['note="x" name="Ann"', 'name="Ben" id="E-17"'],
  ],
  [
    "units and totals under guessed ends",
    "u,v,length\n,,km\nA,B,2\nB,A,3\nA,A,1\nTotal,,6",
    [...named("A", "B"), ...links('01 length="2"', '10 length="3"', '00 length="1"'), SKIPPED, GUESSED],
  ],
  [
    "a matrix with its header in capitals",
    "name,ANN,BEN\nAnn,0,1\nBen,0,0",
    [...named("Ann", "Ben"), ...links("01")],
  ],
  ["units in brackets", "id,mass\n[-],[kg]\nA,2", ['id="A" mass="2"', SKIPPED]],
  [
    "a title above an unknown header",
    "Roads,,\nu,v,km\nA,B,2",
    [...named("A", "B"), ...links('01 km="2"'), SKIPPED, GUESSED],
  ],
];

/** Reads tables, and gives the result with the option that pins their layouts. */
function readAndPin(input) {
  const tables = {};
  const result = fromCsv(input, { onLayout: ({ table, settings }) => (tables[table] = settings) });
  return { result, tables };
}

describe.each(CASES)("%s", (_, input, lines) => {
  test("is read", () => expect(said(fromCsv, input)).toEqual(lines));

  test("is read the same once its layout is pinned", () => {
    const { result, tables } = readAndPin(input);
    expect(fromCsv(input, { tables }).unwrap()).toEqual(result.unwrap());
  });
});

describe("a conclusion is checked against every row", () => {
  const graphOf = (input) => fromCsv(input).unwrap().graph;

  test("that a column is a direction", () => {
    const table = `Source,Target,Type\n${rows(3000, (i) => `a${i},b,Directed`)}\nx,y,ACTED_IN`;
    expect([...new Set(graphOf(table).relationships.map(({ type }) => type))]).toEqual([
      "Directed",
      "ACTED_IN",
    ]);
  });

  test("that a column is the key", () => {
    const nodes = `id,title\n${rows(3000, (i) => `${i},t${i}`)}`;
    const edges = "source,target\nt2998,t2999";
    expect(graphOf([nodes, edges]).nodes).toHaveLength(3000);
    expect(fromCsv([`${nodes}\n3000,t0`, edges]).error.message).toMatch(
      /"title"\), in which some values are repeated/,
    );
  });

  test("that a column holds labels, and not names", () => {
    const labelsOf = (label) =>
      new Set(
        graphOf(`Id,Label,name\n${rows(700, (i) => `${i},${label(i)},N${i}`)}`).nodes.flatMap(
          ({ labels }) => labels,
        ),
      );
    expect([labelsOf((i) => `L${i}`).size, labelsOf((i) => `L${i % 3}`).size]).toEqual([0, 3]);
  });
});

test("columns may be named by number, whether or not the header is known", () => {
  expect(said(fromCsv, file("columns-by-number"), { columns: { from: 1, to: 2 } })).toEqual([
    ...named("Ann", "Ben", "Cal", "Dee"),
    ...links("01", "23"),
  ]);
  expect(said(fromCsv, ["id\na\nb", "source,target\na,b"], { columns: { from: 2, to: 1 } })).toEqual([
    'id="a"',
    'id="b"',
    ...links("10"),
  ]);
});

test("a column can be kept from being the type, or be made the name", () => {
  expect(said(fromCsv, "from,to,label\na,b,x", { columns: { type: null } }).at(-1)).toBe(
    '0-_RELATED->1 label="x"',
  );
  expect(said(fromCsv, "entity\nMill", { columns: { id: 1, name: 1 }, header: true })).toEqual(named("Mill"));
});

test("two headers that look like ends are none if one is mostly empty", () => {
  const nodes = "kind,name1,name2\nshop,Mill,\nshop,Forge,Smithy\nport,Quay,";
  expect(said(fromCsv, [nodes, "owner,share,owned\nMill,50,Forge\nForge,10,Quay"]).slice(3)).toEqual(
    links('01 share="50"', '12 share="10"'),
  );
});

test("a column of small numbers beside one that names a node table is no end", () => {
  const tables = {
    "users.csv": "id,name\n1,Ann\n2,Ben\n3,Cal",
    "orders.csv": "user_id,product,boxes\n1,Pen,3\n2,Ink,1\n1,Pen,2",
  };
  expect(fromCsv(tables).error.message).toMatch(/in orders.csv, it is unclear/);
});

test("uuids do not change in the month when the ids of two node tables first meet", () => {
  const uuidsWith = (films) => {
    const tables = {
      "people.csv": "id,name\n1,Ann",
      "films.csv": `id,title\n${films}`,
      "r.csv": "person_id,film_id\n1,101",
    };
    return fromCsv(tables, { namespace: "n" })
      .unwrap()
      .graph.nodes.map(({ uuid }) => uuid);
  };
  expect(uuidsWith("101,Up\n1,Jaws").slice(0, 2)).toEqual(uuidsWith("101,Up"));
});

test("a refusal's options also work for a table whose settings were half given", () => {
  const [table, tables] = ["foo,bar\na,x\nb,y", { "table 1": { columns: { from: "foo" } } }];
  const options = JSON.parse(/options (.*)\.$/.exec(fromCsv(table, { tables }).error.message)[1]);
  expect(fromCsv(table, { tables, ...options }).unwrap().graph.relationships).toHaveLength(2);
  expect(fromCsv(":START_ID,:TYPE\na,X").error.message).toMatch(
    /needs one column of ids, or both a start and an end/,
  );
});

test("a row that lacks an end is an error, unless it may be skipped", () => {
  const table = "from,to,km\nA,,2\nA,B,3";
  expect(fromCsv(table).error.message).toMatch(/line 2.*skipBadRows/);
  expect(said(fromCsv, table, { skipBadRows: true })).toEqual([
    ...named("A", "B"),
    ...links('01 km="3"'),
    "! bad_rows",
  ]);
});

test("settings for a table that is not there are refused", () => {
  expect(fromCsv({ "a.csv": "id\n1" }, { tables: { "b.csv": { skip: true } } }).error.message).toBe(
    'tables: no table is named "b.csv"; there are "a.csv"',
  );
});

test("any table is read with every cell kept or warned of, or is refused with options that work", () => {
  const titles = fc.constantFrom(
    "id",
    "name",
    "Label",
    "source",
    "target",
    "Type",
    "u",
    "v",
    "weight",
    "Ann",
    "Ben",
    "",
    "p1",
    "p2",
  );
  const cells = fc.constantFrom("Ann", "Ben", "Cal", "1", "2", "0", "2.5", "Directed", "x y");
  const tables = fc.uniqueArray(titles, { minLength: 2, maxLength: 4 }).chain((header) =>
    fc
      .array(fc.array(cells, { minLength: header.length, maxLength: header.length }), {
        minLength: 1,
        maxLength: 5,
      })
      .map((data) => [header, ...data]),
  );
  fc.assert(
    fc.property(tables, (table) => {
      const text = table.join("\n");
      const { result, tables: pins } = readAndPin(text);
      if (!result.ok) {
        const [, json] = /(?:options (\{.*\})|option skipBadRows)\.$/.exec(result.error.message);
        const options = json ? JSON.parse(json) : { skipBadRows: true };
        expect(fromCsv(text, options).error).toBeUndefined();
        return;
      }
      expect(fromCsv(text, { tables: pins }).unwrap()).toEqual(result.value);
      const lines = said(fromCsv, text).join();
      if (/! (?:column_dropped|repeated_id|lines_skipped)/.test(lines) || pins["table 1"].matrix) return;
      for (const cell of table.slice(1).flat()) expect(lines).toContain(cell);
    }),
    { numRuns: 1000 },
  );
});
