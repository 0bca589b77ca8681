// What compiles with a schema from defineSchema, and with which types. Compiled by types.test.ts, and never run.
import * as graphs from "artefact-graph";
import {
  type Artefact,
  type GraphNode,
  hasLabel,
  type NodeOf,
  type RelationshipOf,
  type TypedArtefact,
} from "artefact-graph";
import { fromCsv } from "artefact-graph/csv";
import * as v from "valibot";
import { z } from "zod";
import { nodes, org, schema } from "./organisation.js";

/** Compiles only where each type passes for the other, and the value's is neither `any` nor `never`. */
declare function is<Wanted>(): <Found>(
  value: Found,
  ...proof: [Found, Wanted] extends [Wanted, Found] ? (0 extends 1 & Found ? [never] : []) : [never]
) => void;

type Org = TypedArtefact<typeof schema>;
type Person = NodeOf<typeof schema, "Person">;
type Manager = NodeOf<typeof schema, "Manager">;
type Team = NodeOf<typeof schema, "Team">;
type AnyNode = NodeOf<typeof schema>;
type Knows = RelationshipOf<typeof schema, "KNOWS">;

declare const plain: Artefact;
declare const uuid: string;
declare const maybe: boolean;

// Look-ups
const [ada] = graphs.findNodes(org, { labels: ["Person"], properties: { age: 36 } });
const [core] = graphs.findNodes(org, { labels: ["Team"] });
is<Person>()(ada);
is<{ readonly name: string; readonly age?: number }>()(ada.properties);
is<readonly string[] | undefined>()(core.properties.tags);
is<(Person & Manager)[]>()(graphs.findNodes(org, { labels: ["Person", "Manager"] }));
is<(Person | Team)[]>()(graphs.findNodes(org, { labels: [maybe ? "Person" : "Team"] }));
is<AnyNode[]>()(graphs.findNodes(org));
is<AnyNode[]>()(graphs.findNodes(org, { name: "Ada", properties: { reports: 1 } }));
is<AnyNode[]>()(graphs.findNodes(org, { labels: maybe ? ["Person"] : undefined }));
is<AnyNode | undefined>()(graphs.getNode(org, uuid));
is<readonly AnyNode[]>()(org.graph.nodes);

// Neighbours, relationships, ends and paths
is<Team[]>()(graphs.neighbours(org, uuid, { type: "IN", direction: "out" }));
is<Person[]>()(graphs.neighbours(org, uuid, { type: "IN", direction: "in" }));
is<(Person | Team)[]>()(graphs.neighbours(org, uuid, { type: "IN" }));
is<(Person | Team)[]>()(graphs.neighbours(org, uuid, { type: "IN", direction: maybe ? "in" : "out" }));
is<(Person | Team)[]>()(graphs.neighbours(org, uuid, { type: ["IN", "KNOWS"], direction: "out" }));
is<AnyNode[]>()(graphs.neighbours(org, uuid, { type: "SEES" }));
is<AnyNode[]>()(graphs.neighbours(org, uuid, { type: maybe ? "KNOWS" : undefined }));
is<AnyNode[]>()(graphs.neighbours(org, uuid));
const [knows] = graphs.relationshipsOf(org, uuid, { type: "KNOWS" });
is<Knows>()(knows);
is<number>()(knows.properties.since);
is<{ readonly from: Person; readonly to: Person }>()(graphs.endsOf(org, knows));
is<AnyNode>()(graphs.endsOf(org, plain.graph.relationships[0]).to);
for (const each of graphs.relationshipsOf(org, uuid)) {
  if (each.type === "KNOWS") is<number>()(each.properties.since);
  if (each.type === "IN") is<Team>()(graphs.endsOf(org, each).to);
}
is<graphs.Path<AnyNode, Knows> | undefined>()(graphs.shortestPath(org, uuid, uuid, { type: "KNOWS" }));
is<Person[][]>()(graphs.findCycles(org, { type: "KNOWS" }));

// Narrowing
for (const node of org.graph.nodes) {
  if (hasLabel(org, node, "Person")) {
    is<Person>()(node);
    if (hasLabel(org, node, "Manager")) is<Person & Manager>()(node);
    else is<Person>()(node);
  }
}
for (const node of graphs.neighbours(org, uuid, { type: "IN" })) {
  is<string>()(node.properties.name);
  if (!hasLabel(org, node, "Person")) is<Team>()(node);
}
is<Team[]>()(org.graph.nodes.flatMap((node) => (hasLabel(org, node, "Team") ? [node] : [])));
const [untyped] = plain.graph.nodes;
if (hasLabel(org, untyped, "Team")) is<Team>()(untyped);
for (const { member } of graphs.findMatches(org, "(member:Person)-[:IN]->()").unwrap()) {
  if (hasLabel(org, member, "Person")) is<string>()(member.properties.name);
}

// What keeps the type, and what does not
is<Org>()(org);
is<Org>()(graphs.checkSchema(plain, schema).unwrap());
is<Org>()(graphs.createArtefact({ schema }).unwrap());
is<Org>()(graphs.createArtefact({ schema, graph: plain.graph }).unwrap());
is<Org>()(
  graphs
    .filter(org, { node: (node) => node.labels.includes("Team"), relationship: ({ type }) => type === "IN" })
    .unwrap(),
);
is<Org>()(graphs.neighbourhood(org, uuid, { type: "IN", depth: 2 }).unwrap());
is<Org>()(graphs.filterByPattern(org, "(:Person)-[:IN]->()").unwrap());
is<Org>()(graphs.removeNodes(org, [uuid]).unwrap());
is<Org>()(graphs.removeRelationships(org, [knows.id]).unwrap());
is<Org>()(graphs.withDetails(org, { title: "T" }).andThen(graphs.squash).unwrap());
is<Artefact>()(graphs.updateNode(org, uuid, { labels: ["Anything"] }).unwrap());
is<Artefact>()(graphs.edit(org, (draft) => draft.addNode({ labels: ["Anything"] })).unwrap());
is<Artefact>()(graphs.combine(org, plain).unwrap());
is<Artefact>()(graphs.filter(plain, {}).unwrap());
is<Artefact>()(graphs.filterByPattern(plain, "(n)").unwrap());
graphs.toMermaid(org);
export const asPlain: [Artefact, GraphNode, graphs.Relationship] = [org, ada, knows];
export const load = <Schema extends graphs.DefinedSchema>(given: Schema): TypedArtefact<Schema> =>
  graphs.checkSchema(plain, given).unwrap();

// Uuids are still strings.
new Set([ada.uuid]).has(core.uuid);
new Map([[ada.uuid, 1]]).get(uuid);
is<boolean>()(ada.uuid === core.uuid);

// Building from records
interface Row {
  name: string;
  age: number;
  team: string;
}
declare const rows: Row[];
graphs.createArtefact({
  schema,
  nodes: [
    ...rows.map((row) => ({ key: row.name, labels: ["Person"], properties: row })),
    ...rows.map((row) => ({ key: `team/${row.team}`, labels: ["Team"], properties: { name: row.team } })),
    { key: "all", labels: ["Team"], properties: { name: "All" } },
  ],
  relationships: [
    ...rows.map((row) => ({ from: row.name, type: "IN", to: `team/${row.team}` })),
    { from: rows[0].name, type: "IN", to: "all" },
  ],
});
graphs.createArtefact({
  schema,
  nodes: {
    ...Object.fromEntries(rows.map((row) => [row.name, { labels: ["Person"], properties: row }])),
    all: { labels: ["Team"], properties: { name: "All" } },
    old: { labels: ["Retired"] },
    fromData: { labels: [rows[0].team], properties: { anything: 1 } },
  },
  relationships: [
    ...rows.map((row) => ({ from: row.name, type: "IN", to: "all" })),
    { from: "fromData", type: "IN", to: "all" },
    { from: "old", type: rows[0].team, to: "all" },
  ],
});
graphs.createArtefact({
  schema,
  nodes: rows.map((row) => ({ key: row.name, labels: ["Person"], properties: row })),
  relationships: rows.map(({ name }) => ({
    from: name,
    type: "KNOWS",
    to: name,
    properties: { since: 1 },
    types: { since: "float" },
  })),
});

// A schema that is a plain object is checked only at run time.
is<Artefact>()(graphs.createArtefact({ schema: { nodes }, nodes: { a: { labels: ["Any"] } } }).unwrap());
is<Artefact>()(graphs.edit(org, (draft) => draft.addNode({}), { schema: { nodes } }).unwrap());

// A project that writes declarations can export what it has worked out.
export const exported = { ada, knows, id: knows.id, uuid: ada.uuid, copies: [{ ...ada }, { ...org }] };

// Editing
const edited = graphs.edit(
  plain,
  (draft) => {
    const cy = draft.addNode({
      key: "cy",
      labels: ["Person", "Manager"],
      properties: { name: "Cy", reports: 0 },
    });
    const id = draft.addRelationship({ from: cy, type: "KNOWS", to: ada.uuid, properties: { since: 1 } });
    draft.addRelationship({ from: cy, type: "LEADS", to: core.uuid });
    draft.addRelationship({ from: uuid, type: "IN", to: org.graph.nodes[0].uuid });
    draft.updateNode(cy, { properties: { age: null, reports: 2 }, position: null });
    draft.updateNode(uuid, { properties: { tags: ["a"] } });
    draft.updateNode(ada.uuid, { labels: [...ada.labels, "Manager"], properties: { reports: 1 } });
    draft.updateRelationship(id, { properties: { since: 2 } });
    draft.updateRelationship(knows.id, { type: "SEES", properties: { since: null } });
    draft.fuseNodes(cy, ada.uuid);
  },
  { schema, namespace: "n" },
);
is<Org>()(edited.unwrap());
if (!edited.ok && edited.error.kind === "operation" && edited.error.tag === "schema_violation") {
  is<readonly graphs.SchemaViolation[]>()(edited.error.details.violations);
}

// An open schema lets in nodes and relationships that it says nothing about.
const open = graphs.defineSchema({
  nodes: { Person: nodes.Person },
  relationships: { KNOWS: schema.relationships.KNOWS },
});
const loose = graphs.checkSchema(plain, open).unwrap();
is<graphs.PropertyValue | undefined>()(loose.graph.nodes[0].properties.name);
is<string>()(graphs.neighbours(loose, uuid, { type: "KNOWS" })[0].properties.name);
for (const node of loose.graph.nodes) if (hasLabel(loose, node, "Person")) is<string>()(node.properties.name);
for (const each of loose.graph.relationships) {
  if (each.type === "KNOWS") is<number>()(each.properties.since);
  else is<graphs.Unlisted>()(each.type);
}

// Properties are typed as they are stored, whichever library checks them.
const kinds = graphs.defineSchema({
  nodes: {
    Valibot: v.object({ tier: v.picklist([1, 2]), note: v.nullish(v.string()) }),
    Changed: z.object({
      length: z.string().transform((text) => text.length),
      n: z.coerce.number(),
      on: z.boolean().default(true),
    }),
    Loose: z.looseObject({ name: z.string() }),
    Either: z.union([z.object({ kind: z.literal("a"), a: z.number() }), z.object({ kind: z.literal("b") })]),
    Anything: z.unknown(),
  },
});
declare function propertiesOf<Label extends keyof typeof kinds.nodes>(
  label: Label,
): NodeOf<typeof kinds, Label>["properties"];
is<{ readonly tier: 1 | 2; readonly note?: string }>()(propertiesOf("Valibot"));
is<{ readonly length: string; readonly n: graphs.PropertyValue; readonly on?: boolean }>()(
  propertiesOf("Changed"),
);
is<string>()(propertiesOf("Loose").name);
is<graphs.PropertyValue>()(propertiesOf("Loose").other);
is<{ readonly kind: "a"; readonly a: number } | { readonly kind: "b" }>()(propertiesOf("Either"));
is<graphs.Properties>()(propertiesOf("Anything"));
graphs.createArtefact({
  schema: kinds,
  nodes: {
    a: { labels: ["Loose"], properties: { name: "A", other: 1 } },
    b: { labels: ["Either"], properties: { kind: "a", a: 1 } },
    c: { labels: ["Anything"] },
  },
});

// One schema extends another.
const wider = graphs.defineSchema({
  ...schema,
  nodes: { ...schema.nodes, Site: z.object({ url: z.string() }) },
  unique: { Site: ["url"] },
});
is<Team["properties"]>()(
  graphs.neighbours(graphs.checkSchema(org, wider).unwrap(), uuid, { type: "IN", direction: "out" })[0]
    .properties,
);

// Results and errors
const read = fromCsv("");
is<graphs.Result<Artefact, string>>()(read.mapErr(({ message }) => message));
is<string | number>()(
  read.match(
    ({ uuid }) => uuid,
    ({ message }) => message.length,
  ),
);
is<Artefact | null>()(read.unwrapOr(null));
if (!read.ok && read.error instanceof graphs.ReadError) is<boolean>()(read.error.format === "csv");
if (!read.ok && !(read.error instanceof graphs.ReadError)) is<graphs.InvalidError>()(read.error);
declare const thrown: unknown;
if (thrown instanceof graphs.ReadError) is<graphs.ReadError["format"]>()(thrown.format);
