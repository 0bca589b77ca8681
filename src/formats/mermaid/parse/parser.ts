import { addTo } from "../../../model/collections.js";
import { LIMITS } from "../../../model/limits.js";
import { count } from "../../../model/results/messages.js";
import { refuseManyItems, refuseManyValues } from "../../counts.js";
import { withoutLastingInk } from "../look.js";
import { type Preamble, readPreamble } from "./preamble.js";
import type { Scanner } from "./scanner.js";
import {
  BLANKS,
  type Link,
  type RawText,
  readId,
  readLink,
  readQuoted,
  readShape,
  readShapeData,
  readText,
} from "./tokens.js";

export interface Vertex {
  readonly id: string;
  text?: RawText;
  isCircle?: boolean;
  shape?: string;
  /** The quoted texts of its `click` statements. */
  clicks?: string[];
}

export interface Subgraph {
  readonly id: string;
  readonly title: RawText;
  readonly at: number;
  direction?: string;
  /** The ids mentioned directly inside it. */
  readonly mentioned: string[];
}

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly link: Link;
}

/** A flowchart as written, in Mermaid's own terms. */
export interface Flowchart extends Preamble {
  spokenTitle?: string;
  description?: string;
  readonly vertices: Map<string, Vertex>;
  readonly edges: Edge[];
  readonly subgraphs: Map<string, Subgraph>;
  /** As in Mermaid, an id belongs to the first subgraph to close that mentions it. */
  readonly parents: Map<string, Subgraph>;
  /** Its styling: definitions by class, classes and styles by id, and link styles by position or `default`. */
  readonly classDefs: Map<string, string>;
  readonly classes: Map<string, string[]>;
  readonly styles: Map<string, string>;
  readonly linkStyles: Map<string, string>;
  /** What was understood, but has no place in an artefact. */
  readonly ignored: Set<string>;
}

const SEPARATORS = /[\s;]*/y;
const REST_OF_LINE = /[^\n]*/y;
const STATEMENT_END = /[;\n]|%%[^\n]*|$/y;
const KEYWORD =
  /(?:subgraph|end)(?![\p{L}\p{N}_])|(?:style|classDef|class|linkStyle|click)(?=[^\S\n])|accTitle\s*:|accDescr\s*[:{]|direction[^\S\n]+(?:TB|TD|BT|RL|LR)\b/uy;
const WORD = /[^\s;"]+/y;
const STYLES = /[^;\n]*/y;
/** Some write styles as CSS, with semicolons; the next statement on a line never looks like this. */
const MORE_STYLES = /;[^\S\n]*[a-z-]+:(?!::)[^;\n]*/y;
const SUBGRAPH_NAME = /[^[\n;]*/y;
const CALLBACK = /call[^\S\n]+[^\s(;]+(?:\([^)\n]*\))?/y;
const CLICK_WORD = /(?:href|_self|_blank|_parent|_top)\b/y;

export function parseFlowchart(source: string): Flowchart {
  return new Parser(source).parse();
}

class Parser {
  private readonly chart: Flowchart;
  private readonly scanner: Scanner;
  private readonly open: Subgraph[] = [];
  private readonly linkIds = new Set<string>();
  private readonly clicks: [id: string, texts: string[]][] = [];
  private readonly parallels = new Map<string, number>();
  private namedEdges = 0;
  private expanded = 0;
  /** Subgraphs, and the second relationship of each link that goes both ways. */
  private otherItems = 0;
  /** Mentions of nodes, and the texts and styles that are given to them. */
  private values = 0;

  constructor(source: string) {
    const preamble = readPreamble(source);
    this.scanner = preamble.scanner;
    const found = { vertices: new Map(), edges: [], subgraphs: new Map(), parents: new Map() };
    const styling = { classDefs: new Map(), classes: new Map(), styles: new Map(), linkStyles: new Map() };
    this.chart = { ...preamble, ...found, ...styling, ignored: new Set() };
  }

  parse(): Flowchart {
    const { scanner, chart } = this;
    for (scanner.take(SEPARATORS); !scanner.done; scanner.take(SEPARATORS)) {
      if (scanner.takeText("%%")) scanner.take(REST_OF_LINE);
      else this.statement();
    }
    const unclosed = this.open.at(-1);
    if (unclosed) throw scanner.error('this subgraph is never closed with "end"', unclosed.at);
    for (const [id, texts] of this.clicks) {
      const vertex = chart.vertices.get(id);
      if (!vertex) chart.ignored.add("click on an unknown node");
      else vertex.clicks = texts;
    }
    return chart;
  }

  private statement(): void {
    const { scanner, chart } = this;
    const start = scanner.at;
    const keyword = scanner.take(KEYWORD);
    if (keyword === undefined) this.chain();
    else if (keyword === "subgraph") this.openSubgraph(start);
    else if (keyword === "click") this.click();
    else if (keyword === "end") {
      this.closeSubgraph(start);
      return;
    } else if (keyword.endsWith("{")) {
      chart.description = scanner.takeUntil("}", "{").trim().replace(/\n\s+/g, "\n");
      return;
    } else if (keyword.startsWith("acc")) {
      chart[keyword.startsWith("accTitle") ? "spokenTitle" : "description"] = scanner
        .take(REST_OF_LINE)
        ?.trim();
    } else if (!keyword.startsWith("direction")) this.styling(keyword);
    else if (this.open.length > 0) this.open[this.open.length - 1].direction = keyword.slice(-2);
    scanner.take(BLANKS);
    if (scanner.take(STATEMENT_END) === undefined)
      throw scanner.expected("a link such as -->, or a new line");
  }

  /** `a & b --> c --> d` */
  private chain(): void {
    const { scanner, chart } = this;
    let starts = this.nodes();
    for (let link = readLink(scanner); link; link = readLink(scanner)) {
      const at = scanner.at;
      const ends = this.nodes();
      if (link.id !== undefined) this.linkIds.add(link.id);
      if (starts.length * ends.length > 1) this.expanded += starts.length * ends.length;
      if (this.expanded > LIMITS.expandedLinks) {
        throw scanner.error(`& makes more than the limit of ${count(LIMITS.expandedLinks, "link")}`, at);
      }
      for (const from of starts) for (const to of ends) chart.edges.push({ from, to, link });
      if (link.kind === "two-way") this.otherItems += starts.length * ends.length;
      this.count(0);
      starts = ends;
    }
  }

  private nodes(): string[] {
    const ids: string[] = [];
    do {
      this.scanner.take(BLANKS);
      ids.push(this.node());
      this.scanner.take(BLANKS);
    } while (this.scanner.takeText("&"));
    return ids;
  }

  private node(): string {
    const { scanner, chart } = this;
    this.count(1);
    const start = scanner.at;
    const id = readId(scanner);
    if (id === undefined) throw scanner.expected("a node");
    if (id === "end")
      throw scanner.error('"end" closes a subgraph, so it cannot be a node; write End', start);
    const shape = readShape(scanner);
    if (scanner.takeText(":::")) {
      const name = readId(scanner);
      if (name === undefined) throw scanner.expected("the name of a class");
      addTo(chart.classes, id, name);
      chart.ignored.add(":::");
    }
    const data = readShapeData(scanner);
    if (data && this.isLink(id)) return id;

    const vertex = this.vertex(id);
    this.open.at(-1)?.mentioned.push(id);
    if (shape) Object.assign(vertex, shape);
    if (typeof data?.shape === "string") vertex.shape = data.shape;
    if (data?.shape !== undefined) vertex.isCircle = data.shape === "circle" || data.shape === "circ";
    if (typeof data?.label === "string")
      vertex.text = { raw: data.label, markdown: data.labelType !== "text" };
    else if (data?.label !== undefined)
      throw scanner.error("the label must be text; put it in quotes", start);
    if (data?.icon || data?.img) chart.ignored.add("icons and images");
    return id;
  }

  /** Whether an id is a link's. Mermaid calls one without an id `L_from_to_0`, and its parallels `…_2`, `…_3`. */
  private isLink(id: string): boolean {
    const { edges } = this.chart;
    for (; id.startsWith("L_") && this.namedEdges < edges.length; this.namedEdges++) {
      const { from, to, link } = edges[this.namedEdges];
      const earlier = this.parallels.get(`${from} ${to}`) ?? 0;
      this.parallels.set(`${from} ${to}`, earlier + 1);
      if (link.id === undefined) this.linkIds.add(`L_${from}_${to}_${earlier && earlier + 1}`);
    }
    return this.linkIds.has(id);
  }

  private vertex(id: string): Vertex {
    let vertex = this.chart.vertices.get(id);
    if (!vertex) {
      vertex = { id };
      this.chart.vertices.set(id, vertex);
      this.count(0);
    }
    return vertex;
  }

  /** Counts some more values, and refuses a flowchart that has grown past a limit. */
  private count(values: number): void {
    const { vertices, edges, comments } = this.chart;
    this.values += values;
    refuseManyValues(this.values);
    const limit = comments.length > LIMITS.items ? LIMITS.storedItems : LIMITS.items;
    refuseManyItems(vertices.size + edges.length + this.otherItems, limit);
  }

  /** `subgraph id [Title]`, `subgraph Some title` or `subgraph "Some title"` */
  private openSubgraph(at: number): void {
    const { scanner } = this;
    if (this.open.length >= LIMITS.nesting) {
      throw scanner.error(`subgraphs are nested deeper than the limit of ${LIMITS.nesting} levels`, at);
    }
    scanner.take(BLANKS);
    const name = readQuoted(scanner) ?? { raw: scanner.take(SUBGRAPH_NAME)?.trim() ?? "", markdown: false };
    scanner.take(BLANKS);
    const title = scanner.takeText("[") ? readText(scanner, ["]"]) : name;
    this.otherItems++;
    this.count(0);
    this.open.push({ id: name.raw, title, at, mentioned: [] });
  }

  private closeSubgraph(at: number): void {
    const { parents, subgraphs } = this.chart;
    const subgraph = this.open.pop();
    if (!subgraph) throw this.scanner.error('"end" has no subgraph to close; as a node, write End', at);
    for (const id of subgraph.mentioned)
      if (id !== subgraph.id && !parents.has(id)) parents.set(id, subgraph);
    subgraphs.set(subgraph.id, subgraph);
    this.open.at(-1)?.mentioned.push(subgraph.id);
  }

  private styling(keyword: string): void {
    const { scanner } = this;
    scanner.take(BLANKS);
    const target = scanner.take(WORD);
    if (target === undefined) throw scanner.expected(`what the ${keyword} applies to`);
    // Mermaid draws a node that is only ever styled.
    if (keyword === "style" && !this.isLink(target)) this.vertex(target);
    const start = scanner.at;
    scanner.take(STYLES);
    while (scanner.take(MORE_STYLES) !== undefined);
    const given = withoutLastingInk(scanner.text.slice(start, scanner.at).trim().replace(/;\s*/g, ","));
    const { classDefs, classes, styles, linkStyles } = this.chart;
    const all = keyword === "classDef" ? classDefs : keyword === "style" ? styles : linkStyles;
    const names = target.split(",", LIMITS.values + 1);
    const classNames = keyword === "class" ? given.split(",", LIMITS.values + 1) : [given];
    this.count(names.length * classNames.length);
    for (const name of names) {
      if (keyword === "class") for (const each of classNames) addTo(classes, name, each.trim());
      else all.set(name, all.has(name) ? `${all.get(name)},${given}` : given);
    }
    this.chart.ignored.add(keyword);
  }

  /** `click id "address" "tooltip" _blank`, with `href`, or with a callback in place of the address. */
  private click(): void {
    const { scanner } = this;
    scanner.take(BLANKS);
    const id = scanner.take(WORD);
    if (id === undefined) throw scanner.expected("the node to click");
    const texts: string[] = [];
    for (scanner.take(BLANKS); !scanner.sees(STATEMENT_END); scanner.take(BLANKS)) {
      this.count(1);
      if (scanner.takeText('"')) texts.push(scanner.takeUntil('"', '"'));
      else if (scanner.take(CLICK_WORD) === undefined) {
        scanner.take(scanner.sees(CALLBACK) ? CALLBACK : WORD);
        this.chart.ignored.add("click callbacks");
      }
    }
    this.count(1);
    this.clicks.push([id, texts]);
  }
}
