import fc from "fast-check";
import { expect, test } from "vitest";
import * as model from "../support/database-model.js";
import { make } from "../support/graphs.js";
import { cleanUp, freshName, mint, run, store, stored } from "../support/neo4j.js";

const NONE = new Map();
const node = fc.constantFrom("1", "2", "3", "4");
const item = fc.oneof(node, fc.constantFrom("1>2", "2>3", "3>3", "4>1"));
const change = fc.record({
  item,
  part: fc.constantFrom("a", "a", "b", "A", "", "", "drop"),
  value: fc.option(fc.nat(2), { nil: undefined }),
});
const side = fc.nat(1);
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      act: fc.constant("edit"),
      side,
      changes: fc.array(change, { minLength: 1, maxLength: 4 }),
    }),
  },
  { weight: 3, arbitrary: fc.record({ act: fc.constant("cypher"), change }) },
  {
    weight: 5,
    arbitrary: fc.record({
      act: fc.constant("apply"),
      side,
      onDrift: fc.constantFrom(undefined, undefined, "keep", "overwrite"),
      prune: fc.constantFrom(false, false, true),
    }),
  },
  { weight: 2, arbitrary: fc.record({ act: fc.constant("refresh"), side }) },
  { weight: 1, arbitrary: fc.record({ act: fc.constant("remove"), side }) },
);

function edit(facts, { item, part, value }) {
  if (part === "drop") return model.drop(facts, item);
  for (const each of [...item.split(">"), item]) facts.set(each, true);
  if (part === "" || (part === "A" && model.isLink(item))) return;
  if (value === undefined) facts.delete(`${item}.${part}`);
  else facts.set(`${item}.${part}`, part === "A" ? true : value);
}

/** Facts as artefacts and as Cypher, and back, on uuids of their own. */
function world() {
  const uuids = Object.fromEntries(["1", "2", "3", "4"].map((key) => [key, mint()]));
  const keyOf = (uuid) => Object.keys(uuids).find((key) => uuids[key] === uuid);
  const partFacts = (item, { labels = [], properties }) => [
    [item, true],
    ...labels.map((label) => [`${item}.${label}`, true]),
    ...Object.entries(properties).map(([key, value]) => [`${item}.${key}`, value]),
  ];
  const factsOf = ({ graph: { nodes, relationships } }) => {
    const keys = new Map(nodes.map(({ id, uuid }) => [id, keyOf(uuid)]));
    const links = relationships.map((each) => `${keys.get(each.fromId)}>${keys.get(each.toId)}`);
    expect(new Set(links).size).toBe(links.length);
    return new Map([
      ...nodes.flatMap((each) => partFacts(keyOf(each.uuid), each)),
      ...relationships.flatMap((each, r) => partFacts(links[r], each)),
    ]);
  };
  const artefactOf = (facts, uuid) => {
    const properties = (item) => ({ a: facts.get(`${item}.a`), b: facts.get(`${item}.b`) });
    const items = model.itemsOf(facts);
    return make({
      uuid,
      nodes: items
        .filter((key) => !model.isLink(key))
        .map((key) => ({
          key,
          uuid: uuids[key],
          labels: facts.has(`${key}.A`) ? ["A"] : [],
          properties: properties(key),
        })),
      relationships: items
        .filter(model.isLink)
        .map((link) => ({ from: link[0], type: "T", to: link[2], properties: properties(link) })),
    });
  };
  const cypher = ({ item, part, value }) => {
    const find = model.isLink(item)
      ? `MATCH (a {uuid: $a}), (b {uuid: $b}) ${part === "drop" ? "MATCH" : "MERGE"} (a)-[x:T]->(b)`
      : "MATCH (x {uuid: $a})";
    const label = model.isLink(item) ? "" : `${value === undefined ? "REMOVE" : "SET"} x:A`;
    const action = { drop: "DETACH DELETE x", A: label, "": "" }[part] ?? `SET x.${part} = toInteger($value)`;
    return run(`${find} ${action} RETURN 1`, {
      a: uuids[item[0]],
      b: uuids[item.at(-1)],
      value: value ?? null,
    });
  };
  const database = async () =>
    factsOf(await stored({ graph: { nodes: Object.values(uuids).map((uuid) => ({ uuid })) } }));
  return { artefactOf, factsOf, cypher, database, keyOf, partFacts };
}

/** The database that a plan says there will be. Ids mean nothing here, so relationships are told by what changed. */
function expectPlanToBe(plan, before, after, { keyOf, partFacts }) {
  const changed = (items) =>
    items.filter((item) =>
      [item, ...model.partsOf(before, item), ...model.partsOf(after, item)].some(
        (fact) => before.get(fact) !== after.get(fact),
      ),
    );
  const differing = changed([...new Set([...model.itemsOf(before), ...model.itemsOf(after)])]);
  const kindOf = (item) => (!before.has(item) ? "added" : after.has(item) ? "changed" : "removed");
  for (const kind of ["added", "removed", "changed"]) {
    const items = differing.filter((item) => kindOf(item) === kind);
    expect(plan.nodes[kind].map((each) => keyOf((each.after ?? each).uuid)).sort()).toEqual(
      items.filter((item) => !model.isLink(item)).sort(),
    );
    expect(plan.relationships[kind]).toHaveLength(items.filter(model.isLink).length);
  }
  for (const change of plan.nodes.changed) {
    const item = keyOf(change.after.uuid);
    const foretold = new Map([item, ...model.partsOf(before, item)].map((fact) => [fact, before.get(fact)]));
    for (const [fact, value] of partFacts(item, change.before))
      expect([foretold.get(fact), foretold.delete(fact)]).toEqual([value, true]);
    for (const [fact, value] of partFacts(item, change.after)) foretold.set(fact, value);
    expect(foretold).toEqual(
      new Map([item, ...model.partsOf(after, item)].map((fact) => [fact, after.get(fact)])),
    );
  }
}

test("edits, Cypher, apply, refresh and remove in any order leave the database as a plain model says", async () => {
  const seen = new Set();
  const live = async (steps) => {
    const here = world();
    const sides = [
      ["1>2", "2>3"],
      ["2>3", "4>1"],
    ].map((links) => {
      const facts = new Map();
      for (const item of links.flatMap((link) => [link, link[0]])) edit(facts, { item, part: "a", value: 0 });
      return { name: freshName(), uuid: mint(), facts, base: undefined };
    });
    let db = new Map();

    for (const { act, side, changes, change, onDrift, prune } of [
      { act: "apply", side: 0 },
      { act: "apply", side: 1 },
      ...steps,
    ]) {
      const [own, other] = [sides[side], sides[1 - side]?.base ?? NONE];
      const made = own && here.artefactOf(own.facts, own.uuid);
      const isUnrelated = own?.base?.size > 0 && !model.itemsOf(own.base).some((each) => own.facts.has(each));
      if (act === "edit") for (const each of changes) edit(own.facts, each);
      else if (act === "cypher") {
        await here.cypher(change);
        if (change.item.split(">").every((end) => db.has(end))) edit(db, change);
      } else if (act === "remove") {
        expect((await store.remove(own.name)).error?.tag).toBe(own.base ? undefined : "not_found");
        db = model.applied(db, own.base ?? NONE, NONE, other, { watchesDrift: false }).db;
        [own.base, own.left] = [undefined, []];
      } else if (act === "refresh") {
        const result = await store.refresh(made, { name: own.name });
        expect(result.error?.tag).toBe(!own.base ? "not_found" : isUnrelated ? "unrelated" : undefined);
        if (result.ok) own.facts = model.refreshed(db, own.base, own.facts, other);
        if (result.ok) expect(here.factsOf(result.value)).toEqual(own.facts);
      } else {
        const options = { name: own.name, onDrift, prune };
        const expected = model.applied(db, own.base ?? NONE, own.facts, other, {
          overwrite: onDrift === "overwrite",
          prune,
          left: own.left,
        });
        const [plan, result] = [await store.plan(made, options), await store.apply(made, options)];
        const tag = isUnrelated ? "unrelated" : expected.conflict && !onDrift ? "drift" : undefined;
        seen.add(tag ?? `${onDrift} ${expected.drift}`);
        expect(result.error?.tag).toBe(tag);
        if (result.ok) {
          expect(result.value).toEqual(plan.value);
          expect([plan.value.drift.length > 0, plan.value.drift.some(({ conflict }) => conflict)]).toEqual([
            expected.drift,
            expected.conflict,
          ]);
          expectPlanToBe(plan.value, db, expected.db, here);
          [db, own.base, own.left] = [expected.db, new Map(own.facts), expected.left];
          expectPlanToBe((await store.apply(made, { ...options, prune: false })).unwrap(), db, db, here);
        }
      }
      if (act !== "edit") expect(await here.database()).toEqual(db);
    }
  };
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 30, size: "max" }), (steps) =>
      live(steps).finally(cleanUp),
    ),
    { numRuns: Number(process.env.TEST_RUNS ?? 60) },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining(["drift", "keep true", "overwrite true", "undefined true"]),
  );
});
