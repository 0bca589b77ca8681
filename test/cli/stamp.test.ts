import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromArrows, toArrows } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, ENCODINGS, folderWith } from "../support/cli.js";
import { corpus, fixture, graph, knowledge } from "../support/graphs.js";

function workOn(content) {
  const cwd = folderWith({ "f.json": content });
  const bytes = () => readFileSync(join(cwd, "f.json"));
  return {
    bytes,
    json: () => JSON.parse(bytes()),
    read: () => fromArrows(bytes()).unwrap(),
    run: (...args) => artefact(args, { cwd }),
    stamp: (...flags) => artefact(["stamp", "f.json", ...flags], { cwd }),
    inApp: (change) =>
      writeFileSync(join(cwd, "f.json"), JSON.stringify(app.edited(bytes().toString(), change), null, 2)),
  };
}

const picture = ({ nodes, relationships, style }) => [
  style,
  [...nodes, ...relationships].map(({ style: { artefact: _, ...style }, ...item }) => ({ ...item, style })),
];
const uuids = (made) => [made.uuid, ...made.graph.nodes.map(({ uuid }) => uuid)];
const people = app.edited({ nodes: [], relationships: [] }, (drawing) => {
  app.addLink(
    drawing,
    app.addNode(drawing, "Okta"),
    "T",
    app.addNode(drawing, "", { properties: { name: "Bo" } }),
  );
});

test.each(["fixtures/arrows/captions.json", "fixtures/arrows/no-uuids.json", ...corpus("arrows")])(
  "%s looks the same once stamped, and has the uuids that it was read with",
  (path) => {
    const file = workOn(readFileSync(path));
    const [before, made] = [file.json(), file.read()];
    expect(file.stamp("--check").status).toBe(1);
    expect(file.stamp()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^f\.json: stamped \d+ nodes?\n$/),
    });
    expect(picture(file.json())).toEqual(picture(before));
    expect(file.read()).toEqual(made);
    const stamped = file.bytes();
    expect([file.stamp("--check").status, file.stamp().stdout, file.bytes()]).toEqual([
      0,
      "f.json: is stamped already\n",
      stamped,
    ]);
  },
);

test.each([
  [[], [undefined, "Bo", undefined]],
  [
    ["--caption-as", "name"],
    ["Auth0", "Bo", "Cy"],
  ],
])("after stamp %j and two rounds in the app, the names are %j", (flags, names) => {
  const file = workOn(JSON.stringify(people));
  file.stamp(...flags);
  const first = uuids(file.read());
  file.inApp((drawing) => app.addNode(drawing, "Cy"));
  expect(file.stamp().stdout).toBe("f.json: stamped 1 node\n");
  const second = uuids(file.read());
  file.inApp(({ nodes }) => Object.assign(nodes[0], { caption: "Auth0" }));
  expect([uuids(file.read()), second.slice(0, 3)]).toEqual([second, first]);
  expect(file.read().graph.nodes.map(({ properties }) => properties.name)).toEqual(names);
  expect(file.json().nodes[1]).toMatchObject({ caption: "", properties: { name: "Bo" } });
});

test("a duplicate gets a lasting uuid of its own, and deleted details nodes are replaced", () => {
  const file = workOn(toArrows(graph([1, 2, 3, 4], [], { title: "T" }), { form: "drawing" }));
  for (let round = 0; round < 4; round++) {
    file.inApp((drawing) => {
      app.duplicate(drawing, drawing.nodes[3]);
      app.deleteNode(drawing, drawing.nodes[0]);
    });
    file.stamp();
  }
  expect(new Set(file.json().nodes.map(({ style }) => style.artefact.uuid)).size).toBe(4);
  expect(file.read().title).toBe("T");
});

test("a file that shows uuids goes on showing them", () => {
  const file = workOn(fixture("people.json"));
  file.inApp((drawing) => app.addNode(drawing, "Cy"));
  const made = file.read();
  file.stamp();
  expect(file.json().nodes.map(({ properties, style }) => [properties.uuid, style])).toEqual(
    made.graph.nodes.map(({ uuid }) => [uuid, {}]),
  );
  expect(file.read()).toEqual(made);
});

test.each(["data", "drawing"])("--fresh gives a copy in the %s form identities of its own", (form) => {
  const made = graph({ 1: { labels: ["Base"], properties: { name: "Ada" } } }, [], { baseLabel: "Base" });
  const file = workOn(toArrows(made, { form }));
  file.stamp("--fresh");
  expect(uuids(made).filter((old) => file.bytes().includes(old))).toEqual([]);
  expect(file.read().graph.nodes).toMatchObject([{ labels: ["Base"], properties: { name: "Ada" } }]);
});

test.each(Object.entries(ENCODINGS))("a file with %s keeps that", (_, save) => {
  const text = JSON.stringify(people, null, 2).replace("Okta", "Zoë");
  const [clean, odd] = [workOn(text), workOn(save(text))];
  for (const file of [clean, odd]) file.stamp();
  expect(odd.bytes()).toEqual(save(clean.bytes().toString()));
});

test("exact numbers stay exact, and --infer-types is remembered", () => {
  const file = workOn(
    '{"nodes":[{"id":"n0","labels":[],"properties":{"a":5.0,"b":9007199254740993,"c":"36"}}]}',
  );
  file.stamp("--infer-types");
  expect(file.read().graph.nodes[0]).toMatchObject({
    properties: { a: 5, b: "9007199254740993", c: 36 },
    types: { a: "float", b: "integer" },
  });
});

test("convert in place keeps the drawing form, and a stamped drawing is not earlier output of this command", () => {
  const file = workOn(JSON.stringify(people));
  file.stamp();
  const before = file.read();
  expect(file.run("convert", "f.json", "--title", "New", "-o", "f.json").status).toBe(0);
  expect([picture(file.json()), knowledge(file.read()), file.read().title]).toEqual([
    picture(people),
    knowledge(before),
    "New",
  ]);
  expect(file.run("convert", join(process.cwd(), "fixtures/people.json"), "-o", "f.json").status).toBe(1);
});

test("what is not an Arrows file is refused", () => {
  const cwd = folderWith({ "f.mmd": "graph LR; a" });
  expect(artefact(["stamp", "f.mmd"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is not an Arrows file"),
  });
});
