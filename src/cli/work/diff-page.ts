import type { LayoutOptions } from "../../formats/svg/layout-options.js";
import { overlay } from "../../html/overlay.js";
import { viewerPage } from "../../html/to-html.js";
import { graphOf, positionsByUuid, seal } from "../../model/artefact.js";
import type { Artefact, Binding } from "../../model/types.js";
import { withEarlierUuids } from "../../operations/compare/lineage/lineage.js";
import { withPositions } from "../files/output.js";

/** The viewer's page for two versions of a graph. `name` is its title if the later one has none. */
export async function diffPage(
  [before, after]: readonly [Artefact, Artefact],
  bindings: readonly Binding[],
  { name, ...layout }: LayoutOptions & { readonly name: string },
): Promise<string> {
  const earlier = withUuidsOf(after, before, bindings);
  const both = await withPositions(overlay(earlier, after).artefact, layout);
  return viewerPage({ artefact: placedLike(both, after), earlier: placedLike(both, earlier), name });
}

/** The page knows a node by its uuid, so one that is bound to a node of `after` takes that node's. */
function withUuidsOf(after: Artefact, before: Artefact, bindings: readonly Binding[]): Artefact {
  const [later, earlier] = [graphOf(after), graphOf(before)];
  const partners = new Map(bindings.map(({ uuidA, uuidB }) => [uuidA, uuidB]));
  const places = positionsByUuid(later);
  const origins = Int32Array.from(earlier.nodes, ({ uuid }) => places.get(partners.get(uuid) ?? uuid) ?? -1);
  return seal(
    before,
    withEarlierUuids(later, earlier, origins, () => true),
  );
}

/** A node that has no position is put where the two versions together have it, so that it stays still between them. */
function placedLike(both: Artefact, version: Artefact): Artefact {
  const positions = new Map(both.graph.nodes.map(({ uuid, position }) => [uuid, position]));
  const graph = graphOf(version);
  const nodes = graph.nodes.map((node) =>
    node.position ? node : Object.freeze({ ...node, position: positions.get(node.uuid) ?? null }),
  );
  return seal(version, { ...graph, nodes });
}
