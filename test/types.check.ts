// Compiled against the built declarations by types.test.ts, and never run.
import { combine, compose, createArtefact, graft, OperationError, uuidV7 } from "artefact-graph";
import { expectTypeOf } from "vitest";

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
