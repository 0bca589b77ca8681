import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromCsv } from "../../src/formats/csv/index.js";
import {
  combine,
  diff,
  edit,
  fromArrows,
  fromMermaid,
  importInto,
  mergeVersions,
  removeNodes,
  removeRelationships,
  toArrows,
  updateNode,
  updateRelationship,
  validate,
  withDetails,
} from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import * as app from "../support/arrows-app.js";
import { graph, isDeeplyFrozen, knowledge, make, uuid, withWarnings } from "../support/graphs.js";

const EMPTY = make({ nodes: {}, title: "Ours" });

/** A source from rows of `name,tier` and of `from,to,ms`, with spaces between the rows. */
function source(nodes, links = "", name = "a", header = "name,tier:int") {
  const tables = [`${header} ${nodes}`, `from,to,ms:int ${links}`].map((text) => text.replaceAll(" ", "\n"));
  return fromCsv(tables, { namespace: name }).unwrap();
}
const attempt = (drawing, nodes, links, { name = "a", header, ...options } = {}) =>
  importInto(drawing, source(nodes, links, name, header), { name, ...options });
const bring = (...args) => attempt(...args).unwrap();
const node = (artefact, name) => artefact.graph.nodes.find(({ properties }) => properties.name === name);
const set = (artefact, name, properties) =>
  updateNode(artefact, node(artefact, name).uuid, { properties }).unwrap();
const without = (artefact, name) => removeNodes(artefact, [node(artefact, name).uuid]).unwrap();
const linked = (artefact, from, to) =>
  edit(
    artefact,
    (draft) =>
      void draft.addRelationship({
        from: node(artefact, from).uuid,
        type: "KNOWS",
        to: node(artefact, to).uuid,
      }),
  ).unwrap();

/** A graph in the spelling of `source`. */
function shown({ graph: { nodes, relationships } }) {
  const name = (id) => nodes.find((each) => each.id === id).properties.name;
  const values = ({ properties }) => Object.values(properties);
  return [
    ...nodes.map(values),
    ...relationships.map((each) => [`${name(each.fromId)}>${name(each.toId)}`, ...values(each)]),
  ]
    .map(String)
    .sort()
    .join(" ");
}

const march = bring(EMPTY, "x,1 y,2 z,3", "x,y,5 y,z,6");

test("what the source adds, changes and removes is done, and uuids and details stay", () => {
  const april = bring(march, "x,1 y,9 w,4", "x,y,7 y,w,8");
  expect(shown(april)).toBe("w,4 x,1 x>y,7 y,9 y>w,8");
  expect([april.uuid, april.title, node(april, "y").uuid]).toEqual([
    EMPTY.uuid,
    "Ours",
    node(march, "y").uuid,
  ]);
});

test("what people add, change, rename and delete stays, month after month", () => {
  let drawing = without(set(linked(march, "y", "x"), "x", { name: "ex", note: "n" }), "z");
  for (const tier of [7, 8, 9]) drawing = bring(drawing, `x,${tier} y,2 z,3`, "x,y,5 y,z,6");
  expect(shown(drawing)).toBe("ex,9,n ex>y,5 y,2 y>ex");
});

test("the same source, in any order, gives the very same artefact", () => {
  expect(bring(march, "3,z 1,x 2,y", "y,z,6 x,y,5", { header: "tier:int,name" })).toBe(march);
});

describe.each([
  [
    "a value that both changed",
    (a) => set(a, "x", { tier: 5 }),
    ["x,6 y,2 z,3", "x,y,5 y,z,6"],
    /x,5/,
    /x,6/,
  ],
  [
    "a removed node that was changed",
    (a) => set(a, "z", { note: "n" }),
    ["x,1 y,2", "x,y,5"],
    /z,3,n/,
    /^[^z]*$/,
  ],
  ["a removed node that was linked", (a) => linked(a, "x", "z"), ["x,1 y,2", "x,y,5"], /x>z/, /^[^z]*$/],
  [
    "a changed node that was deleted",
    (a) => without(a, "z"),
    ["x,1 y,2 z,4", "x,y,5 y,z,6"],
    /^[^z]*$/,
    /y>z,6 z,4/,
  ],
  [
    "a changed relationship that was deleted",
    (a) => removeRelationships(a, [a.graph.relationships[0].id]).unwrap(),
    ["x,1 y,2 z,3", "x,y,0 y,z,6"],
    /^(?!.*x>y)/,
    /x>y,0/,
  ],
])("%s", (_, change, next, ours, theirs) => {
  test("is a conflict", () => {
    expect(attempt(change(march), ...next).error).toMatchObject({
      op: "importInto",
      tag: "merge_conflict",
      details: { conflicts: [{}] },
    });
  });

  test.each([
    ["ours", ours],
    ["theirs", theirs],
  ])("is settled for good by %s", (onConflict, expected) => {
    const { value, codes } = withWarnings((hear) => bring(change(march), ...next, { onConflict, ...hear }));
    expect([shown(value), codes]).toEqual([expect.stringMatching(expected), ["merge_conflict"]]);
    expect(shown(bring(value, `${next[0]} new,0`, next[1]))).toBe(`new,0 ${shown(value)}`);
  });
});

describe("a first import", () => {
  const drawn = graph(
    {
      1: { labels: ["Service"], properties: { name: "x", tier: 1 }, position: { x: 0, y: 0 } },
      2: { properties: { name: "y" }, position: { x: 900, y: 0 } },
    },
    [[1, "_RELATED", 2]],
  );

  test("binds nodes by name and relationships by their ends, and places what is new beside its neighbour", () => {
    const result = bring(drawn, "x,1 y,2 z,3", "x,y,5 y,z,6");
    expect(shown(result)).toBe("x,1 x>y,5 y,2 y>z,6 z,3");
    expect(result.graph.nodes).toMatchObject([
      { uuid: uuid(1), position: { x: 0 } },
      { uuid: uuid(2) },
      { position: { x: 1300, y: 0 } },
    ]);
  });

  test("has a conflict where a value differs", () => {
    expect(attempt(drawn, "x,2", "").error.details.conflicts).toMatchObject([
      { key: "tier", ours: 1, theirs: 2 },
    ]);
  });

  test("keeps namesakes with other labels apart, and stops where it cannot choose", () => {
    expect(bring(drawn, "x,Team", "", { header: "name,labels" }).graph.nodes).toHaveLength(3);
    expect(attempt(drawn, "1,x 2,x", "", { header: "id,name" }).error.tag).toBe("ambiguous_binding");
  });

  test("takes other keys to match on", () => {
    expect(shown(bring(drawn, "1,w", "", { header: "tier:int,key", matchOn: ["tier"] }))).toBe("x,1,w x>y y");
  });
});

test("a caption that shows the name follows it, and a new node gets one", () => {
  const canvas = app.newCanvas();
  app.addNode(canvas, "x");
  const options = { header: "id,name,tier" };
  const first = bring(fromArrows(canvas).unwrap(), "1,x,5 3,z,7", "", options);
  const captions = bring(first, "1,ex,5 2,y,6 3,z,7", "", options).graph.nodes.map(
    ({ appearance }) => appearance?.caption,
  );
  expect(captions.filter(Boolean)).toEqual(["ex", "z", "y"]);
});

test("what two sources give stays until both drop it", () => {
  const b = { name: "b", header: "name,cost:int" };
  const both = bring(set(march, "y", { name: "why" }), "y,70 z,80 t,90", "y,z,6", b);
  expect(shown(both)).toBe("t,90 why,2,70 why>z,6 x,1 x>why,5 z,3,80");
  const onlyB = bring(both, "x,1", "");
  expect(shown(onlyB)).toBe("t,90 why,70 why>z,6 x,1 z,80");
  expect(shown(bring(onlyB, "y,70 t,90", "", b))).toBe("t,90 why,70 x,1");
});

test("a node that a join gave another uuid is still the source's", () => {
  const joined = combine(march, graph({ 1: { properties: { name: "x" } } }), {
    matchOn: ["name"],
    keepUuid: "lower",
  }).unwrap();
  expect(node(joined, "x").uuid).toBe(uuid(1));
  expect(shown(bring(joined, "x,4 y,2 z,3", "x,y,5 y,z,6"))).toBe("x,4 x>y,5 y,2 y>z,6 z,3");
});

test("a table of other things is refused, though its ids and a status agree", () => {
  const options = { header: "id,name,status" };
  expect(attempt(bring(EMPTY, "1,x,on 2,y,off", "", options), "1,p,on 2,q,on", "", options).error.tag).toBe(
    "unrelated",
  );
});

test("a key to match on that the source lacks is an error", () => {
  expect(attempt(march, "x,1", "", { matchOn: ["teir"] }).error.message).toBe(
    'matchOn: no node of the source has "teir"',
  );
});

test("a rename that the source then makes too leaves one node", () => {
  const renamed = bring(set(march, "z", { name: "zed", note: "n" }), "x,1 y,2 zed,4", "x,y,5 y,zed,6");
  expect([shown(renamed), node(renamed, "zed").uuid]).toEqual([
    "x,1 x>y,5 y,2 y>zed,6 zed,4,n",
    node(march, "z").uuid,
  ]);
});

test("a node that is drawn under a deleted one's name is the person's own", () => {
  const drawn = edit(
    without(march, "z"),
    (draft) => void draft.addNode({ properties: { name: "z" } }),
  ).unwrap();
  expect(bring(drawn, "x,1 y,2 z,3", "x,y,5 y,z,6")).toBe(drawn);
  expect(shown(bring(drawn, "x,1 y,2", "x,y,5"))).toBe("x,1 x>y,5 y,2 z");
});

test("a node that two sources gave can be deleted by hand and then dropped by one", () => {
  const b = { name: "b", header: "name,cost:int" };
  expect(shown(bring(without(bring(march, "y,70 z,80", "y,z,6", b), "z"), "y,70", "", b))).toBe(
    "x,1 x>y,5 y,2,70",
  );
});

describe("among parallel relationships", () => {
  const first = bring(EMPTY, "x,1 y,2", "x,y,80 x,y,443");
  const noted = updateRelationship(first, first.graph.relationships[0].id, {
    properties: { note: "n" },
  }).unwrap();

  test.each(["x,y,8080 x,y,8443", "x,y,8443 x,y,8080", "x,y,443 x,y,22"])(
    "a note does not move to one of %s",
    (links) => {
      expect(attempt(noted, "x,1 y,2", links).error.details.conflicts).toMatchObject([
        { ours: "changed", theirs: "deleted" },
      ]);
    },
  );

  test("a note stays on its own when another changes", () => {
    expect(shown(bring(noted, "x,1 y,2", "x,y,8443 x,y,80"))).toBe("x,1 x>y,80,n x>y,8443 y,2");
  });

  test("each side may add one", () => {
    const [from, to] = first.graph.nodes.map((each) => each.uuid);
    const drawn = edit(
      first,
      (draft) => void draft.addRelationship({ from, type: "_RELATED", to, properties: { ms: 22 } }),
    ).unwrap();
    expect(bring(drawn, "x,1 y,2", "x,y,80 x,y,443 x,y,25").graph.relationships).toHaveLength(4);
  });
});

describe("a source that is probably the wrong one", () => {
  const numbered = { header: "id,name" };
  const first = set(bring(EMPTY, "1,x 2,y", "", numbered), "x", { note: "n" });

  test.each([
    ["", /is empty/],
    ["1,p 2,q", /nothing in common/],
    ["1,new 2,x 3,y", /ids in "a" seem to have moved/],
  ])("such as %j is refused without force", (rows, message) => {
    expect(attempt(first, rows, "", numbered).error).toMatchObject({
      tag: "unrelated",
      message: expect.stringMatching(message),
    });
    expect(attempt(first, rows, "", { ...numbered, force: true, onConflict: "theirs" }).ok).toBe(true);
  });

  test("can be matched by name if its ids only number the rows", () => {
    expect(shown(bring(first, "1,new 2,x 3,y", "", { ...numbered, matchOn: ["name"] }))).toBe(
      "1,new 2,x,n 3,y",
    );
  });
});

test("a source whose uuids would not last, a missing name and a damaged memory are errors", () => {
  expect(importInto(EMPTY, fromMermaid("graph LR; a").unwrap(), { name: "a" }).error.message).toMatch(
    /option namespace/,
  );
  expect(importInto(EMPTY, march, {}).error.reasons).toEqual([expect.stringMatching(/^name: /)]);
  for (const text of ["{", '{"version":1,"shapes":[],"nodes":[["a",0,0]],"relationships":[]}', 7])
    expect(
      attempt(withDetails(march, { metadata: { "artefact.import.a": text } }).unwrap(), "x,1", "").error
        .message,
    ).toMatch(/is damaged/);
});

describe("branches", () => {
  const merged = (ours, theirs, options) => mergeVersions(march, ours, theirs, options).unwrap();

  test("that each imported another version merge, and the next import puts the rest right", () => {
    const both = merged(bring(march, "x,4 y,2 z,3 v,0", "x,y,5 y,z,6"), bring(march, "x,1 y,8", "x,y,5"));
    expect(shown(both)).toBe("v,0 x,4 x>y,5 y,8");
    expect(shown(bring(both, "x,1 y,2 z,3", "x,y,5"))).toBe("x,1 x>y,5 y,2 z,3");
  });

  test("that imported different values remember the one that won", () => {
    const [ours, theirs] = [4, 5].map((tier) => bring(march, `x,${tier} y,2 z,3`, "x,y,5 y,z,6"));
    expect(mergeVersions(march, ours, theirs).error.details.conflicts).toMatchObject([{ key: "tier" }]);
    expect(
      shown(bring(merged(ours, theirs, { onConflict: "theirs" }), "x,4 y,2 z,3", "x,y,5 y,z,6")),
    ).toMatch(/^x,4/);
  });
});

test("any graph is imported whole, is remembered through the app, and is then replaced by any other", () => {
  const graphs = artefacts({ typed: true }).filter(({ graph: { nodes } }) => nodes.length > 0);
  fc.assert(
    fc.property(graphs, graphs, (first, second) => {
      const options = { name: "any", force: true };
      const imported = importInto(EMPTY, first, options).unwrap();
      expect(knowledge(imported)).toEqual(knowledge(first, first.baseLabel));
      const saved = fromArrows(app.saved(toArrows(imported, { form: "drawing" }))).unwrap();
      expect(importInto(saved, first, options).unwrap()).toBe(saved);

      const replaced = importInto(saved, second, { ...options, matchOn: () => null }).unwrap();
      expect(knowledge(replaced)).toEqual(knowledge(second, second.baseLabel));
      expect(diff(validate(structuredClone(replaced)).unwrap(), replaced).nodes.changed).toEqual([]);
      expect(isDeeplyFrozen(replaced)).toBe(true);
    }),
  );
});
