import { nameOrLabels } from "../../drawing/names.js";
import { graphOf, UNTYPED } from "../../model/artefact.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Artefact, GraphNode, PropertyValue, Relationship, ValueType } from "../../model/types.js";
import { Clauses } from "../clauses.js";
import type { FormatRules } from "../foreign/attributes-out.js";
import {
  EMBEDDED_KEY,
  embeddedDetails,
  embeddedJson,
  Flattener,
  labelsText,
} from "../foreign/attributes-out.js";
import { asDrawn } from "../value-text.js";
import { DESCRIPTIVE, nearestInDot, STYLING } from "./attributes.js";

/** Graphviz reads no string of over 16 kB, but joins shorter ones. */
const PIECE = /.{1,3000}(?<!\\)|.+/gsu;

/** To Graphviz, an empty value is no value. */
const BLANK = " ";

const RULES: FormatRules = {
  isReserved: (key, on) =>
    STYLING.has(key) || DESCRIPTIVE.has(key) || key === (on === "node" ? "labels" : "type"),
  isNative: (value, type) => typeof value === "string" && type === undefined,
  nearest: nearestInDot,
};

/**
 * Writes a graph in Graphviz's DOT language, which `fromDot` reads back.
 *
 * Nodes show their names, and edges their types. Properties become attributes that Graphviz does not draw, and whatever
 * DOT has no place for goes in the attribute `artefact`. Only the history is left out.
 *
 * @example
 * ```ts
 * import { fromCypher } from "artefact-graph";
 * import { toDot } from "artefact-graph/dot";
 *
 * const team = fromCypher("CREATE ({name: 'Ada'})-[:KNOWS]->({name: 'Bo'})").unwrap();
 * console.log(toDot(team).match(/n0 -> .+/)?.[0]); // => n0 -> n1 [label="KNOWS"];
 * ```
 */
export function toDot(artefact: Artefact): string {
  const source = requireArtefact(artefact);
  const { nodes, relationships, topology } = graphOf(source);
  const flattener = new Flattener(RULES, (json) => `, ${EMBEDDED_KEY}=${quoted(json)}`);
  const keyOf = memoise((name: string) =>
    /^(?!(?:node|edge|(?:di|sub)?graph|strict)$)[a-z_]\w{0,99}$/i.test(name)
      ? `, ${name}=`
      : `, ${quoted(name)}=`,
  );
  let text = "";
  const write = (name: string, value: PropertyValue, type: ValueType | undefined) => {
    const drawn = asDrawn(value, type);
    text +=
      keyOf(name) +
      (typeof value === "number" || typeof value === "boolean"
        ? `"${drawn}"`
        : quoted(flattener.text(name, drawn, nearestInDot(drawn) || BLANK)));
  };
  const valuesOf = (item: GraphNode | Relationship) => {
    text = "";
    flattener.properties(item, write);
    return text + flattener.finish(item);
  };

  const lines = new Clauses("\n");
  lines.add(
    `digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n  ${EMBEDDED_KEY}=${quoted(embeddedJson(embeddedDetails(source)))};`,
  );
  if (source.title) lines.add(`  labelloc=t;\n  label=${shown(nearestInDot(source.title))};`);
  const labelsOf = memoise(labelsText);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const labels =
      node.labels.length > 0 ? `, labels=${quoted(flattener.text("labels", labelsOf(node.labels)))}` : "";
    lines.add(
      `  n${i} [label=${shown(nearestInDot(nameOrLabels(node)))}, uuid="${node.uuid}"${labels}${valuesOf(node)}];`,
    );
  }
  const heldType = memoise((type: string) => nearestInDot(type).trim() || nearestInDot(type) + BLANK);
  const shownType = memoise(shown);
  for (let r = 0; r < relationships.length; r++) {
    const { type } = relationships[r];
    const label = shownType(type === UNTYPED ? "" : flattener.text("label", type, heldType(type)));
    lines.add(`  n${topology.from[r]} -> n${topology.to[r]} [label=${label}${valuesOf(relationships[r])}];`);
  }
  return `${lines}\n}`;
}

function quoted(text: string): string {
  const escaped = text.includes('"') ? text.replaceAll('"', '\\"') : text;
  return `"${escaped.length > 3000 ? escaped.match(PIECE)?.join('" + "') : escaped}"`;
}

/** Text that Graphviz draws as it is. */
function shown(text: string): string {
  if (!/[\\&\n]/.test(text)) return quoted(text);
  return quoted(
    text.replace(/[\\&\n]/g, (mark) => (mark === "\n" ? "\\n" : mark === "&" ? "&amp;" : "\\\\")),
  );
}
