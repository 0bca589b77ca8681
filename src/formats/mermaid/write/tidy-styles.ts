import type { Fills } from "../../../drawing/fills.js";
import { fillsOf } from "../../../drawing/fills.js";
import { PREFIX, setting } from "../../../drawing/flowchart-look.js";
import { checkColours } from "../../../drawing/palette.js";
import type { Artefact, GraphNode, JsonValue } from "../../../model/types.js";
import { withMaterialTextColour } from "../look.js";
import type { MermaidOptions } from "../options.js";
import { fillStyles } from "./colours.js";
import { IdAllocator } from "./tidy-ids.js";

/** CSS declarations with nothing in them that could end the statement, start another, or fetch anything. */
const STYLES = /^(?!.*(?:url|direction|--|%%))[\w #%.,:!()'\\/+-]+$/i;
const CLASS_KEY = `${PREFIX}class:`;
const CLASS = /^(?!(?:end|graph|flowchart|subgraph|class|classDef|click|style)$)[A-Za-z_]\w*(?:-\w+)*$/;

/** Styles from a file, if they are safe to write into a diagram. */
function safeStyles(styles: JsonValue | undefined): string | undefined {
  return typeof styles === "string" && STYLES.test(styles) ? withMaterialTextColour(styles) : undefined;
}

/** The classes and styles of a tidy diagram. Each use is on its node's own line, and each definition at the end. */
export class Styling {
  private readonly definitions = new Map<string, string>();
  private readonly statements: string[] = [];
  private readonly classesByFill = new Map<string, string>();
  private readonly names = new IdAllocator();
  private readonly fills: Fills;
  private readonly chosen: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly artefact: Artefact,
    private readonly colours: MermaidOptions["colours"],
  ) {
    // With "auto", nodes are coloured by label alone, whatever colours they were drawn in.
    const unpainted = artefact.graph.nodes.map((node) => ({ ...node, appearance: undefined }));
    const byLabel = { ...artefact, appearance: undefined, graph: { ...artefact.graph, nodes: unpainted } };
    this.fills = fillsOf(colours === "auto" ? byLabel : artefact);
    this.chosen = typeof colours === "object" ? checkColours(colours) : undefined;
    for (const key in artefact.appearance?.style)
      if (key.startsWith(CLASS_KEY)) this.names.keep(key.slice(CLASS_KEY.length));
    if (colours === undefined) this.define("default");
  }

  /** Styles a node, and gives the `:::class` for its line, if any. */
  node(node: GraphNode, id: string): string {
    const chosen = [...node.labels, this.artefact.baseLabel ?? ""].find((label) => this.chosen?.has(label));
    const [classes, style] = [setting(node, "classes"), setting(node, "style")];
    const keepsOwnStyling =
      (classes ?? style) !== undefined && chosen === undefined && this.colours !== "auto";
    if (keepsOwnStyling) return this.applyKept(id, classes, style, true);
    const fill = chosen === undefined ? this.defaultFill(node) : this.chosen?.get(chosen);
    if (!fill) return "";
    const label = chosen ?? node.labels.find((each) => this.fills.byLabel.get(each) === fill);
    return `:::${this.classFor(fill, label)}`;
  }

  private defaultFill(node: GraphNode): string | undefined {
    return this.fills.of(this.colours === "auto" ? { ...node, appearance: undefined } : node);
  }

  /**
   * Applies the classes and style that a node or subgraph had in its flowchart. With `inline`, the first class is returned
   * as `:::class`, and gets no statement of its own.
   */
  applyKept(
    id: string,
    classes: JsonValue | undefined,
    style: JsonValue | undefined,
    inline = false,
  ): string {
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
      name = this.names.fromName(`is ${label ?? fill}`);
      this.classesByFill.set(key, name);
      this.definitions.set(name, withMaterialTextColour(fillStyles(fill)));
    }
    return name;
  }
}
