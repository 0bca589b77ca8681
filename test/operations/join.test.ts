import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  combine,
  combineAll,
  compose,
  composeAll,
  findBindings,
  harmonise,
  validate,
} from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import { graph, isDeeplyFrozen, knowledge, make, uuid, withWarnings } from "../support/graphs.js";

const pair = (a, b) => ({ uuidA: uuid(a), uuidB: uuid(b) });
const relationshipProperties = (result) =>
  result.unwrap().graph.relationships.map(({ properties }) => properties);

describe("compose", () => {
  test("both sides may have a relationship r0", () => {
    const both = compose(
      graph([1, 2], [[1, "A", 2]], { baseLabel: "Knowing", description: "x" }),
      graph([3, 4], [[3, "B", 4]], { baseLabel: "Valuing" }),
    ).unwrap();
    expect(both).toMatchObject({ baseLabel: "KnowingValuing", title: "KnowingValuing", description: null });
    expect(both.graph.relationships[1]).toMatchObject({ id: "r1", fromId: "n2", toId: "n3" });
    expect(both.metadata.provenance.source).toBe("composed");
  });

  test.each([
    [
      ["n0", "n7"],
      ["n8", "n9"],
    ],
    [
      ["ada", "n02"],
      ["n0", "n1"],
    ],
    [
      ["n999999999", "n1000000000"],
      ["n1000000001", "n1000000002"],
    ],
  ])("after the ids %j come %j", (ids, next) => {
    const left = make({ graph: { nodes: ids.map((id) => ({ id })) } });
    expect(
      compose(left, graph([1, 2]))
        .unwrap()
        .graph.nodes.map(({ id }) => id),
    ).toEqual([...ids, ...next]);
  });

  test("shared nodes are refused", () => {
    expect(composeAll([graph([1]), graph([2]), graph([1])]).error).toMatchObject({
      op: "composeAll",
      tag: "shared_uuids",
      details: { uuids: [uuid(1)] },
    });
  });

  test("an empty list, a bad item and a base label past the limit are invalid", () => {
    const long = (n) => graph([n], [], { baseLabel: `${n}`.repeat(9000) });
    expect(composeAll([]).error.message).toMatch(/list is empty/);
    expect(composeAll([graph([1]), { ...graph([2]), title: 1 }]).error.message).toMatch(/^\[1\]\.title/);
    expect(compose(long(1), long(2)).error.message).toMatch(/pass a baseLabel/);
  });
});

describe("harmonise", () => {
  test.each([
    [1, 2],
    [2, 1],
  ])("binding %i to %i keeps the lower uuid, and all that both sides say", (a, b) => {
    const left = graph({
      [a]: { labels: ["L"], properties: { side: "left", l: 1 }, appearance: { style: { radius: 9 } } },
    });
    const right = graph(
      {
        [b]: {
          labels: ["R"],
          properties: { side: "right", r: 2 },
          position: { x: 1, y: 2 },
          appearance: { caption: "c", style: { radius: 1 } },
        },
        9: {},
      },
      [[b, "T", 9]],
    );
    const both = harmonise(left, right, [pair(a, b)]).unwrap();
    expect(both.graph.nodes[0]).toEqual({
      id: "n0",
      uuid: uuid(1),
      labels: ["L", "R"],
      properties: { side: "left", l: 1, r: 2 },
      position: { x: 1, y: 2 },
      appearance: { caption: "c", style: { radius: 9 } },
    });
    expect(both.graph.relationships[0]).toMatchObject({ fromId: "n0", toId: "n1" });
    expect(both.metadata.provenance.droppedUuids).toEqual([{ kept: uuid(1), dropped: uuid(2) }]);
  });

  test.each([
    [[pair(7, 3)], "unknown_binding", { uuid: uuid(7), side: "left" }],
    [[pair(1, 7)], "unknown_binding", { uuid: uuid(7), side: "right" }],
    [[pair(1, 3), pair(1, 4)], "conflicting_bindings", { uuids: [1, 3, 4].map(uuid) }],
    [[pair(2, 3)], "conflicting_bindings", { uuids: [2, 3].map(uuid) }],
  ])("bad bindings are an error (%#)", (bindings, tag, details) => {
    expect(harmonise(graph([1, 2]), graph([2, 3, 4]), bindings).error).toMatchObject({
      kind: "operation",
      op: "harmonise",
      tag,
      details,
    });
  });

  test("an artefact is not joined with itself, nor with its base label unless allowed", () => {
    const [a, b] = [1, 2].map(() => graph([1], [], { baseLabel: "Same" }));
    expect(harmonise(a, a, []).error.tag).toBe("self_harmonise");
    expect(harmonise(a, b, []).error.details).toEqual({ baseLabel: "Same" });
    expect(harmonise(a, b, [], { allowSameBaseLabel: true }).unwrap().graph.nodes).toHaveLength(1);
  });
});

describe("combine", () => {
  const linked = (...all) =>
    graph(
      [1, 2],
      all.map((properties) => [1, "T", 2, properties]),
    );

  test("findBindings lists shared uuids, then injected pairs", () => {
    expect(findBindings(graph([1, 2]), graph([3, 2]), { inject: [[uuid(1), uuid(3)]] }).unwrap()).toEqual([
      pair(2, 2),
      pair(1, 3),
    ]);
    expect(findBindings(graph([1]), graph([2])).error.tag).toBe("no_shared_bindings");
  });

  test("every malformed binding or injected pair is reported with its path", () => {
    const [a, b] = [graph([1]), graph([2])];
    expect(harmonise(a, b, [null, { uuidA: uuid(1) }]).error.reasons).toEqual([
      "bindings[0]: expected an object, found null",
      "bindings[1].uuidB: expected a string, found nothing",
    ]);
    expect(combine(a, b, { inject: [[uuid(1)], [uuid(1), 2]] }).error.reasons).toEqual([
      "inject[0]: expected a pair [uuidA, uuidB]",
      "inject[1][1]: expected a string, found 2",
    ]);
  });

  test("a relationship with the same ends and type merges, left winning", () => {
    expect(relationshipProperties(combine(linked({ a: 1 }), linked({ a: 2, b: 2 })))).toEqual([
      { a: 1, b: 2 },
    ]);
  });

  test.each([
    [[{ n: 1 }, { n: 2 }], [{ n: 3 }], [1, 2, 3]],
    [[{ n: 1 }], [{ n: 2 }, { n: 1 }], [1, 2]],
    [
      [{ n: 1 }, { n: 1 }],
      [{ n: 1 }, { n: 1 }, { n: 1 }],
      [1, 1, 1],
    ],
    [[], [{ n: 1 }, { n: 1 }], [1, 1]],
  ])("parallel relationships merge only where equal (%#)", (left, right, numbers) => {
    expect(relationshipProperties(combine(linked(...left), linked(...right)))).toEqual(
      numbers.map((n) => ({ n })),
    );
  });

  test("the inputs' own metadata and theme carry over", () => {
    const both = combine(
      graph([1], [], { metadata: { a: 1 } }),
      graph([1], [], { style: "sand_talk", metadata: { a: 2, b: 2 } }),
      { metadata: { c: 3 } },
    ).unwrap();
    expect(both).toMatchObject({ style: "sand_talk", metadata: { a: 1, b: 2, c: 3 } });
  });

  test("combineAll needs its parts connected as a whole, in any order", () => {
    const [a, b, c, apart] = [graph([1]), graph([2]), graph([1, 2]), graph([9])];
    expect(combineAll([a, b, c]).unwrap().graph.nodes).toHaveLength(2);
    expect(combineAll([a, apart, b, c]).error).toMatchObject({
      tag: "no_shared_bindings",
      details: { uuids: [apart.uuid] },
    });
  });
});

describe("conflicts", () => {
  const side = (n) =>
    graph({ 1: { properties: { name: "Ada", age: n, tags: ["a"] } }, 2: {} }, [[1, "T", 2, { weight: n }]]);

  test.each([
    ["left", 1],
    ["right", 2],
    [({ left, right }) => left + right, 3],
    [() => null, undefined],
  ])("onConflict chooses the value, with one warning (%#)", (onConflict, kept) => {
    const { value, warnings } = withWarnings((options) =>
      combine(side(1), side(2), { ...options, onConflict }).unwrap(),
    );
    expect([value.graph.nodes[0].properties.age, value.graph.relationships[0].properties.weight]).toEqual([
      kept,
      kept,
    ]);
    expect(warnings).toEqual([
      {
        code: "property_conflict",
        message: expect.stringMatching(/^2 property conflicts: "age" of "Ada" is 1 or 2/),
      },
    ]);
  });

  test('"error" lists them all', () => {
    expect(combine(side(1), side(2), { onConflict: "error" }).error.details.conflicts).toEqual([
      { on: "node", uuid: uuid(1), name: "Ada", key: "age", left: 1, right: 2 },
      { on: "relationship", uuid: uuid(1), name: "Ada -T-> n1", key: "weight", left: 1, right: 2 },
    ]);
  });

  test("a resolver's value is checked", () => {
    expect(combine(side(1), side(2), { onConflict: () => new Map() }).error.message).toMatch(
      /^onConflict\.properties\.age: .*found a Map/,
    );
  });
});

describe("for any artefacts", () => {
  const options = { allowSameBaseLabel: true, baseLabel: null };

  function expectNothingLost(input, result) {
    const nodes = new Map(result.graph.nodes.map((node) => [node.uuid, node]));
    const ids = new Map(input.graph.nodes.map((node) => [node.id, nodes.get(node.uuid).id]));
    for (const node of input.graph.nodes) {
      expect(nodes.get(node.uuid).labels).toEqual(expect.arrayContaining(node.labels));
      expect(Object.keys(nodes.get(node.uuid).properties)).toEqual(
        expect.arrayContaining(Object.keys(node.properties)),
      );
    }
    for (const { fromId, type, toId, properties } of input.graph.relationships) {
      const kept = result.graph.relationships.filter(
        (r) => r.fromId === ids.get(fromId) && r.toId === ids.get(toId) && r.type === type,
      );
      const given = input.graph.relationships.filter(
        (r) => r.fromId === fromId && r.toId === toId && r.type === type,
      );
      expect(kept.length).toBeGreaterThanOrEqual(given.length);
      expect(kept.some((r) => Object.keys(properties).every((key) => Object.hasOwn(r.properties, key)))).toBe(
        true,
      );
    }
  }

  test("a union loses nothing, changes no input, and is valid", () => {
    fc.assert(
      fc.property(artefacts(), artefacts(), artefacts({ firstUuid: 100 }), (a, b, apart) => {
        const before = JSON.stringify([a, b, apart]);
        for (const [other, result] of [
          [b, harmonise(a, b, [], options).unwrap()],
          [apart, compose(a, apart).unwrap()],
        ]) {
          expectNothingLost(a, result);
          expectNothingLost(other, result);
          expect(validate(structuredClone(result)).unwrap()).toEqual(result);
          expect(isDeeplyFrozen(result)).toBe(true);
        }
        expect(JSON.stringify([a, b, apart])).toBe(before);
      }),
    );
  });

  test("combineAll gives what harmonising one by one gives", () => {
    fc.assert(
      fc.property(fc.array(artefacts(), { minLength: 3, maxLength: 5 }), (parts) => {
        const list = [...parts, graph([0, 1, 2, 3, 4, 5, 6, 7])].filter(
          (part) => part.graph.nodes.length > 0,
        );
        const folded = list.reduce((left, right) => harmonise(left, right, [], options).unwrap());
        expect(combineAll(list, options).unwrap().graph).toEqual(folded.graph);
      }),
    );
  });

  test("joining a copy adds nothing", () => {
    fc.assert(
      fc.property(artefacts(), (a) => {
        expect(knowledge(harmonise(a, { ...a, uuid: uuid(99) }, [], options).unwrap())).toEqual(knowledge(a));
      }),
    );
  });
});
