// What does not compile. After each directive are parts of the message, in any order, which types.test.ts checks.
import * as graphs from "artefact-graph";
import { type Artefact, createArtefact, defineSchema, edit, findNodes, hasLabel } from "artefact-graph";
import { nodes, org, schema } from "./organisation.js";

declare const plain: Artefact;
declare const uuid: string;
const [ada] = findNodes(org, { labels: ["Person"] });
const [core] = findNodes(org, { labels: ["Team"] });
const [knows] = graphs.relationshipsOf(org, uuid, { type: "KNOWS" });
const [anyNode] = org.graph.nodes;

// Look-ups
// @ts-expect-error: "Persn"
findNodes(org, { labels: ["Persn"] });
// @ts-expect-error: "Dog" … "Person" … "Manager" … "Team" … "Retired"
findNodes(org, { labels: ["Dog"] });
// @ts-expect-error: "Dog"
findNodes(org, { labels: ["Person", "Dog"] });
// @ts-expect-error: 'agee' … Did you mean to write 'age'?
findNodes(org, { labels: ["Person"], properties: { agee: 36 } });
// @ts-expect-error: 'string' is not assignable to type 'number'
findNodes(org, { labels: ["Person"], properties: { age: "old" } });
// @ts-expect-error: 'age' does not exist
findNodes(org, { labels: ["Team"], properties: { age: 36 } });
// @ts-expect-error: 'agee' does not exist … Did you mean 'age'?
ada.properties.agee;
// @ts-expect-error: 'age' does not exist
anyNode.properties.age;
// @ts-expect-error: 'agee' does not exist
graphs.getNode(org, uuid)?.properties.agee;
// @ts-expect-error: "Dog" … "Person" … "Team"
hasLabel(org, anyNode, "Dog");
// @ts-expect-error: "Dog" … "Person" … "Team"
anyNode.labels.includes("Dog");

// Relationships
// @ts-expect-error: "KNOWZ" … "KNOWS" … "IN" … "LEADS" … "SEES"
graphs.neighbours(org, uuid, { type: "KNOWZ" });
// @ts-expect-error: "KNOWZ"
graphs.relationshipsOf(org, uuid, { type: ["IN", "KNOWZ"] });
// @ts-expect-error: "KNOWZ"
graphs.shortestPath(org, uuid, uuid, { type: "KNOWZ" });
// @ts-expect-error: "KNOWZ"
graphs.findCycles(org, { type: "KNOWZ" });
// @ts-expect-error: "KNOWZ"
graphs.neighbourhood(org, uuid, { type: "KNOWZ" });
// @ts-expect-error: 'age' does not exist
graphs.neighbours(org, uuid, { type: "IN", direction: "out" })[0].properties.age;
// @ts-expect-error: 'sinse' does not exist … Did you mean 'since'?
knows.properties.sinse;
// @ts-expect-error: 'tags' does not exist
graphs.endsOf(org, knows).to.properties.tags;

// Cuts
// @ts-expect-error: "Dog"
findNodes(graphs.filter(org, {}).unwrap(), { labels: ["Dog"] });
// @ts-expect-error: "Dog"
findNodes(graphs.filterByPattern(org, "(n)").unwrap(), { labels: ["Dog"] });
// @ts-expect-error: "KNOWZ" … no overlap
graphs.filter(org, { relationship: ({ type }) => type === "KNOWZ" });

// What passes for a typed artefact
type Org = graphs.TypedArtefact<typeof schema>;
// @ts-expect-error: 'Artefact' … TypedArtefact
export const unchecked: Org = plain;
// @ts-expect-error: 'Artefact' … TypedArtefact
export const cutUnchecked: Org = graphs.filter(plain, {}).unwrap();
// @ts-expect-error: 'Result<Artefact … TypedArtefact
export const madeUnchecked: graphs.Result<Org, unknown> = createArtefact({});
// @ts-expect-error: 'Result<Artefact … TypedArtefact
export const editedUnchecked: graphs.Result<Org, unknown> = edit(org, () => {});
// @ts-expect-error: TypedArtefact
export const otherSchema: Org = graphs.checkSchema(plain, defineSchema({ nodes })).unwrap();
// @ts-expect-error: TypedArtefact
export const plainSchema: Org = graphs.checkSchema(plain, { ...schema, closed: false }).unwrap();
// @ts-expect-error: TypedArtefact
export const spread: Org = { ...org, title: "A copy" };
// @ts-expect-error: TypedNode<"Team" … TypedNode<"Person"
export const notPerson: graphs.NodeOf<typeof schema, "Person"> = core;

// Building
// @ts-expect-error: "Persn" … "Person"
createArtefact({ schema, nodes: { a: { labels: ["Persn"], properties: { name: "A" } } } });
// @ts-expect-error: "Dog" … "Person" … "Manager" … "Team" … "Retired"
createArtefact({ schema, nodes: [{ key: "a", labels: ["Dog"] }] });
// @ts-expect-error: 'agee' … Did you mean to write 'age'?
createArtefact({ schema, nodes: { a: { labels: ["Person"], properties: { name: "A", agee: 1 } } } });
// @ts-expect-error: 'string' is not assignable to type 'number'
createArtefact({ schema, nodes: { a: { labels: ["Person"], properties: { name: "A", age: "old" } } } });
// @ts-expect-error: 'reports' is missing
createArtefact({ schema, nodes: { a: { labels: ["Person", "Manager"], properties: { name: "A" } } } });
// @ts-expect-error: 'properties' is missing
createArtefact({ schema, nodes: { a: { labels: ["Person"] } } });
// @ts-expect-error: 'labels' is missing
createArtefact({ schema, nodes: { a: {} } });
// @ts-expect-error: "Dog"
createArtefact({ schema, nodes: ["a"].map((key) => ({ key, labels: ["Dog"] })) });
// @ts-expect-error: "Dog"
createArtefact({ schema, nodes: [...["a"].map((key) => ({ key, labels: ["Dog"] }) as const)] });
// @ts-expect-error: "Dog"
createArtefact({ schema, nodes: Object.fromEntries(["a"].map((key) => [key, { labels: ["Dog"] }])) });
// @ts-expect-error: "KNOWZ" … Did you mean '"KNOWS"'?
createArtefact({ schema, relationships: ["a"].map((key) => ({ from: key, type: "KNOWZ", to: key })) });
createArtefact({
  schema,
  nodes: {
    a: { labels: ["Person"], properties: { name: "A" } },
    t: { labels: ["Team"], properties: { name: "T" } },
  },
  relationships: [
    // @ts-expect-error: "LIKES" … "KNOWS" … "IN" … "LEADS" … "SEES"
    { from: "a", type: "LIKES", to: "a" },
    // @ts-expect-error: a node with the label Person
    { from: "t", type: "IN", to: "t" },
    // @ts-expect-error: a node with the label Person
    { from: "a", type: "LEADS", to: "t" },
    // @ts-expect-error: "x" … "a" … "t"
    { from: "a", type: "IN", to: "x" },
    // @ts-expect-error: 'string' is not assignable to type 'number'
    { from: "a", type: "KNOWS", to: "a", properties: { since: "then" } },
    // @ts-expect-error: the schema has no key here
    { from: "a", type: "IN", to: "t", properties: { since: 1 } },
  ],
});

// Editing
edit(
  org,
  (draft) => {
    // @ts-expect-error: "Dog" … "Person" … "Manager" … "Team" … "Retired"
    draft.addNode({ labels: ["Dog"] });
    // @ts-expect-error: 'agee' … Did you mean to write 'age'?
    draft.addNode({ labels: ["Person"], properties: { name: "A", agee: 1 } });
    // @ts-expect-error: "LIKES" … "KNOWS"
    draft.addRelationship({ from: ada.uuid, type: "LIKES", to: ada.uuid });
    // @ts-expect-error: a node with the label Team
    draft.addRelationship({ from: ada.uuid, type: "IN", to: draft.addNode({ labels: ["Retired"] }) });
    // @ts-expect-error: a node with the label Person
    draft.addRelationship({ from: core.uuid, type: "IN", to: core.uuid });
    // @ts-expect-error: 'string' is not assignable to type 'number'
    draft.updateNode(ada.uuid, { properties: { age: "old" } });
    // @ts-expect-error: 'agee'
    draft.updateNode(uuid, { properties: { agee: 1 } });
    // @ts-expect-error: 'null' is not assignable
    draft.updateNode(ada.uuid, { properties: { name: null } });
    // @ts-expect-error: 'sinse'
    draft.updateRelationship(knows.id, { properties: { sinse: 1 } });
  },
  { schema },
);

// Defining
// @ts-expect-error: "Dog" … "Person" … "Team"
defineSchema({ nodes, relationships: { IN: { between: [["Person", "Dog"]] } } });
// @ts-expect-error: "agee" … "name" … "age"
defineSchema({ nodes, unique: { Person: ["agee"] } });
// @ts-expect-error: 'Persn'
defineSchema({ nodes, unique: { Persn: ["name"] } });

// Errors
const read = graphs.fromCypher("");
// @ts-expect-error: "cvs" … no overlap
if (!read.ok && read.error instanceof graphs.ReadError && read.error.format === "cvs") throw read.error;

// Misspelt options
// @ts-expect-error: 'titel'
createArtefact({ schema, titel: "T" });
// @ts-expect-error: 'dir'
graphs.neighbours(org, uuid, { type: "IN", dir: "in" });
// @ts-expect-error: 'shema'
edit(org, () => {}, { shema: schema });
// @ts-expect-error: 'onconflict'
graphs.combine(org, plain, { onconflict: "left" });
