import { chosenSettings } from "../../../drawing/app-style.js";
import { layOut } from "../../../drawing/layout.js";
import { graphOf } from "../../../model/artefact.js";
import type { Appearance, Artefact, GraphNode, JsonObject } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import type { Form } from "../form.js";
import { FORMAT } from "../form.js";
import { carriersAmong, ridingDetails } from "../write/details.js";
import type { Written } from "../write/items.js";
import { ItemWriter } from "../write/items.js";
import { envelope } from "../write/write.js";
import { type Hash, nodeIds, relationshipIds } from "./ids.js";

/** What a file's earlier text says about how its graph is written, which the normal form keeps. */
export interface Habits {
  /** The uuids of the nodes that carry the details. They go on doing so, since a change would touch other lines. */
  readonly carriers: readonly string[];
  readonly nameMayBeCaption: (node: GraphNode) => boolean;
  readonly lineEnd: string;
}

export const NEW_FILE: Habits = { carriers: [], nameMayBeCaption: () => true, lineEnd: "\n" };

/**
 * The drawing form, laid out so that git's merge of text is safe. Each id comes from what it names, and so means the
 * same on every branch. Each item has a line of its own, in the order of the ids, which scatters new ones through the
 * file. The blank line between two items lets git merge changes to both.
 */
export function writeNormalForm(given: Artefact, form: Form, habits: Habits, hash?: Hash): string {
  const graph = graphOf(given);
  const { provenance, ...metadata } = given.metadata;
  const artefact: Artefact = {
    ...given,
    metadata: { ...sorted(metadata), provenance },
    appearance: sortedLook({ ...given.appearance, style: chosenSettings(given.appearance?.style) }),
  };
  const writer = new ItemWriter(form, artefact.baseLabel, true);
  const [ids, linkIds, positions] = [nodeIds(graph, hash), relationshipIds(graph, hash), layOut(graph)];
  const carriers = carriersFor(graph.nodes, habits);
  const details = ridingDetails(artefact, form);

  const nodes = graph.nodes.map((node, i) => {
    const { x, y } = positions[i];
    return writer.node(
      { ...node, id: ids[i], appearance: sortedLook(node.appearance) },
      { x, y },
      {
        isStamped: true,
        nameMayBeCaption: habits.nameMayBeCaption(node),
        details: carriers.has(node.uuid) ? details : undefined,
      },
    );
  });
  const relationships = graph.relationships.map((relationship, r) =>
    writer.relationship({
      ...relationship,
      id: linkIds[r],
      fromId: ids[graph.topology.from[r]],
      toId: ids[graph.topology.to[r]],
      appearance: sortedLook(relationship.appearance),
    }),
  );
  const { artefact: mark, ...fields } = envelope(
    artefact,
    form,
    FORMAT,
    { nodes, relationships },
    sorted(writer.ownBaseLabel),
  );
  // People work in this file, so `-o` must never take it for output that can be made again.
  return laidOut({ ...fields, artefact: { ...(mark as Written), edited: true } }).replaceAll(
    "\n",
    habits.lineEnd,
  );
}

/** The uuids of the nodes that carry the details once a file with these habits holds these nodes. */
export function carriersFor(nodes: readonly GraphNode[], { carriers }: Habits): Set<string> {
  const present = new Set(nodes.map(({ uuid }) => uuid));
  return carriersAmong(
    nodes,
    carriers.filter((uuid) => present.has(uuid)),
  );
}

function laidOut(document: Written): string {
  const block = (open: string, lines: readonly string[], close: string) =>
    lines.length === 0 ? open + close : `${open}\n    ${lines.join(",\n\n    ")}\n  ${close}`;
  const field = (key: string, value: unknown) => {
    if (key === "nodes" || key === "relationships") {
      const items = (value as { id: string }[]).toSorted((a, b) => (a.id < b.id ? -1 : 1));
      return block(
        "[",
        items.map((item) => JSON.stringify(item)),
        "]",
      );
    }
    if (key !== "style") return JSON.stringify(value);
    return block(
      "{",
      Object.entries(value as Written).map(([name, setting]) => member(name, JSON.stringify(setting))),
      "}",
    );
  };
  const fields = Object.entries(document).filter(([, value]) => value !== undefined);
  // Whole numbers as keys would come first in an object, and the layout is known by its first line.
  const [first, rest] = [fields.filter(([key]) => key === "uuid"), fields.filter(([key]) => key !== "uuid")];
  return `{\n${[...first, ...rest].map(([key, value]) => `  ${member(key, field(key, value))}`).join(",\n")}\n}\n`;
}

function member(key: string, json: string): string {
  return `${JSON.stringify(key)}: ${json}`;
}

function sortedLook(appearance: Appearance | undefined): Appearance | undefined {
  const { caption, style, extra } = appearance ?? {};
  return appearance && { caption, style: sorted(style), extra: sorted(extra) };
}

/** JSON with its keys in order at every level, since editors differ in the order that they save them in. */
function sorted<T extends JsonObject | undefined>(json: T): T {
  const sort = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(sort);
    if (!isRecord(value)) return value;
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((key) => [key, sort(value[key])]),
    );
  };
  return sort(json) as T;
}
