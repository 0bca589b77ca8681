// A program as it was written against 0.1.0. It is compiled by types.test.ts, never run, and never edited.
import * as graphs from "artefact-graph";
import { type HtmlOptions, notebook, toHtml } from "artefact-graph/html";
import { connect, type RemoveSummary, type StoredArtefact, type WriteSummary } from "artefact-graph/neo4j";

function unreachable(value: never): never {
  throw value;
}

function operationTag(error: graphs.OperationError): unknown {
  switch (error.tag) {
    case "shared_uuids":
    case "no_shared_bindings":
    case "conflicting_bindings":
    case "unknown_node":
      return error.details.uuids;
    case "self_harmonise":
    case "unknown_binding":
      return error.details.uuid;
    case "same_base_label":
      return error.details.baseLabel;
    case "ambiguous_binding":
      return error.details.candidates;
    case "property_conflict":
      return error.details.conflicts.map(({ left }) => valueKind(left));
    case "missing_uuid":
    case "invalid_uuid":
    case "invalid_labels":
    case "invalid_properties":
    case "unknown_rel_key":
      return error.details.key;
    case "duplicate_keys":
    case "islands":
      return error.details.keys;
    case "unknown_relationship":
      return error.details.ids;
    case "schema_violation":
      return error.details.violations;
    default:
      return unreachable(error);
  }
}

function valueKind(value: graphs.PropertyValue): string {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return "one";
  const items: readonly (string | number | boolean)[] = value;
  return `${items.length}`;
}

function parameterKind(value: graphs.CypherParameter): unknown {
  return typeof value === "object" ? Object.values(value).map(parameterKind) : value.valueOf();
}

/** Compiles only where the two unions have the same members. */
function exactly<A, B>(_proof: [A, B] extends [B, A] ? true : never): void {}

type Failure<F extends (...args: never[]) => unknown> = Extract<Awaited<ReturnType<F>>, { ok: false }>;
type Tags<E> = E extends { tag: infer Tag } ? Tag : E extends { kind: infer Kind } ? Kind : never;
type TagsOf<F extends (...args: never[]) => unknown> =
  Failure<F> extends { error: infer E } ? Tags<E> : never;

type Binding = "unknown_binding" | "conflicting_bindings";
type Finding = "invalid" | Binding | "no_shared_bindings" | "ambiguous_binding";
type Harmonising = "invalid" | Binding | "self_harmonise" | "same_base_label" | "property_conflict";
type Grafting =
  | `invalid${"" | "_uuid" | "_labels" | "_properties"}`
  | "missing_uuid"
  | "unknown_rel_key"
  | "duplicate_keys"
  | "islands"
  | "property_conflict";
type Storing =
  | "unavailable"
  | "unauthorised"
  | "database_not_found"
  | "database_unavailable"
  | "invalid_database_name"
  | "unsupported"
  | "not_found"
  | "query_failed";

exactly<TagsOf<typeof graphs.createArtefact | typeof graphs.validate>, "invalid">(true);
exactly<TagsOf<typeof graphs.filter | typeof graphs.withDetails>, "invalid">(true);
exactly<TagsOf<typeof graphs.fromArrows | typeof graphs.fromMermaid>, "invalid" | "parse">(true);
exactly<TagsOf<typeof graphs.compose | typeof graphs.composeAll>, "invalid" | "shared_uuids">(true);
exactly<TagsOf<typeof graphs.findBindings>, Finding>(true);
exactly<TagsOf<typeof graphs.harmonise>, Harmonising>(true);
exactly<TagsOf<typeof graphs.combine | typeof graphs.combineAll>, Finding | Harmonising>(true);
exactly<TagsOf<typeof graphs.graft>, Grafting>(true);
exactly<TagsOf<typeof graphs.updateNode | typeof graphs.removeNodes>, "invalid" | "unknown_node">(true);
exactly<TagsOf<typeof graphs.neighbourhood>, "invalid" | "unknown_node">(true);
exactly<TagsOf<typeof graphs.updateRelationship>, "invalid" | "unknown_relationship">(true);
exactly<TagsOf<typeof graphs.removeRelationships>, "invalid" | "unknown_relationship">(true);
exactly<TagsOf<typeof graphs.checkSchema>, "invalid" | "schema_violation">(true);
exactly<graphs.StoreTag, Storing>(true);
exactly<graphs.OperationTag, graphs.OperationError["tag"]>(true);
exactly<graphs.OperationTag, keyof graphs.OperationDetails>(true);
exactly<graphs.ArtefactError["kind"], "invalid" | "operation" | "parse" | "store">(true);
exactly<graphs.ParseError["format"], "arrows" | "mermaid" | "markdown">(true);
exactly<graphs.Direction, "in" | "out" | "both">(true);

// Objects with only the fields of 0.1.0 are still whole.
const node: graphs.GraphNode = { id: "n0", uuid: "", labels: [], properties: {}, position: null };
const link: graphs.Relationship = { id: "r0", type: "T", fromId: "n0", toId: "n0", properties: {} };
const conflict: graphs.PropertyConflict = { on: "node", uuid: "", name: "", key: "", left: 1, right: 2 };
const listed: StoredArtefact = {
  uuid: "",
  title: null,
  description: null,
  baseLabel: null,
  nodes: 0,
  relationships: 0,
};
const written: WriteSummary = { uuid: "", nodes: 0, relationships: 0 };
const removed: RemoveSummary = { nodes: 0, relationships: 0 };

const onWarning = ({ code, message }: graphs.Warning) => [code, message];
const details: graphs.ArtefactOptions = { title: "T", description: null, metadata: { a: [1] }, by: "me" };
const properties: graphs.PropertiesInput = { a: 1, b: null, c: ["x"] };
const a = graphs.createArtefact({ ...details, graph: { nodes: [node], relationships: [link] } }).unwrap();
const b = graphs.fromArrows("{}", { captionAs: "name", namespace: "n", diagram: "d", onWarning }).unwrap();
const resolve: graphs.ConflictResolver = ({ left, right }) => (left === conflict.left ? right : null);
const joined = graphs.combine(a, b, { matchOn: (each) => each.properties.name, onConflict: resolve });
if (!joined.ok && joined.error.kind === "operation") operationTag(joined.error);
const thrown: unknown = joined;
if (thrown instanceof graphs.OperationError) operationTag(thrown);
if (thrown instanceof graphs.ParseError) exactly<typeof thrown.format, graphs.ParseError["format"]>(true);

graphs.updateNode(a, node.uuid, { labels: ["A"], properties, position: null }, details);
graphs.findNodes(a, { labels: ["A"], properties: node.properties }).map(({ uuid }) => uuid);
graphs.diff(a, b, { bindings: [{ uuidA: "", uuidB: "" }] }).nodes.changed.map(({ after }) => after.labels);
graphs.toMermaid(a, { direction: "TD", properties: true, shape: "stadium", colours: "auto", lossless: true });
parameterKind(graphs.toCypherMergeParams(a, { integers: "number" }).parameters);
const page: HtmlOptions = { theme: "sand_talk" };
export const texts: string[] = [
  toHtml(a, page),
  ...[a, b].map(graphs.toArrows),
  ...[a, b].map(graphs.toArrowsLink),
  graphs.toCypherCreate(a, { onWarning }),
];
notebook(a, { height: 300 });

const store = (await connect({ url: "bolt://localhost", username: "u", password: "p" })).unwrap();
exactly<TagsOf<typeof store.write | typeof store.read | typeof store.query>, Storing | "invalid">(true);
exactly<TagsOf<typeof store.remove | typeof store.list | typeof store.dropDatabase>, Storing>(true);
export const summaries: [WriteSummary[], RemoveSummary[], StoredArtefact[]] = [
  [
    written,
    (await store.write(a, { database: "d", onProgress: ({ done, total }) => done / total })).unwrap(),
  ],
  [removed, (await store.remove(a.uuid)).unwrap()],
  [listed, ...(await store.list()).unwrap()],
];
