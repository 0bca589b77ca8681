import { hexColour } from "../../drawing/palette.js";
import { UNTYPED } from "../../model/artefact.js";
import type { InvalidError, ReadError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import type { Attributes } from "../foreign/attributes-in.js";
import { Unflattener } from "../foreign/attributes-in.js";
import { RIDER } from "../foreign/attributes-out.js";
import { Found, keepId, markUndirected } from "../foreign/found.js";
import type { InferringOptions } from "../foreign/settle.js";
import { infersTypes, settle } from "../foreign/settle.js";
import type { TextInput } from "../text.js";
import { readWellFormed, withLineFeeds } from "../text.js";
import { nearestInDot, STYLING, TEXTS } from "./attributes.js";
import { labelText } from "./labels.js";
import type { DotNode, Settings, Subgraph } from "./parser.js";
import { Parser } from "./parser.js";

type Names = (letter: string) => string | undefined;

/** Reads the nodes and edges that Graphviz finds in DOT. A label is a node's `name` or an edge's type, and a cluster gives `group`. */
export function fromDot(
  input: TextInput,
  options: InferringOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const { root, nodes, edges, operator } = new Parser(withLineFeeds(readWellFormed(input, "dot", options)));
    const found = new Found();
    const unflattener = new Unflattener(found, nearestInDot, infersTypes(options));
    const ignored = new Set<string>();
    const graphName: Names = (letter) => (letter === "G" ? (root.name ?? "") : undefined);

    const details = [...root.own.graph].filter(([key]) =>
      [RIDER, "label", "title", "comment", "description"].includes(key),
    );
    const texts = details.map(([key, value]) => [
      key,
      key === "label" ? labelText(value, graphName) : value.text,
    ]);
    unflattener.graph(
      Object.fromEntries(texts),
      /^(?:G|g|%\d+|)$/.test(root.name ?? "") ? undefined : root.name,
    );

    for (const each of nodes.values()) {
      const { id, settings } = each;
      const node = found.add(id.text);
      const name = id.isHtml ? labelText(id, graphName) : id.text;
      const colour = hexColour(settings.get("fillcolor")?.text ?? "");
      if (colour && settings.get("style")?.text.includes("filled"))
        node.appearance = { style: { "node-color": colour } };
      unflattener.node(
        node,
        attributesOf(settings, (letter) => (letter === "N" ? name : graphName(letter)), ignored),
      );
      const group = clusterOf(each);
      if (group) node.values.setUnderFreeKey("group", group);
      keepId(node, name);
    }
    for (const { tail, head, settings } of edges) {
      const names: Names = (letter) =>
        letter === "T"
          ? tail.id.text
          : letter === "H"
            ? head.id.text
            : letter === "E"
              ? tail.id.text + operator + head.id.text
              : graphName(letter);
      const relationship = found.link(tail.at, head.at, UNTYPED);
      unflattener.relationship(relationship, attributesOf(settings, names, ignored), ["label", "type"]);
      if (operator === "--") markUndirected(relationship);
    }
    // The boxes of this library's own output are no one's work.
    if (root.own.graph.has(RIDER)) for (const own of ["shape", "style"]) ignored.delete(own);
    for (const key of ignored) found.warnings.add("styling_ignored", key);
    return settle(found, "dot", options, ["inferTypes"]);
  });
}

function attributesOf(settings: Settings, names: Names, ignored: Set<string>): Attributes {
  const attributes: Attributes = new Map();
  const isRecord = /^m?record$/i.test(settings.get("shape")?.text ?? "");
  for (const [key, value] of settings) {
    if (STYLING.has(key)) ignored.add(key);
    else if (key === "label") attributes.set(key, new Typed(labelText(value, names, isRecord)));
    else if (value.text !== "") attributes.set(key, TEXTS.has(key) ? labelText(value, names) : value.text);
  }
  return attributes;
}

/** The title of the innermost cluster that holds a node. Of two that lie apart, Graphviz takes the first. */
function clusterOf({ homes }: DotNode): string | undefined {
  let best: Subgraph | undefined;
  for (const home of homes) {
    const around: Subgraph[] = [];
    for (let each = home; each.parent; each = each.parent) {
      if (/^cluster/i.test(each.name ?? "") || each.own.graph.get("cluster")?.text === "true")
        around.push(each);
    }
    if (!best || around.includes(best)) best = around[0];
  }
  const label = best?.own.graph.get("label");
  const name = best?.name;
  return (
    (label && labelText(label, (letter) => (letter === "G" ? name : undefined))) ||
    name?.replace(/^cluster[_-]?(?=.)/i, "")
  );
}
