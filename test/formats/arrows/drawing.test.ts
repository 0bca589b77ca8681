import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromArrows, removeNodes, toArrows, toArrowsLink, updateNode } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import * as app from "../../support/arrows-app.js";
import {
  AWKWARD,
  everywhere,
  fixture,
  graph,
  knowledge,
  TRICKY,
  uuid,
  withWarnings,
} from "../../support/graphs.js";
import { ALL_TYPES, typedValue } from "../../support/typed.js";

const draw = (made) => toArrows(made, { form: "drawing" });
const read = (drawing, options) =>
  withWarnings((hear) => fromArrows(JSON.stringify(drawing), { ...options, ...hear }).unwrap());
const detailsOf = ({
  uuid,
  title,
  description,
  baseLabel,
  style,
  metadata: { provenance: _, ...metadata },
}) => ({
  uuid,
  title,
  description,
  baseLabel,
  style,
  metadata,
});
const drawn = (options) =>
  artefacts({ placed: true, typed: true, ...options }).filter((made) => made.graph.nodes.length > 0);
const detailsNodes = ({ nodes }) => nodes.filter(({ style }) => style.artefact.details);
const team = graph(
  { 1: { properties: { name: "Okta", age: 36 } }, 2: {}, 3: {}, 4: {}, 5: {} },
  [[1, "T", 2]],
  { title: "Team", baseLabel: "Base" },
);

test("names are captions, no uuid shows, and every value is text", () => {
  const { nodes, relationships } = JSON.parse(
    draw(
      graph(
        {
          1: {
            properties: { name: "Ada", tags: ["x", "y,z"], ...ALL_TYPES.properties },
            types: ALL_TYPES.types,
          },
        },
        [[1, "T", 1, { n: 1 }]],
      ),
    ),
  );
  expect(nodes[0]).toMatchObject({ caption: "Ada", properties: { tags: 'x, "y,z"', k0: "5.0" } });
  expect(Object.keys(nodes[0].properties)).toEqual(["tags", ...Object.keys(ALL_TYPES.properties)]);
  const shown = [...nodes, ...relationships].flatMap(({ properties }) => Object.values(properties));
  expect(shown.filter((value) => typeof value !== "string")).toEqual([]);
});

describe("after the app has saved it", () => {
  test("any drawing reads back equal, but for history and the app's default style", () => {
    fc.assert(
      fc.property(drawn(), (made) => {
        expect(fromArrows(draw(made)).unwrap()).toEqual(made);
        const back = read(app.saved(draw(made))).value;
        expect([back.graph, detailsOf(back)]).toEqual([made.graph, detailsOf(made)]);
        expect(back.appearance).toEqual({
          ...made.appearance,
          style: { ...app.DEFAULT_STYLE, ...made.appearance?.style },
        });
        expect(app.saved(draw(back))).toEqual(app.saved(draw(made)));
      }),
    );
  });

  test.each([...AWKWARD, ...TRICKY])("%j comes back from every slot", (text) => {
    const made = everywhere(text);
    const back = read(app.saved(draw(made)), { inferTypes: true }).value;
    expect([back.graph, detailsOf(back)]).toEqual([made.graph, detailsOf(made)]);
  });

  test("deleting nodes loses only them, and the details outlive all but the last node that holds them", () => {
    fc.assert(
      fc.property(drawn(), fc.integer({ min: 1, max: 3 }), (made, most) => {
        const all = detailsNodes(app.saved(draw(made)));
        const gone = all.slice(0, most);
        const { value, codes } = read(
          app.edited(draw(made), (drawing) => gone.map((node) => app.deleteNode(drawing, node))),
        );
        expect(value.graph).toEqual(
          removeNodes(
            made,
            gone.map(({ style }) => style.artefact.uuid),
          ).unwrap().graph,
        );
        if (gone.length < all.length) expect(detailsOf(value)).toEqual(detailsOf(made));
        else if (value.graph.nodes.length > 0) expect(codes).toContain("details_lost");
      }),
    );
  });

  test("a duplicate is a new node that says the same, and the original keeps its uuid", () => {
    fc.assert(
      fc.property(drawn(), fc.nat(), (made, pick) => {
        const at = pick % made.graph.nodes.length;
        const { value } = read(
          app.edited(draw(made), (drawing) => app.duplicate(drawing, drawing.nodes[at])),
        );
        const copy = value.graph.nodes.at(-1);
        expect(value.graph.nodes).toEqual([
          ...made.graph.nodes,
          { ...made.graph.nodes[at], id: copy.id, uuid: copy.uuid },
        ]);
        expect(detailsOf(value)).toEqual(detailsOf(made));
      }),
    );
  });

  test("two drawings imported onto one canvas keep all that they say, and the first one's details", () => {
    fc.assert(
      fc.property(drawn(), drawn({ firstUuid: 100 }), (a, b) => {
        const { value, codes } = read(app.imported(draw(app.onCanvas(a)), draw(app.onCanvas(b))));
        expect(knowledge(value)).toEqual([...knowledge(a), ...knowledge(b)].sort());
        expect(detailsOf(value)).toEqual(detailsOf(a));
        expect(codes).toEqual(expect.arrayContaining(["blank_node", "other_details"]));
      }),
    );
  });

  test("a value that is edited to another of its type comes back as that", () => {
    const withValue = ({ value, type }) => graph({ 1: { properties: { v: value }, types: { v: type } } });
    fc.assert(
      fc.property(fc.array(typedValue, { minLength: 40, maxLength: 40 }), ([first, ...rest]) => {
        const second =
          rest.find(({ type, value }) => type === first.type && typeof value === typeof first.value) ?? first;
        const typed = JSON.parse(draw(withValue(second))).nodes[0].properties.v;
        const { value } = read(
          app.edited(draw(withValue(first)), ({ nodes }) => Object.assign(nodes[0].properties, { v: typed })),
        );
        expect(knowledge(value)).toEqual(knowledge(withValue(second)));
      }),
    );
  });

  test.each([
    [36, "37", 37],
    [36, " 37.5", 37.5],
    [36, "many", "many", "kind_changed"],
    [36, "007", "007", "kind_changed"],
    [true, "false", false],
    [true, "yes", "yes", "kind_changed"],
    [["x", "y,z"], 'x, "y,z",w', ["x", "y,z", "w"]],
    [[1, 2], "1, 2,3", [1, 2, 3]],
    [[1, 2], "", []],
    [new Date(0), "soon", "soon", "kind_changed"],
    ["36", "37", "37"],
  ])("%j edited to %j comes back as %j", (before, typed, after, ...codes) => {
    const edited = app.edited(draw(graph({ 1: { properties: { v: before } } })), ({ nodes }) => {
      nodes[0].properties.v = typed;
    });
    expect(read(edited)).toMatchObject({
      value: { graph: { nodes: [{ properties: { v: after } }] } },
      codes,
    });
  });

  test("editing a caption renames, and a new node that reuses an id has its own uuid and a name", () => {
    const { value } = read(
      app.edited(draw(team), (drawing) => {
        drawing.nodes[0].caption = "Auth0";
        app.deleteNode(drawing, drawing.nodes[4]);
        app.addNode(drawing, "Cy");
      }),
    );
    const { nodes } = value.graph;
    expect(nodes[0]).toMatchObject({ uuid: uuid(1), properties: { name: "Auth0", age: 36 } });
    expect(nodes[4]).toMatchObject({ id: "n4", properties: { name: "Cy" } });
    expect([nodes[4].uuid === uuid(5), nodes.some((node) => node.appearance)]).toEqual([false, false]);
  });

  test("the survivor of a Merge keeps its identity, unless it is given a uuid property", () => {
    const merged = (properties) =>
      read(
        app.edited(draw(team), (drawing) =>
          app.mergeInto(drawing, drawing.nodes[0], { ...drawing.nodes[1], properties }),
        ),
      ).value;
    expect(merged({ town: "Leura" }).graph.nodes[0]).toMatchObject({
      uuid: uuid(1),
      properties: { age: 36, town: "Leura" },
    });
    expect(merged({ uuid: uuid(9) }).graph.nodes[0].uuid).toBe(uuid(9));
  });

  test("a link's name for the drawing is its title, unless it has none", () => {
    const titleAs = (diagramName, made) => read({ graph: app.saved(draw(made)), diagramName }).value.title;
    expect([titleAs("Renamed", team), titleAs("Untitled graph", graph([1]))]).toEqual(["Renamed", null]);
  });
});

test("an edit of a value changes one line, and of the title four", () => {
  const changedLines = (next) => {
    const [before, after] = [team, { ...next, uuid: team.uuid, metadata: team.metadata }].map((made) =>
      draw(made).split("\n"),
    );
    return after.filter((line, i) => line !== before[i]).length;
  };
  expect(changedLines(updateNode(team, uuid(1), { properties: { age: 37 } }).unwrap())).toBe(1);
  expect(changedLines({ ...team, title: "Crew" })).toBe(4);
});

test("inferTypes reads what loses nothing, and changes no uuid", () => {
  const properties = {
    a: "36",
    b: "1.5",
    c: "true",
    d: "5.0",
    e: "9007199254740993",
    f: "007",
    g: "1.10",
    h: "1e3",
    i: "True",
    j: "-0",
    k: " 1",
  };
  const [plain, typed] = [{}, { inferTypes: true }].map(
    (options) => read({ nodes: [{ id: "n0", properties }] }, options).value.graph.nodes[0],
  );
  expect(typed).toEqual({
    ...plain,
    properties: { ...properties, a: 36, b: 1.5, c: true, d: 5 },
    types: { d: "float", e: "integer" },
  });
});

test("in the data form, a caption that no longer is the name is warned of", () => {
  const drawing = { nodes: [{ id: "n0", caption: "Auth0", labels: [], properties: { name: "Okta" } }] };
  expect(read(drawing, { captionAs: "name" }).warnings).toEqual([
    { code: "caption_differs", message: expect.stringContaining('"Auth0" is named "Okta"') },
  ]);
  expect(read(drawing).codes).toEqual([]);
});

test("a link that is too long for a browser is warned of", () => {
  const codes = (size) =>
    withWarnings((hear) => toArrowsLink(graph([1], [], { description: "x".repeat(size) }), hear)).codes;
  expect([codes(1000), codes(1_000_000)]).toEqual([[], ["long_link"]]);
});

test("what the app itself exported after edits reads back", () => {
  const { value, codes } = read(JSON.parse(fixture("format-2/saved-by-arrows-app.json")));
  expect([value.title, codes]).toEqual(["Ada & <Bo>", []]);
  expect(value.graph.nodes[0]).toMatchObject({
    uuid: uuid(1),
    properties: { name: "Ada King", age: 37 },
    types: { born: "date" },
  });
});
