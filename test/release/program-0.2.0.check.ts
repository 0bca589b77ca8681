// A program as it was written against 0.2.0. It is compiled by types.test.ts, never run, and never edited.
import * as graphs from "artefact-graph";
import { type CsvColumns, type CsvOptions, type CsvTables, fromCsv, toCsv } from "artefact-graph/csv";
import { fromDot, toDot } from "artefact-graph/dot";
import { fromGraphml, type GraphmlOptions, toGraphml } from "artefact-graph/graphml";
import { type ApplyOptions, connect, type Drift, type Plan } from "artefact-graph/neo4j";
import { type SvgOptions, toSvg } from "artefact-graph/svg";
import * as z from "zod";

/** Compiles only where the two unions have the same members. */
function exactly<A, B>(_proof: [A, B] extends [B, A] ? true : never): void {}

type Failure<F extends (...args: never[]) => unknown> = Extract<Awaited<ReturnType<F>>, { ok: false }>;
type Tags<E> = E extends { tag: infer Tag } ? Tag : E extends { kind: infer Kind } ? Kind : never;
type TagsOf<F extends (...args: never[]) => unknown> =
  Failure<F> extends { error: infer E } ? Tags<E> : never;

type Reading = "invalid" | "parse";
type Temporal = "date" | "time" | "localtime" | "datetime" | "localdatetime" | "duration";

exactly<TagsOf<typeof graphs.mergeVersions>, "invalid" | "merge_conflict">(true);
exactly<TagsOf<typeof graphs.squash | typeof graphs.summarise>, "invalid">(true);
exactly<
  TagsOf<typeof graphs.edit>,
  "invalid" | "unknown_node" | "unknown_relationship" | "property_conflict"
>(true);
exactly<TagsOf<typeof graphs.fromCypher | typeof graphs.fromNodeLink>, Reading>(true);
exactly<TagsOf<typeof fromCsv | typeof fromDot | typeof fromGraphml>, Reading>(true);
exactly<graphs.ValueType, "float" | "integer" | Temporal | "point" | "bytes">(true);
exactly<graphs.MergeConflict["on"], "node" | "relationship" | "artefact">(true);
exactly<graphs.MergeConflict["what"], "property" | "caption" | "type" | "detail" | "deletion">(true);
exactly<Drift["on"], "node" | "relationship">(true);
exactly<Drift["what"], "property" | "label" | "deletion">(true);
exactly<
  graphs.ReadError["format"],
  graphs.ParseError["format"] | "csv" | "cypher" | "dot" | "graphml" | "node-link"
>(true);

// Objects with only the fields of 0.2.0 are still whole.
const subject = { on: "node", uuid: "", name: "", what: "property" } as const;
export const conflict: graphs.MergeConflict = { ...subject, base: 1, ours: 2, theirs: undefined };
const drift: Drift = { ...subject, applied: 1, artefact: 2, database: undefined, conflict: true };
const nothing = { added: [], removed: [], changed: [] };
const shown: Plan = { nodes: nothing, relationships: nothing, drift: [drift] };

const a = graphs
  .createArtefact({
    namespace: "n",
    nodes: { ada: { labels: ["Person"], properties: { born: "1815-12-10" }, types: { born: "date" } } },
    relationships: [{ from: "ada", type: "KNOWS", to: "ada", properties: { at: new Date(), n: 1n } }],
  })
  .unwrap();
const [{ uuid }] = a.graph.nodes;
const b = graphs
  .edit(a, (draft) => {
    const bo = draft.addNode({ key: "bo", properties: { name: "Bo" } });
    draft.updateRelationship(draft.addRelationship({ from: uuid, type: "T", to: bo }), { type: "U" });
    draft.fuseNodes(uuid, bo);
  })
  .unwrap();
const merged = graphs.mergeVersions(a, a, b, { onConflict: "theirs", title: "T" });
if (!merged.ok && merged.error.kind === "operation") merged.error.details.conflicts.map(({ ours }) => ours);
graphs.combine(a, b, { matchOn: ["name"], sameLabel: true, keepUuid: "left", positions: "keep" });

const checked = graphs.checkSchema(a, { nodes: { Person: z.object({ born: z.string() }) } }).unwrap();
export const found: [string[], graphs.GraphNode[], graphs.GraphNode[][], graphs.Path | undefined] = [
  graphs.findNodes(checked, { labels: ["Person"] }).map(({ properties }) => properties.born),
  graphs.neighbours(checked, uuid, { type: "ANY", direction: "out" }),
  graphs.findCycles(a, { type: "KNOWS" }),
  graphs.shortestPath(a, uuid, uuid),
];

const columns: CsvColumns = { id: "code", labels: 2 };
const table: CsvOptions = { columns, header: true, delimiter: ";", inferTypes: true };
const graphml: GraphmlOptions = { captionAs: "name", namespace: "n" };
const picture: SvgOptions = { properties: ["born"] };
const tables: CsvTables = toCsv(a, { form: "neo4j-csv" });
export const texts: string[] = [
  graphs.toArrows(fromCsv([tables.nodes, tables.relationships], table).unwrap(), { form: "drawing" }),
  graphs.toMermaid(graphs.fromMermaid("", { keepLook: true }).unwrap(), { tidy: true }),
  graphs.toNodeLink(graphs.fromCypher("").unwrap()),
  graphs.toGraphology(graphs.fromNodeLink("", { inferTypes: true }).unwrap()),
  toGraphml(fromGraphml("", graphml).unwrap()),
  toDot(fromDot("").unwrap()),
  toSvg(a, picture),
];

const store = (await connect({ url: "bolt://localhost" })).unwrap();
type Applying = graphs.StoreTag | "invalid" | "drift" | "unrelated" | "copied" | "ambiguous_binding";
exactly<TagsOf<typeof store.plan | typeof store.apply>, Applying>(true);
exactly<TagsOf<typeof store.refresh>, graphs.StoreTag | "invalid" | "unrelated">(true);
const applying: ApplyOptions = { name: "a", matchOn: ["name"], onDrift: "keep", force: true, plan: shown };
export const applied: [Plan, graphs.Artefact] = [
  (await store.apply(a, applying)).unwrap(),
  (await store.refresh(a, { name: "a", onConflict: "theirs" })).unwrap(),
];
await store.remove("a", { dryRun: true, plan: shown, onChanges: ({ nodes }) => nodes.removed });
