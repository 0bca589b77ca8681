import { describe, expect, test } from "vitest";
import { z } from "zod";
import {
  checkSchema,
  createArtefact,
  defineSchema,
  edit,
  hasLabel,
  InvalidError,
  updateNode,
} from "../../src/index.js";
import { graph, make, uuid } from "../support/graphs.js";

const rules = {
  nodes: { Person: z.object({ name: z.string(), age: z.number().optional() }), Team: z.object({}) },
  relationships: {
    IN: { between: [["Person", "Team"]], properties: z.object({ role: z.string().optional() }) },
  },
  unique: { Person: ["name"] },
};
const schema = defineSchema(rules);
const person = (name, more = {}) => ({ labels: ["Person"], properties: { name, ...more } });
const org = graph({ 1: person("Ada"), 2: { labels: ["Team"] }, 3: { labels: ["Note"] } }, [
  [1, "IN", 2],
  [3, "ABOUT", 2],
]);
const faults = ({ error }) =>
  error.details.violations.map(({ name, path, message }) => [name, ...path, message].join(": "));

describe("defineSchema", () => {
  test("gives a frozen copy, which later changes to what it was given do not reach", () => {
    const nodes = { ...rules.nodes };
    const defined = defineSchema({ nodes });
    nodes.Note = z.never();
    expect(Object.isFrozen(defined)).toBe(true);
    expect(checkSchema(org, defined).unwrap()).toBe(org);
  });

  test.each([
    [undefined, /^input: expected an object/],
    [{ nodes: { Person: {} } }, /^nodes\.Person: expected a Standard Schema/],
    [{ relationships: { IN: { between: ["Person", "Team"] } } }, /between\[0\]: expected a pair of labels/],
    [{ ...rules, unique: { Person: [] } }, /^unique\.Person: expected a list of one or more keys/],
    [
      { ...rules, unique: { Persn: ["name"] } },
      /^unique\.Persn: is not a label of the schema; use Person, Team/,
    ],
  ])("throws for a schema that cannot be used (%#)", (given, message) => {
    expect(() => defineSchema(given)).toThrow(InvalidError);
    expect(() => defineSchema(given)).toThrow(message);
  });
});

describe("unique", () => {
  const repeats = (keys, ...nodes) => {
    const made = make({ nodes: nodes.map((node, i) => ({ key: `${i}`, labels: ["A"], ...node })) });
    const checked = checkSchema(made, { unique: { A: keys, B: keys } });
    return checked.ok ? [] : checked.error.details.violations.map(({ id }) => id);
  };
  const having = (properties, types) => ({ properties, types });

  test("names the node that has the value already", () => {
    const twice = graph({ 1: person("Ada"), 2: { ...person("Ada"), appearance: { caption: "Countess" } } });
    expect(faults(checkSchema(twice, schema))).toEqual([
      'Countess: name: must be unique, but the Person "Ada" also has name "Ada"',
    ]);
  });

  test("several keys must all agree", () => {
    expect(
      repeats(["a", "b"], having({ a: 1, b: 1 }), having({ a: 1, b: 2 }), having({ b: 1, a: 1 })),
    ).toEqual(["n2"]);
  });

  test("a node that lacks a key, or has another label, is exempt", () => {
    expect(repeats(["a"], {}, {}, having({ a: 1 }), { ...having({ a: 1 }), labels: ["B"] })).toEqual([]);
  });

  test("values are compared by kind and meaning", () => {
    const duration = (a) => having({ a }, { a: "duration" });
    expect(repeats(["a"], having({ a: 1 }), having({ a: "1" }), having({ a: [1] }))).toEqual([]);
    expect(repeats(["a"], duration("PT1H"), having({ a: "PT1H" }), duration("PT60M"))).toEqual(["n2"]);
  });
});

describe("createArtefact with a schema", () => {
  test("makes the same artefact as without one", () => {
    const spec = { namespace: "n", nodes: { ada: person("Ada", { extra: 1 }) } };
    expect(make({ ...spec, schema })).toEqual(make(spec));
  });

  test("lists every violation, and calls a node without a name by its key", () => {
    const made = createArtefact({
      schema,
      nodes: { ada: person("Ada", { age: "old" }), core: { labels: ["Team"] }, bo: { labels: ["Persn"] } },
      relationships: [
        { from: "core", type: "IN", to: "ada" },
        { from: "ada", type: "INN", to: "core" },
      ],
    });
    expect(made.error).toMatchObject({ op: "createArtefact", tag: "schema_violation" });
    expect(faults(made)).toEqual([
      expect.stringMatching(/^Ada: age: .*number/),
      'bo: the label "Persn" is not in the schema',
      "core -IN-> Ada: goes from Team to Person, but may only go from Person to Team",
      'Ada -INN-> core: the type "INN" is not in the schema',
    ]);
  });

  test("checks a whole graph as checkSchema does", () => {
    expect(make({ schema, graph: org.graph }).graph).toEqual(org.graph);
    expect(faults(createArtefact({ schema: { ...rules, closed: true }, graph: org.graph }))).toHaveLength(2);
  });

  test("a schema that cannot be used is an error with its path", () => {
    expect(createArtefact({ schema: { nodes: { A: 1 } } }).error.reasons).toEqual([
      expect.stringMatching(/^schema\.nodes\.A: /),
    ]);
  });
});

describe("edit with a schema", () => {
  const edited = (recipe) => edit(org, recipe, { schema });

  test("checks the result, and not the steps on the way", () => {
    const result = edited((draft) => {
      const second = draft.addNode(person("Ada"));
      draft.updateNode(second, { properties: { name: "Bo" } });
    });
    expect(result.unwrap().graph.nodes).toHaveLength(4);
  });

  test("checks relationships that a change of label has made wrong", () => {
    const result = edited((draft) => draft.updateNode(uuid(1), { labels: ["Team"] }));
    expect(result.error).toMatchObject({ op: "edit", tag: "schema_violation" });
    expect(faults(result)).toEqual([expect.stringContaining("goes from Team to Team")]);
  });

  test("refuses an unlisted label or type that the graph did not already have", () => {
    const result = edited((draft) => {
      draft.addNode({ labels: ["Note", "Persn"], properties: { name: "Bo" } });
      draft.addRelationship({ from: uuid(1), type: "ABOUT", to: uuid(1) });
      draft.addRelationship({ from: uuid(1), type: "INN", to: uuid(1) });
    });
    expect(faults(result)).toEqual([
      'Bo: the label "Persn" is not in the schema',
      'Ada -INN-> Ada: the type "INN" is not in the schema',
    ]);
  });

  test("can mend an artefact that does not pass", () => {
    const broken = graph({ 1: person("Ada", { age: "old" }) });
    const mend = (draft) => draft.updateNode(uuid(1), { properties: { age: 36 } });
    expect([() => {}, mend].map((recipe) => edit(broken, recipe, { schema }).ok)).toEqual([false, true]);
  });
});

describe("hasLabel", () => {
  const [ada] = org.graph.nodes;

  test("is true only for a node that has the label", () => {
    const values = [...org.graph.nodes, structuredClone(ada), org.graph.relationships[0], undefined];
    expect(values.map((value) => hasLabel(org, value, "Person"))).toEqual([
      true,
      false,
      false,
      true,
      false,
      false,
    ]);
  });

  test("throws for a node whose values the schema has not seen", () => {
    const later = updateNode(org, ada.uuid, { properties: { age: "old" } }).unwrap();
    expect(() => hasLabel(org, later.graph.nodes[0], "Person")).toThrow(/not one of this artefact's/);
    expect(() => hasLabel(graph([9]), ada, "Person")).toThrow(InvalidError);
  });
});
