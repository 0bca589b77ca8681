// A program as it was written against 0.3.0. It is compiled by types.test.ts, never run, and never edited.
import * as graphs from "artefact-graph";
import { type LayoutOptions, layOut, type RenderSvgOptions, renderSvg } from "artefact-graph/svg";
import { fromXlsx, toXlsx, type XlsxOptions } from "artefact-graph/xlsx";
import * as z from "zod";

/** Compiles only where the two unions have the same members. */
function exactly<A, B>(_proof: [A, B] extends [B, A] ? true : never): void {}

type Failure<F extends (...args: never[]) => unknown> = Extract<Awaited<ReturnType<F>>, { ok: false }>;
type Tags<E> = E extends { tag: infer Tag } ? Tag : E extends { kind: infer Kind } ? Kind : never;
type TagsOf<F extends (...args: never[]) => unknown> =
  Failure<F> extends { error: infer E } ? Tags<E> : never;

exactly<
  TagsOf<typeof graphs.findMatches | typeof graphs.filterByPattern | typeof fromXlsx>,
  "invalid" | "parse"
>(true);
exactly<TagsOf<typeof graphs.importInto>, "invalid" | "merge_conflict" | "ambiguous_binding" | "unrelated">(
  true,
);

const schema = graphs.defineSchema({
  nodes: { Person: z.object({ name: z.string() }), Team: z.object({ size: z.number() }) },
  relationships: { IN: { between: [["Person", "Team"]] } },
  unique: { Person: ["name"] },
  closed: true,
});

export async function publish(
  workbook: Uint8Array,
  options: XlsxOptions,
  layout: LayoutOptions,
): Promise<string> {
  const org: graphs.TypedArtefact<typeof schema> = graphs
    .createArtefact({
      schema,
      nodes: {
        ada: { labels: ["Person"], properties: { name: "Ada" } },
        core: { labels: ["Team"], properties: { size: 1 } },
      },
      relationships: [{ from: "ada", type: "IN", to: "core" }],
    })
    .unwrap();
  const [ada]: readonly graphs.NodeOf<typeof schema, "Person">[] = graphs.findNodes(org, {
    labels: ["Person"],
  });
  const sizes: number[] = graphs
    .neighbours(org, ada.uuid, { type: "IN", direction: "out" })
    .map((team) => team.properties.size);
  const rows = graphs
    .findMatches(org, "(p)-[:IN]->(t) WHERE t.size IN $sizes", { parameters: { sizes }, limit: 1 })
    .unwrapOr([]);
  const title = rows.map(({ p }) => (graphs.hasLabel(org, p, "Person") ? p.properties.name : "")).join();

  const source = (await fromXlsx(workbook, options)).unwrap();
  const look: RenderSvgOptions = { ...layout, groupBy: "label", colours: "auto" };
  const imported = graphs.importInto(org, source, { name: "staff", matchOn: ["name"], onConflict: "ours" });
  await toXlsx(org);
  return imported
    .mapErr((error) => `${title}: ${error.message}`)
    .match(
      async (graph) => renderSvg(await layOut(graph, layout), look),
      async (message) => message,
    );
}
