import { hexColour } from "../../drawing/palette.js";
import { UNTYPED } from "../../model/artefact.js";
import { checkFields, FLAG } from "../../model/checks/rules.js";
import type { InvalidError, ReadError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import type { Attributes } from "../foreign/attributes-in.js";
import { Unflattener } from "../foreign/attributes-in.js";
import { EMBEDDED_KEY } from "../foreign/attributes-out.js";
import { addStyle, Found, keepId, markUndirected } from "../foreign/found.js";
import type { InferringOptions } from "../foreign/settle.js";
import { infersTypes, settle } from "../foreign/settle.js";
import type { TextInput } from "../text.js";
import { readWellFormed, withLineFeeds } from "../text.js";
import { nearestInDot, STYLING, TEXTS } from "./attributes.js";
import { clusterOf, titleOf } from "./clusters.js";
import { isKeptHead, LookKeeper } from "./keep-look.js";
import { labelText } from "./labels.js";
import type { DotAttributes } from "./parser.js";
import { Parser } from "./parser.js";

/** Options of `fromDot`. */
export interface DotOptions extends InferringOptions {
  /** Keeps the direction, nested clusters, shapes, line styles and arrowheads, for `renderSvg` to draw. */
  readonly keepLook?: boolean;
}

type EscapeLookup = (letter: string) => string | undefined;

/** Reads the nodes and edges that Graphviz finds in DOT. A label is a node's `name` or an edge's type, and a cluster gives `group`. */
export function fromDot(
  input: TextInput,
  options: DotOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const { root, nodes, edges, operator } = new Parser(withLineFeeds(readWellFormed(input, "dot", options)));
    const parsed = new Found();
    const unflattener = new Unflattener(parsed, nearestInDot, infersTypes(options));
    const look = checkFields({ keepLook: FLAG }, options).keepLook ? new LookKeeper() : undefined;
    const ignored = new Set<string>();
    const graphName: EscapeLookup = (letter) => (letter === "G" ? (root.name ?? "") : undefined);

    const details = [...root.own.graph].filter(([key]) =>
      [EMBEDDED_KEY, "label", "title", "comment", "description"].includes(key),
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
      const node = parsed.add(id.text);
      const name = id.isHtml ? labelText(id, graphName) : id.text;
      const colour = hexColour(settings.get("fillcolor")?.text ?? "");
      if (colour && settings.get("style")?.text.includes("filled"))
        node.appearance = { style: { "node-color": colour } };
      unflattener.node(
        node,
        attributesOf(settings, (letter) => (letter === "N" ? name : graphName(letter)), ignored),
      );
      const cluster = clusterOf(each);
      if (look) addStyle(node, look.node(settings, cluster));
      const group = cluster && titleOf(cluster);
      if (group) node.values.setUnderFreeKey("group", group);
      keepId(node, name);
    }
    for (const { tail, head, settings } of edges) {
      const names: EscapeLookup = (letter) =>
        letter === "T"
          ? tail.id.text
          : letter === "H"
            ? head.id.text
            : letter === "E"
              ? tail.id.text + operator + head.id.text
              : graphName(letter);
      const relationship = parsed.link(tail.at, head.at, UNTYPED);
      unflattener.relationship(relationship, attributesOf(settings, names, ignored), ["label", "type"]);
      if (operator === "--") markUndirected(relationship);
      if (look) addStyle(relationship, look.link(settings, operator === "->"));
    }
    if (look) addStyle(parsed.header, look.whole(root));
    // The boxes of this library's own output are no one's work, and the look keeps shapes and styles.
    if (look || root.own.graph.has(EMBEDDED_KEY)) for (const own of ["shape", "style"]) ignored.delete(own);
    for (const end of ["arrowhead", "arrowtail"])
      if (look && edges.every(({ settings }) => isKeptHead(settings.get(end)?.text))) ignored.delete(end);
    for (const key of ignored) parsed.warnings.add("styling_ignored", key);
    return settle(parsed, "dot", options, ["inferTypes", "keepLook"]);
  });
}

function attributesOf(settings: DotAttributes, names: EscapeLookup, ignored: Set<string>): Attributes {
  const attributes: Attributes = new Map();
  const isRecord = /^m?record$/i.test(settings.get("shape")?.text ?? "");
  for (const [key, value] of settings) {
    if (STYLING.has(key)) ignored.add(key);
    else if (key === "label") attributes.set(key, new Typed(labelText(value, names, isRecord)));
    else if (value.text !== "") attributes.set(key, TEXTS.has(key) ? labelText(value, names) : value.text);
  }
  return attributes;
}
