// Compiled against the built declarations by types.test.ts, and never run.

import {
  type ArtefactSpec,
  checkSchema,
  combine,
  compose,
  createArtefact,
  edit,
  findNodes,
  type GraphNode,
  graft,
  type NodeSpec,
  OperationError,
  updateNode,
  uuidV7,
} from "artefact-graph";
import { expectTypeOf } from "vitest";
import { z } from "zod";

const a = createArtefact({
  nodes: { me: {}, you: {} },
  relationships: [{ from: "me", type: "T", to: "you" }],
}).unwrap();
createArtefact({
  nodes: [{ key: "me" }, { key: "you" }],
  relationships: [{ from: "me", type: "T", to: "you" }],
});
createArtefact({ graph: a.graph });
createArtefact({
  nodes: [...a.graph.nodes.map(({ id }) => ({ key: id }))],
  relationships: [{ from: "n0", type: "T", to: "n1" }],
});

// @ts-expect-error: a mistyped key
createArtefact({ nodes: { me: {} }, relationships: [{ from: "me", type: "T", to: "yuo" }] });
// @ts-expect-error: a mistyped key in a list
createArtefact({ nodes: [{ key: "me" }], relationships: [{ from: "me", type: "T", to: "yuo" }] });
// @ts-expect-error: a list's own members are no keys
createArtefact({ nodes: [{ key: "me" }], relationships: [{ from: "me", type: "T", to: "length" }] });
// @ts-expect-error: a mistyped key in a graft
graft(a, { nodes: { me: { uuid: uuidV7() } }, relationships: [{ from: "me", type: "T", to: "yuo" }] });
// @ts-expect-error: a grafted node needs a uuid
graft(a, { nodes: { me: {} } });
createArtefact({ nodes: { me: { properties: { born: new Date(), id: 1n, n: 5 }, types: { n: "float" } } } });
// @ts-expect-error: no such value type
createArtefact({ nodes: { me: { properties: { n: 5 }, types: { n: "double" } } } });
// @ts-expect-error: a map is no property value
createArtefact({ nodes: { me: { properties: { born: { year: 1815 } } } } });
// @ts-expect-error: an artefact is immutable
a.graph.nodes.pop();

const grafted = graft(a, {});
if (!grafted.ok && grafted.error.kind === "operation") {
  if (grafted.error.tag === "islands")
    expectTypeOf(grafted.error.details).toEqualTypeOf<{ readonly keys: readonly string[] }>();
  if (grafted.error.tag === "missing_uuid")
    expectTypeOf(grafted.error.details).toEqualTypeOf<{ readonly key: string }>();
}

const composed = compose(a, a);
if (!composed.ok) {
  expectTypeOf(composed.error.kind).toEqualTypeOf<"invalid" | "operation">();
  if (composed.error.kind === "operation") expectTypeOf(composed.error.tag).toEqualTypeOf<"shared_uuids">();
}

const chained = createArtefact({})
  .andThen((b) => combine(a, b))
  .map(({ title }) => title);
expectTypeOf(chained.unwrap()).toEqualTypeOf<string | null>();

const thrown: unknown = composed;
if (thrown instanceof OperationError && thrown.tag === "same_base_label")
  expectTypeOf(thrown.details.baseLabel).toBeString();

interface Service {
  name: string;
  team: string;
  since?: Date;
}
declare const services: Service[];
const spread = Object.fromEntries(services.map((each) => [each.name, { uuid: uuidV7(), properties: each }]));
const owned = services.map((each) => ({ from: each.name, type: "IN", to: each.team, properties: each }));

createArtefact({ nodes: { ...spread, hub: {} }, relationships: owned });
createArtefact({
  nodes: { ...spread, hub: {} },
  relationships: [
    ...owned,
    ...services.map(({ name }) => ({ from: `service-${name}`, type: "AT", to: "hub" })),
    {
      from: services[0].name,
      type: "AT",
      to: "hub",
      properties: { day: "2024-03-01" },
      types: { day: "date" },
    },
  ],
});
graft(a, { nodes: { ...spread, hub: { uuid: uuidV7() } }, relationships: owned });
updateNode(a, "", { properties: services[0] });
edit(a, (draft) =>
  draft.updateRelationship(draft.addNode({ properties: services[0] }), { properties: services[0] }),
);
export const wrapped = <Key extends string>(spec: ArtefactSpec<Key>) => createArtefact(spec);
export const nameIn = (spec: NodeSpec) => spec.properties?.name;
createArtefact<"me">({ nodes: { me: {} }, relationships: [{ from: "me", type: "T", to: "me" }] });

createArtefact({
  nodes: { ...spread, hub: {} },
  relationships: [
    { from: services[0].name, type: "AT", to: "hub" },
    // @ts-expect-error: a mistyped literal key, reported where it is
    { from: services[0].name, type: "AT", to: "hbu" },
  ],
});
createArtefact({
  nodes: { ...spread, hub: {} },
  // @ts-expect-error: a mistyped literal key after some that are spread in
  relationships: [...owned, { from: "hub", type: "AT", to: "hbu" }],
});
// @ts-expect-error: a mistyped field
createArtefact({ nodes: { hub: {} }, relationships: [{ from: "hub", type: "AT", to: "hub", props: {} }] });
// @ts-expect-error: a list is no set of properties
updateNode(a, "", { properties: ["a"] });

const passed = checkSchema(a, {
  nodes: { Service: z.object({ tier: z.number(), on: z.string().optional() }) },
}).unwrap();
const [service] = findNodes(passed, { labels: ["Service"] });
expectTypeOf(service.properties.tier).toEqualTypeOf<number>();
expectTypeOf(service.properties.on).toEqualTypeOf<string | undefined>();
expectTypeOf(findNodes(passed, { labels: ["Other"] })).toEqualTypeOf<GraphNode[]>();
expectTypeOf(findNodes(a, { labels: ["Service"] })).toEqualTypeOf<GraphNode[]>();
