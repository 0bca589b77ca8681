import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  fromArrows,
  mergeVersions,
  removeNodes,
  updateNode,
  validate,
  withDetails,
} from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import * as app from "../support/arrows-app.js";
import { graph, isDeeplyFrozen, knowledge, make, uuid, withWarnings } from "../support/graphs.js";

/** A change names its target among the base's items, so that it means the same in any version. */
const change = fc.record({
  kind: fc.constantFrom(
    "set",
    "label",
    "caption",
    "move",
    "delete",
    "add",
    "link",
    "setLink",
    "retype",
    "unlink",
    "title",
  ),
  target: fc.nat(9),
  other: fc.nat(9),
  key: fc.constantFrom("a", "b"),
  value: fc.option(fc.nat(3)),
});
const changes = fc.array(change, { maxLength: 6 });
const bases = fc.oneof(
  artefacts({ typed: true }),
  fc
    .array(fc.tuple(fc.nat(2), fc.constantFrom("T", "U"), fc.nat(2), fc.record({ a: fc.nat(2) })), {
      maxLength: 7,
    })
    .map((links) => graph([0, 1, 2], links)),
);

/** Makes the changes as arrows.app would: a new item takes the next id, which may be that of a deleted one. */
function applied(base, list, side) {
  let {
    title,
    graph: { nodes, relationships },
  } = JSON.parse(JSON.stringify(base));
  const nextId = (prefix, items) =>
    prefix + (Math.max(-1, ...items.map(({ id }) => Number(/^[nr](\d{1,3})$/.exec(id)?.[1] ?? -1))) + 1);
  const [oldNodes, oldLinks] = [[...nodes], [...relationships]];
  for (const [i, { kind, target, other, key, value, by = side, n = i }] of list.entries()) {
    const [node, end] = [target, other].map((at) => oldNodes[at % oldNodes.length]);
    const link = oldLinks[target % oldLinks.length];
    const set = (item) => Object.assign(item.properties, { [key]: value });
    if (kind === "title") title = `${value}`;
    if (kind === "add")
      nodes.push({ id: nextId("n", nodes), uuid: uuid(by * 100 + n), properties: { name: `${by}.${n}` } });
    if (link && kind === "setLink") set(link);
    if (link && kind === "retype") link.type = `V${value}`;
    if (kind === "unlink") relationships = relationships.filter((each) => each !== link);
    if (!nodes.includes(node)) continue;
    if (kind === "set") set(node);
    if (kind === "label")
      node.labels = value ? [...node.labels, key] : node.labels.filter((label) => label !== key);
    if (kind === "caption") node.appearance = { ...node.appearance, caption: `${value}` };
    if (kind === "move") node.position = { x: other, y: side };
    if (kind === "link" && nodes.includes(end)) {
      relationships.push({
        id: nextId("r", relationships),
        type: "T",
        fromId: node.id,
        toId: end.id,
        properties: { by, n },
      });
    }
    if (kind === "delete") {
      nodes = nodes.filter((each) => each !== node);
      relationships = relationships.filter(({ fromId, toId }) => fromId !== node.id && toId !== node.id);
    }
  }
  return make({ ...base, title, graph: { nodes, relationships } });
}

const said = (made) => [
  made.title,
  knowledge(made),
  made.graph.nodes.map((node) => `${node.uuid} ${node.appearance?.caption}`).sort(),
];
const merge = (...inputs) => mergeVersions(...inputs).unwrap();

describe("for any base and changes", () => {
  test("with one side unchanged it gives the other, and equal changes give that change", () => {
    fc.assert(
      fc.property(bases, changes, (base, list) => {
        const next = applied(base, list, 1);
        for (const merged of [
          merge(base, base, next),
          merge(base, next, base),
          merge(base, next, applied(base, list, 1)),
        ]) {
          expect({ ...merged, metadata: next.metadata }).toEqual(next);
        }
      }),
    );
  });

  test("swapping sides gives the same knowledge and conflicts, and the result is valid", () => {
    fc.assert(
      fc.property(bases, changes, changes, (base, first, second) => {
        const [a, b] = [applied(base, first, 1), applied(base, second, 2)];
        const conflicts = (...sides) => mergeVersions(base, ...sides).error?.details.conflicts ?? [];
        const listed = (all, swap) =>
          all
            .map(({ on, uuid, what, key, base, ours, theirs }) =>
              JSON.stringify([on, uuid, what, key, base, swap ? [theirs, ours] : [ours, theirs]]),
            )
            .sort();
        expect(listed(conflicts(a, b))).toEqual(listed(conflicts(b, a), true));
        for (const [one, other] of [
          ["ours", "theirs"],
          ["theirs", "ours"],
        ]) {
          const merged = merge(base, a, b, { onConflict: one });
          expect(said(merged)).toEqual(said(merge(base, b, a, { onConflict: other })));
          expect(validate(structuredClone(merged)).unwrap()).toEqual(merged);
          expect(isDeeplyFrozen(merged)).toBe(true);
        }
      }),
      { numRuns: 500 },
    );
  });

  test("changes to different things never conflict, and all arrive", () => {
    fc.assert(
      fc.property(bases, changes, changes, (base, first, second) => {
        const { nodes, relationships } = base.graph;
        const things = ({ kind, target, other, key }) => {
          const [node, end] = [target, other].map((at) => nodes[at % nodes.length]?.id);
          const link = relationships[target % relationships.length];
          const ofLink = [`link ${link?.id}`, `node ${link?.fromId}`, `node ${link?.toId}`];
          if (kind === "delete" || kind === "unlink")
            return { owns: [kind === "delete" ? `node ${node}` : ofLink[0]], needs: [] };
          if (kind === "setLink" || kind === "retype")
            return { owns: [`${kind} ${link?.id} ${kind === "setLink" && key}`], needs: ofLink };
          if (kind === "link") return { owns: [], needs: [`node ${node}`, `node ${end}`] };
          if (kind === "add" || kind === "move") return { owns: [], needs: [] };
          return kind === "title"
            ? { owns: [kind], needs: [] }
            : { owns: [`${kind} ${node} ${kind !== "caption" && key}`], needs: [`node ${node}`] };
        };
        const touches = (a, b) =>
          things(a).owns.some((thing) => [...things(b).owns, ...things(b).needs].includes(thing));
        // A relationship that is deleted and drawn again between the same nodes cannot be told from one that was changed.
        const clear = (list) =>
          list.filter(
            ({ kind }) => kind !== "link" || !list.some((each) => ["unlink", "retype"].includes(each.kind)),
          );
        const ours = clear(first).map((each, n) => ({ ...each, by: 1, n }));
        const theirs = clear(second)
          .map((each, n) => ({ ...each, by: 2, n }))
          .filter((b) => !ours.some((a) => touches(a, b) || touches(b, a)));
        const merged = merge(base, applied(base, ours, 1), applied(base, theirs, 2));
        expect(said(merged)).toEqual(said(applied(base, [...ours, ...theirs], 1)));
      }),
      { numRuns: 500 },
    );
  });
});

describe("conflicts", () => {
  const base = graph({ 1: { properties: { name: "Ada", age: 36 } }, 2: { properties: { name: "Bo" } } }, [
    [1, "KNOWS", 2],
  ]);
  const update = (n, changes) => updateNode(base, uuid(n), changes).unwrap();
  const withoutBo = removeNodes(base, [uuid(2)]).unwrap();

  test("two values for one key are an error with all three, or a warning where a side wins", () => {
    const sides = [37, 38].map((age) => update(1, { properties: { age } }));
    expect(mergeVersions(base, ...sides).error).toMatchObject({
      tag: "merge_conflict",
      message: expect.stringContaining('"age" of "Ada" was 36, and is 37 in ours and 38 in theirs'),
      details: {
        conflicts: [
          {
            on: "node",
            uuid: uuid(1),
            name: "Ada",
            what: "property",
            key: "age",
            base: 36,
            ours: 37,
            theirs: 38,
          },
        ],
      },
    });
    const { value, codes } = withWarnings((hear) => merge(base, ...sides, { onConflict: "theirs", ...hear }));
    expect([value.graph.nodes[0].properties.age, codes]).toEqual([38, ["merge_conflict"]]);
  });

  test("a value and its type are merged each by itself", () => {
    const merged = merge(
      base,
      update(1, { properties: { age: 37 } }),
      update(1, { types: { age: "float" } }),
    );
    expect(merged.graph.nodes[0]).toMatchObject({ properties: { age: 37 }, types: { age: "float" } });
  });

  test("a deletion conflicts with a change or a new relationship, and a node that stays keeps its relationships", () => {
    const linked = graph(
      Object.fromEntries(base.graph.nodes.map(({ properties }, i) => [i + 1, { properties }])),
      [
        [1, "KNOWS", 2],
        [2, "LIKES", 1],
      ],
    );
    for (const [theirs, how] of [
      [update(2, { labels: ["Dog"] }), "changed"],
      [linked, "linked"],
    ]) {
      expect(mergeVersions(base, withoutBo, theirs).error.details.conflicts).toMatchObject([
        { name: "Bo", what: "deletion", ours: "deleted", theirs: how },
      ]);
      expect(knowledge(merge(base, withoutBo, theirs, { onConflict: "ours" }))).toEqual(knowledge(withoutBo));
      expect(knowledge(merge(base, withoutBo, theirs, { onConflict: "theirs" }))).toEqual(knowledge(theirs));
    }
  });

  test("moving and restyling never conflict, and keep no deleted node alive", () => {
    const drawn = (x, style) =>
      make({
        graph: {
          ...base.graph,
          nodes: base.graph.nodes.map((node) => ({ ...node, position: { x, y: 0 }, appearance: { style } })),
        },
      });
    expect(
      merge(base, drawn(1, { radius: 1 }), drawn(2, { radius: 2, "node-color": "red" })).graph.nodes[0],
    ).toMatchObject({
      position: { x: 1 },
      appearance: { style: { radius: 1, "node-color": "red" } },
    });
    expect(merge(base, withoutBo, drawn(2, { radius: 2 })).graph.nodes).toHaveLength(1);
  });

  test("details and metadata are merged key by key", () => {
    const sides = [
      { title: "A", metadata: { a: 1, c: 1 } },
      { description: "B", metadata: { b: 2, c: 2 } },
    ].map((details) => withDetails(base, details).unwrap());
    expect(mergeVersions(base, ...sides).error.details.conflicts).toMatchObject([
      { on: "artefact", key: "metadata.c" },
    ]);
    expect(merge(base, ...sides, { metadata: { c: 3 } })).toMatchObject({
      title: "A",
      description: "B",
      metadata: { a: 1, b: 2, c: 3 },
    });
  });
});

test("a script that leaves out a parallel relationship, and so renumbers the rest, has deleted that one", () => {
  const linked = (...all) =>
    graph(
      [1, 2],
      all.map((properties) => [1, "T", 2, properties]),
    );
  const merged = merge(
    linked({ n: 1 }, { n: 2 }, { n: 3 }),
    linked({ n: 2 }, { n: 3 }),
    linked({ n: 1 }, { n: 2 }, { n: 3, x: 1 }),
  );
  expect(knowledge(merged)).toEqual(knowledge(linked({ n: 2 }, { n: 3, x: 1 })));
});

test.each([{}, { namespace: "team" }])(
  "in drawings without uuids, ids say which node is which, and two new n2 are two nodes (%j)",
  (options) => {
    const base = app.edited({ nodes: [], relationships: [] }, (drawing) =>
      ["Ada", "Bo"].map((name) => app.addNode(drawing, name)),
    );
    const side = (name, change) =>
      app.edited(base, (drawing) => {
        app.addLink(drawing, drawing.nodes[0], "KNOWS", app.addNode(drawing, name));
        change(drawing.nodes[1]);
      });
    const versions = [
      base,
      side("Cy", (bo) => Object.assign(bo, { caption: "Bob" })),
      side("Di", (bo) => bo.labels.push("Dog")),
    ];
    const { nodes, relationships } = merge(
      ...versions.map((drawing) => fromArrows(drawing, options).unwrap()),
    ).graph;
    expect(nodes.map(({ id, appearance, labels }) => [id, appearance.caption, ...labels])).toEqual([
      ["n0", "Ada"],
      ["n1", "Bob", "Dog"],
      ["n2", "Cy"],
      ["n3", "Di"],
    ]);
    expect(relationships.map(({ toId }) => toId)).toEqual(["n2", "n3"]);
    expect(new Set(nodes.map((node) => node.uuid)).size).toBe(4);
    expect(
      Math.hypot(nodes[2].position.x - nodes[3].position.x, nodes[2].position.y - nodes[3].position.y),
    ).toBeGreaterThan(200);
  },
);
