// Without defineSchema, the functions have the types that they had before it. Compiled by types.test.ts, and never run.
import type { Artefact, CheckedArtefact, CheckedNode, GraphNode, GraphSchema, Result } from "artefact-graph";
import * as graphs from "artefact-graph";
import { expectTypeOf } from "vitest";
import { z } from "zod";

declare const a: Artefact;
declare const text: string;
declare const texts: string[];
declare const maybe: boolean;

const schema = {
  nodes: { Person: z.object({ age: z.number() }) },
  relationships: { KNOWS: {} },
  closed: true,
};
type Person = CheckedNode<typeof schema, "Person">;
const checked = graphs.checkSchema(a, schema).unwrap();
expectTypeOf(checked).toEqualTypeOf<CheckedArtefact<typeof schema>>();
export const passes: CheckedArtefact<typeof schema> = a;
expectTypeOf(graphs.findNodes(checked, { labels: ["Person", "Other"] })).toEqualTypeOf<Person[]>();
expectTypeOf(
  graphs.findNodes(checked, { labels: ["Person", ...texts], properties: { agee: "old" } }),
).toEqualTypeOf<Person[]>();
expectTypeOf(graphs.findNodes<typeof schema, "Person">(a, { labels: ["Person"] })).toEqualTypeOf<Person[]>();
expectTypeOf(graphs.findNodes(checked)).toEqualTypeOf<GraphNode[]>();
expectTypeOf(graphs.findNodes(checked, { labels: texts })).toEqualTypeOf<GraphNode[]>();
expectTypeOf(graphs.findNodes(checked, { labels: [] })).toEqualTypeOf<GraphNode[]>();
expectTypeOf(graphs.findNodes(checked, { labels: maybe ? ["Person"] : undefined })).toEqualTypeOf<
  GraphNode[]
>();
expectTypeOf(graphs.neighbours(checked, text, { type: "ANY" })).toEqualTypeOf<GraphNode[]>();
expectTypeOf(
  graphs.filter(checked, { node: ({ labels }) => labels.includes(text) }).unwrap(),
).toEqualTypeOf<Artefact>();
// @ts-expect-error: a misspelt field of a query
graphs.findNodes(a, { label: "Person", name: "Ada" });
// @ts-expect-error: a misspelt field of a query
graphs.neighbours(a, text, { type: "T", dir: "in" });
// @ts-expect-error: a misspelt option
graphs.createArtefact({ nodes: {}, titel: "T" });

// Values that JavaScript gave
const untyped = JSON.parse(text);
expectTypeOf(graphs.neighbours(untyped, text, { type: text })).toEqualTypeOf<GraphNode[]>();
expectTypeOf(graphs.neighbours(a, text, untyped)).toEqualTypeOf<GraphNode[]>();
expectTypeOf(graphs.findNodes(untyped, untyped)).toEqualTypeOf<GraphNode[]>();
expectTypeOf(graphs.filter(untyped, untyped).unwrap()).toEqualTypeOf<Artefact>();
expectTypeOf(graphs.createArtefact(untyped)).toEqualTypeOf<Result<Artefact, graphs.InvalidError>>();
expectTypeOf(graphs.edit(untyped, () => {}, untyped)).toEqualTypeOf<Result<Artefact, graphs.EditError>>();
export let reassigned = graphs.checkSchema(untyped, untyped).unwrap();
reassigned = a;

// Specs from callbacks
const inline = graphs.createArtefact({
  nodes: texts.map((key) => ({ key, labels: ["A"], properties: { n: 1 }, types: { n: "float" } })),
  relationships: texts.map((key) => ({
    from: key,
    type: "T",
    to: "elsewhere",
    properties: { n: 1 },
    types: { n: "float" },
  })),
});
expectTypeOf(inline).toEqualTypeOf<Result<Artefact, graphs.InvalidError>>();

// Generic programs
export const near = <A extends Artefact, Q extends graphs.RelationshipQuery>(given: A, query: Q) =>
  graphs.neighbours(given, text, query).push(a.graph.nodes[0]);
export const found = <A extends Artefact, Q extends graphs.NodeQuery>(given: A, query: Q) =>
  graphs.findNodes(given, query).push(a.graph.nodes[0]);
export const cut = <A extends Artefact>(given: A): Artefact => graphs.filter(given, {}).unwrap();
export const check = <S extends GraphSchema>(given: S): CheckedArtefact<S> =>
  graphs.checkSchema(a, given).unwrap();
export const all = <S extends GraphSchema, L extends string>(
  given: CheckedArtefact<S>,
  label: L,
): CheckedNode<S, L>[] => graphs.findNodes(given, { labels: [label] });
export const every = <S extends GraphSchema>(given: CheckedArtefact<S>): GraphNode[] =>
  graphs.findNodes(given);

// Functions as values
expectTypeOf(graphs.ok(a).andThen(graphs.squash).unwrap()).toEqualTypeOf<Artefact>();
declare const specs: graphs.ArtefactSpec[];
expectTypeOf(specs.map(graphs.createArtefact)).toEqualTypeOf<Result<Artefact, graphs.InvalidError>[]>();
expectTypeOf<ReturnType<typeof graphs.createArtefact>>().toEqualTypeOf<
  Result<Artefact, graphs.InvalidError>
>();
expectTypeOf<ReturnType<typeof graphs.edit>>().toEqualTypeOf<Result<Artefact, graphs.EditError>>();
expectTypeOf<ReturnType<typeof graphs.findNodes>>().toEqualTypeOf<GraphNode[]>();
expectTypeOf<ReturnType<typeof graphs.shortestPath>>().toEqualTypeOf<graphs.Path | undefined>();
expectTypeOf<Parameters<typeof graphs.neighbours>[2]>().toEqualTypeOf<graphs.RelationshipQuery | undefined>();
expectTypeOf<Parameters<typeof graphs.findNodes>[1]>().toEqualTypeOf<graphs.NodeQuery | undefined>();
expectTypeOf<Parameters<typeof graphs.edit>[1]>().toEqualTypeOf<(draft: graphs.Draft) => void>();
export const spec: Parameters<typeof graphs.createArtefact>[0] = { nodes: { a: {} } };
export const fromSpec: Result<Artefact, graphs.InvalidError> = graphs.createArtefact(spec);
declare const editOptions: Parameters<typeof graphs.edit>[2];
expectTypeOf(graphs.edit(a, (draft) => draft.addNode({}), editOptions)).toEqualTypeOf<
  Result<Artefact, graphs.EditError>
>();
export const lookUp: (artefact: Artefact, uuid: string) => GraphNode | undefined = graphs.getNode;
