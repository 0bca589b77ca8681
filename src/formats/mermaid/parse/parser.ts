import { addTo } from "../../../model/collections.js";
import { LIMITS } from "../../../model/limits.js";
import { count } from "../../../model/results/messages.js";
import { refuseManyItems, refuseManyValues } from "../../counts.js";
import { withoutMaterialTextColour } from "../look.js";
import type { Flowchart, Subgraph, Vertex } from "./flowchart.js";
import { readPreamble } from "./preamble.js";
import type { Scanner } from "./scanner.js";
import { BLANKS, readId, readLink, readQuoted, readShape, readShapeData, readText } from "./tokens.js";

const SEPARATORS = /[\s;]*/y;
const REST_OF_LINE = /[^\n]*/y;
const STATEMENT_END = /[;\n]|%%[^\n]*|$/y;
const KEYWORD =
  /(?:subgraph|end)(?![\p{L}\p{N}_])|(?:style|classDef|class|linkStyle|click)(?=[^\S\n])|accTitle\s*:|accDescr\s*[:{]|direction[^\S\n]+(?:TB|TD|BT|RL|LR)\b/uy;
const WORD = /[^\s;"]+/y;
const STYLES = /[^;\n]*/y;
/** Some people write styles as CSS, with semicolons. A second statement on the line never looks like this. */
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
  /** The subgraphs that are open, the innermost last. */
  private readonly open: Subgraph[] = [];
  private readonly linkIds = new Set<string>();
  private readonly clicks: [id: string, texts: string[]][] = [];
  private readonly parallels = new Map<string, number>();
  /** How many of the edges have had their default ids added to `linkIds`. */
  private namedEdges = 0;
  /** How many edges came from `&`, with which a short text can make very many. */
  private expandedLinks = 0;
  /** Subgraphs, and the second relationship of each link that goes both ways. */
  private otherItems = 0;
  /** Mentions of nodes, and the texts and styles that are given to them. */
  private values = 0;

  constructor(source: string) {
    const preamble = readPreamble(source);
    this.scanner = preamble.scanner;
    const contents = { vertices: new Map(), edges: [], subgraphs: new Map(), parents: new Map() };
    const styling = { classDefs: new Map(), classes: new Map(), styles: new Map(), linkStyles: new Map() };
    this.chart = { ...preamble, ...contents, ...styling, ignored: new Set() };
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
    // These two statements close themselves, so another may follow on the same line.
    if (keyword === "end") this.closeSubgraph(start);
    else if (keyword?.endsWith("{"))
      chart.description = scanner.takeUntil("}", "{").trim().replace(/\n\s+/g, "\n");
    else {
      this.lineStatement(keyword, start);
      scanner.take(BLANKS);
      if (scanner.take(STATEMENT_END) === undefined)
        throw scanner.expected("a link such as -->, or a new line");
    }
  }

  /** The rest of a statement that ends at a semicolon or at the end of its line. */
  private lineStatement(keyword: string | undefined, start: number): void {
    const { scanner, chart } = this;
    if (keyword === undefined) this.chain();
    else if (keyword === "subgraph") this.openSubgraph(start);
    else if (keyword === "click") this.click();
    else if (keyword.startsWith("accTitle")) chart.accessibleTitle = scanner.take(REST_OF_LINE)?.trim();
    else if (keyword.startsWith("accDescr")) chart.description = scanner.take(REST_OF_LINE)?.trim();
    else if (keyword.startsWith("direction")) this.direction(keyword.slice(-2));
    else this.styling(keyword);
  }

  /** Outside a subgraph, the statement has no effect. */
  private direction(direction: string): void {
    const subgraph = this.open.at(-1);
    if (subgraph) subgraph.direction = direction;
  }

  /** `a & b --> c --> d` */
  private chain(): void {
    const { scanner, chart } = this;
    let starts = this.nodes();
    for (let link = readLink(scanner); link; link = readLink(scanner)) {
      const at = scanner.at;
      const ends = this.nodes();
      if (link.id !== undefined) this.linkIds.add(link.id);
      if (starts.length * ends.length > 1) this.expandedLinks += starts.length * ends.length;
      if (this.expandedLinks > LIMITS.expandedLinks) {
        throw scanner.error(`& makes more than the limit of ${count(LIMITS.expandedLinks, "link")}`, at);
      }
      for (const from of starts) for (const to of ends) chart.edges.push({ from, to, link });
      if (link.kind === "two-way") this.otherItems += starts.length * ends.length;
      this.checkLimits();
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

  /** `id[text]:::class@{ … }`, in which all but the id may be missing. */
  private node(): string {
    const { scanner } = this;
    this.countValues(1);
    const start = scanner.at;
    const id = readId(scanner);
    if (id === undefined) throw scanner.expected("a node");
    if (id === "end")
      throw scanner.error('"end" closes a subgraph, so it cannot be a node; write End', start);
    const shape = readShape(scanner);
    if (scanner.takeText(":::")) this.inlineClass(id);
    const data = readShapeData(scanner);
    if (data && this.isLink(id)) return id;

    const vertex = this.vertex(id);
    this.open.at(-1)?.mentioned.push(id);
    if (shape) Object.assign(vertex, shape);
    if (data) this.applyShapeData(vertex, data, start);
    return id;
  }

  private inlineClass(id: string): void {
    const name = readId(this.scanner);
    if (name === undefined) throw this.scanner.expected("the name of a class");
    addTo(this.chart.classes, id, name);
    this.chart.ignored.add(":::");
  }

  private applyShapeData(vertex: Vertex, data: Readonly<Record<string, unknown>>, start: number): void {
    const { shape, label } = data;
    if (typeof shape === "string") vertex.shape = shape;
    if (shape !== undefined) vertex.isCircle = shape === "circle" || shape === "circ";
    if (typeof label === "string") vertex.text = { raw: label, markdown: data.labelType !== "text" };
    else if (label !== undefined) throw this.scanner.error("the label must be text; put it in quotes", start);
    if (data.icon || data.img) this.chart.ignored.add("icons and images");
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
      this.checkLimits();
    }
    return vertex;
  }

  private countValues(more: number): void {
    this.values += more;
    this.checkLimits();
  }

  private checkLimits(): void {
    const { vertices, edges, comments } = this.chart;
    refuseManyValues(this.values);
    // A lossless diagram may be as large as any other file that this library writes.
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
    this.checkLimits();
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

  /** `style id …`, `classDef name …`, `linkStyle 0,1 …` or `class a,b name` */
  private styling(keyword: string): void {
    const { scanner } = this;
    scanner.take(BLANKS);
    const target = scanner.take(WORD);
    if (target === undefined) throw scanner.expected(`what the ${keyword} applies to`);
    // Mermaid draws a node that is only ever styled.
    if (keyword === "style" && !this.isLink(target)) this.vertex(target);
    const given = this.restOfStyling();
    const targets = target.split(",", LIMITS.values + 1);
    const { classDefs, styles, linkStyles, ignored } = this.chart;
    if (keyword === "class") this.addClasses(targets, given.split(",", LIMITS.values + 1));
    else if (keyword === "classDef") this.addStyles(classDefs, targets, given);
    else this.addStyles(keyword === "style" ? styles : linkStyles, targets, given);
    ignored.add(keyword);
  }

  private restOfStyling(): string {
    const { scanner } = this;
    const start = scanner.at;
    scanner.take(STYLES);
    while (scanner.take(MORE_STYLES) !== undefined);
    return withoutMaterialTextColour(scanner.text.slice(start, scanner.at).trim().replace(/;\s*/g, ","));
  }

  private addClasses(ids: readonly string[], names: readonly string[]): void {
    this.countValues(ids.length * names.length);
    for (const id of ids) for (const name of names) addTo(this.chart.classes, id, name.trim());
  }

  private addStyles(all: Map<string, string>, targets: readonly string[], styles: string): void {
    this.countValues(targets.length);
    for (const target of targets) all.set(target, all.has(target) ? `${all.get(target)},${styles}` : styles);
  }

  /** `click id "address" "tooltip" _blank`, with `href`, or with a callback in place of the address. */
  private click(): void {
    const { scanner } = this;
    scanner.take(BLANKS);
    const id = scanner.take(WORD);
    if (id === undefined) throw scanner.expected("the node to click");
    const texts: string[] = [];
    for (scanner.take(BLANKS); !scanner.sees(STATEMENT_END); scanner.take(BLANKS)) {
      this.countValues(1);
      if (scanner.takeText('"')) texts.push(scanner.takeUntil('"', '"'));
      else if (scanner.take(CLICK_WORD) === undefined) {
        scanner.take(scanner.sees(CALLBACK) ? CALLBACK : WORD);
        this.chart.ignored.add("click callbacks");
      }
    }
    this.countValues(1);
    this.clicks.push([id, texts]);
  }
}
