/** The limits on input. Past one, a function gives a quick, clear error. */
export const LIMITS = Object.freeze({
  /** Bytes in a file, or characters in a text. */
  inputSize: 256 * 1024 * 1024,
  /** Characters in a text of the formats that cannot have `inputSize`. For CSV it is those of one table. */
  textSize: Object.freeze({
    csv: 128 * 1024 * 1024,
    cypher: 128 * 1024 * 1024,
    dot: 128 * 1024 * 1024,
    graphml: 128 * 1024 * 1024,
    "node-link": 128 * 1024 * 1024,
  }),
  /**
   * A workbook: its bytes once unpacked, the cells from A1 to the last value of each sheet, the same where it has
   * times of day, and the XML tags outside its sheets.
   */
  workbook: Object.freeze({
    bytes: 128 * 1024 * 1024,
    cells: 10_000_000,
    cellsBesideTimes: 2_000_000,
    tags: 4_000_000,
  }),
  /** Nodes and relationships together, in a graph that is read from a file. */
  items: 2_000_000,
  /** The same, in Arrows JSON or lossless Mermaid: more than this library can write in `inputSize`. */
  storedItems: 3_000_000,
  /** The same, that a Cypher script makes. */
  cypherItems: 500_000,
  /** Words, values and marks in a Cypher script. */
  cypherTokens: 10_000_000,
  /** Labels, properties and items of lists together, in a graph that is read from another tool's file. */
  values: 8_000_000,
  /** Objects and lists in JSON. */
  jsonContainers: 10_000_000,
  /** Values of any kind in JSON. */
  jsonValues: 25_000_000,
  /** Characters in one GraphML node or edge with all that is nested in it, and in what stands outside the graph. */
  graphmlElementSize: 32 * 1024 * 1024,
  /** Tags in the same. */
  graphmlElementTags: 2_000_000,
  /** Levels of JSON in metadata, a style or a value, and of subgraphs in a flowchart. */
  nesting: 64,
  /** Characters in an id, label, type or key: the most that Neo4j allows. */
  nameLength: 16_383,
  /** Links that `&` may make in one flowchart, or `{…} -> {…}` in one DOT file. */
  expandedLinks: 100_000,
  /** Attributes with a default, in GraphML or DOT. */
  defaults: 256,
  /** Rows that one clause of a Cypher script may make. */
  cypherRows: 1_000_000,
});
