import type { Fills } from "../../../drawing/fills.js";
import { fillsOf } from "../../../drawing/fills.js";
import { PREFIX, setting } from "../../../drawing/flowchart-look.js";
import { checkColours } from "../../../drawing/palette.js";
import type { Artefact, GraphNode, JsonValue } from "../../../model/types.js";
import { withLastingInk } from "../look.js";
import type { MermaidOptions } from "../options.js";
import { fillStyles } from "./colours.js";
import { Ids } from "./tidy-ids.js";

/** Declarations, and nothing that could end the statement, start another, or fetch anything. */
const STYLES = /^(?!.*(?:url|direction|--|%%))[\w #%.,:!()'\\/+-]+$/i;
const CLASS = /^(?!(?:end|graph|flowchart|subgraph|class|classDef|click|style)$)[A-Za-z_]\w*(?:-\w+)*$/;

/** Styles from a file, if they are safe to write into a diagram. */
export function safeStyles(styles: JsonValue | undefined): string | undefined {
  return typeof styles === "string" && STYLES.test(styles) ? withLastingInk(styles) : undefined;
}

/** The classes and styles of a tidy diagram. Each use is on its node's own line, and each definition at the end. */
export class Styling {
  private readonly definitions = new Map<string, string>();
  private readonly statements: string[] = [];
  private readonly classesByFill = new Map<string, string>();
  private readonly names = new Ids();
  private readonly fills: Fills;
  private readonly chosen: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly artefact: Artefact,
    private readonly colours: MermaidOptions["colours"],
  ) {
    const unpainted = artefact.graph.nodes.map((node) => ({ ...node, appearance: undefined }));
    const byLabel = { ...artefact, appearance: undefined, graph: { ...artefact.graph, nodes: unpainted } };
    this.fills = fillsOf(colours === "auto" ? byLabel : artefact);
    this.chosen = typeof colours === "object" ? checkColours(colours) : undefined;
    for (const key in artefact.appearance?.style)
      if (key.startsWith(`${PREFIX}class:`)) this.names.own(key.slice(PREFIX.length + 6));
    if (colours === undefined) this.define("default");
  }

  /** Styles a node, and gives the `:::class` for its line, if any. */
  node(node: GraphNode, id: string): string {
    const chosen = [...node.labels, this.artefact.baseLabel ?? ""].find((label) => this.chosen?.has(label));
    const [classes, style] = [setting(node, "classes"), setting(node, "style")];
    const isOwn = (classes ?? style) !== undefined && chosen === undefined && this.colours !== "auto";
    if (isOwn) return this.own(id, classes, style, true);
    const fill =
      chosen === undefined
        ? this.fills.of(this.colours === "auto" ? { ...node, appearance: undefined } : node)
        : this.chosen?.get(chosen);
    return fill
      ? `:::${this.classFor(fill, chosen ?? node.labels.find((label) => this.fills.byLabel.get(label) === fill))}`
      : "";
  }

  /** Applies the classes and style that something was written with. `inline` lets it give the first as `:::class`. */
  own(id: string, classes: JsonValue | undefined, style: JsonValue | undefined, inline = false): string {
    const names = (Array.isArray(classes) ? classes : []).filter(
      (name) => typeof name === "string" && CLASS.test(name),
    );
    for (const name of names) this.define(name);
    for (const name of names.slice(inline ? 1 : 0)) this.statements.push(`class ${id} ${name}`);
    if (safeStyles(style)) this.statements.push(`style ${id} ${safeStyles(style)}`);
    return inline && names.length > 0 ? `:::${names[0]}` : "";
  }

  link(position: number | "default", style: JsonValue | undefined): void {
    if (safeStyles(style)) this.statements.push(`linkStyle ${position} ${style}`);
  }

  lines(): string[] {
    const defined = [...this.definitions].sort(([a], [b]) => (a < b ? -1 : 1));
    return [...defined.map(([name, styles]) => `classDef ${name} ${styles}`), ...this.statements];
  }

  private define(name: string): void {
    const styles = safeStyles(setting(this.artefact, `class:${name}`));
    if (styles) this.definitions.set(name, styles);
  }

  private classFor(fill: string, label: string | undefined): string {
    const key = `${fill} ${label}`;
    let name = this.classesByFill.get(key);
    if (name === undefined) {
      // The prefix keeps clear of the classes that Mermaid itself styles, such as `node` and `label`.
      name = this.names.named(`is ${label ?? fill}`);
      this.classesByFill.set(key, name);
      this.definitions.set(name, withLastingInk(fillStyles(fill)));
    }
    return name;
  }
}
