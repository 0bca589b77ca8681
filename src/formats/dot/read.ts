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
import type { InferringOptions } from "../foreign/build-artefact.js";
import { buildArtefact, infersTypes } from "../foreign/build-artefact.js";
import { addStyle, keepId, markUndirected, ParsedGraph } from "../foreign/parsed-graph.js";
import type { TextInput } from "../text.js";
import { readWellFormed, withLineFeeds } from "../text.js";
import { nearestInDot, STYLING, TEXTS } from "./attributes.js";
import { clusterOf, titleOf } from "./clusters.js";
import { isKeptHead, LookKeeper } from "./keep-look.js";
import { labelText } from "./labels.js";
import type { DotAttributes, DotEdge, DotNode } from "./parser.js";
import { Parser } from "./parser.js";

/** The options of `fromDot`. */
export interface DotOptions extends InferringOptions {
  /** Keeps the direction, nested clusters, shapes, line styles and arrowheads, for `renderSvg` to draw. */
  readonly keepLook?: boolean;
}

/** Gives the text that an escape in a label stands for, such as the node's name for `\N`. */
type EscapeLookup = (letter: string) => string | undefined;

const GRAPH_DETAILS = [EMBEDDED_KEY, "label", "title", "comment", "description"];
/** The names that people and tools give to a graph that has no title. */
const PLACEHOLDER_NAME = /^(?:G|g|%\d+|)$/;

/**
 * Reads a graph in Graphviz's DOT language, and finds the nodes and edges that Graphviz would.
 *
 * A node's label becomes its `name`, an edge's label its type, and a node's innermost cluster its `group`. Attributes
 * that only say how to draw are left out with a warning, and the others become properties.
 *
 * @example
 * ```ts
 * import { fromDot } from "artefact-graph/dot";
 *
 * const { graph } = fromDot("digraph { Ada [role=lead]; Ada -> Bo [label=KNOWS] }").unwrap();
 * console.log(graph.nodes[0].properties); // => { role: 'lead', name: 'Ada' }
 * console.log(graph.relationships[0].type); // => KNOWS
 * ```
 */
export function fromDot(
  input: TextInput,
  options: DotOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const dot = new Parser(withLineFeeds(readWellFormed(input, "dot", options)));
    const inferTypes = infersTypes(options);
    const look = checkFields({ keepLook: FLAG }, options).keepLook ? new LookKeeper() : undefined;
    return buildArtefact(new Reader(dot, inferTypes, look).read(), "dot", options, [
      "inferTypes",
      "keepLook",
    ]);
  });
}

class Reader {
  private readonly parsed = new ParsedGraph();
  private readonly unflattener: Unflattener;
  /** The styling attributes that the file uses. */
  private readonly styling = new Set<string>();
  private readonly graphName: EscapeLookup = (letter) =>
    letter === "G" ? (this.dot.root.name ?? "") : undefined;

  constructor(
    private readonly dot: Parser,
    inferTypes: boolean,
    private readonly look: LookKeeper | undefined,
  ) {
    this.unflattener = new Unflattener(this.parsed, nearestInDot, inferTypes);
  }

  read(): ParsedGraph {
    const { dot, look, parsed } = this;
    this.details();
    for (const node of dot.nodes.values()) this.node(node);
    for (const edge of dot.edges) this.edge(edge);
    if (look) addStyle(parsed.header, look.whole(dot.root));
    for (const key of this.styling) if (this.isLost(key)) parsed.warnings.add("styling_ignored", key);
    return parsed;
  }

  private details(): void {
    const { own, name } = this.dot.root;
    const texts = [...own.graph]
      .filter(([key]) => GRAPH_DETAILS.includes(key))
      .map(([key, value]) => [key, key === "label" ? labelText(value, this.graphName) : value.text]);
    this.unflattener.graph(Object.fromEntries(texts), PLACEHOLDER_NAME.test(name ?? "") ? undefined : name);
  }

  private node(given: DotNode): void {
    const { id, settings } = given;
    const node = this.parsed.add(id.text);
    const name = id.isHtml ? labelText(id, this.graphName) : id.text;
    const colour = hexColour(settings.get("fillcolor")?.text ?? "");
    if (colour && settings.get("style")?.text.includes("filled"))
      node.appearance = { style: { "node-color": colour } };
    const names: EscapeLookup = (letter) => (letter === "N" ? name : this.graphName(letter));
    this.unflattener.node(node, attributesOf(settings, names, this.styling));
    const cluster = clusterOf(given);
    if (this.look) addStyle(node, this.look.node(settings, cluster));
    const group = cluster && titleOf(cluster);
    if (group) node.values.setUnderFreeKey("group", group);
    keepId(node, name);
  }

  private edge({ tail, head, settings }: DotEdge): void {
    const { operator } = this.dot;
    const names: EscapeLookup = (letter) => {
      if (letter === "T") return tail.id.text;
      if (letter === "H") return head.id.text;
      return letter === "E" ? tail.id.text + operator + head.id.text : this.graphName(letter);
    };
    const relationship = this.parsed.link(tail.at, head.at, UNTYPED);
    this.unflattener.relationship(relationship, attributesOf(settings, names, this.styling), [
      "label",
      "type",
    ]);
    if (operator === "--") markUndirected(relationship);
    if (this.look) addStyle(relationship, this.look.link(settings, operator === "->"));
  }

  /** Whether leaving out a styling attribute loses something that a person chose. */
  private isLost(key: string): boolean {
    const { root, edges } = this.dot;
    // `keepLook` keeps shapes and styles, and those in this library's own output are only its defaults.
    if (key === "shape" || key === "style") return !this.look && !root.own.graph.has(EMBEDDED_KEY);
    if (key === "arrowhead" || key === "arrowtail")
      return !this.look || !edges.every(({ settings }) => isKeptHead(settings.get(key)?.text));
    return true;
  }
}

/** The attributes that may become properties. The names of those that only say how to draw are added to `styling`. */
function attributesOf(settings: DotAttributes, names: EscapeLookup, styling: Set<string>): Attributes {
  const attributes: Attributes = new Map();
  const isRecord = /^m?record$/i.test(settings.get("shape")?.text ?? "");
  for (const [key, value] of settings) {
    if (STYLING.has(key)) styling.add(key);
    else if (key === "label") attributes.set(key, new Typed(labelText(value, names, isRecord)));
    else if (value.text !== "") attributes.set(key, TEXTS.has(key) ? labelText(value, names) : value.text);
  }
  return attributes;
}
