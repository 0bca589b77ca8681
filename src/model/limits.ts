/** The limits on input. Input that is past one gives an error that names it. */
export const LIMITS = Object.freeze({
  /** The most bytes in a file, or characters in a text. */
  inputSize: 256 * 1024 * 1024,
  /** The most characters in the formats whose limit is lower than `inputSize`. For CSV, it applies to each table. */
  textSize: Object.freeze({
    csv: 128 * 1024 * 1024,
    cypher: 128 * 1024 * 1024,
    dot: 128 * 1024 * 1024,
    graphml: 128 * 1024 * 1024,
    "node-link": 128 * 1024 * 1024,
  }),
  /** The limits on an Excel workbook. */
  workbook: Object.freeze({
    /** The most bytes, once it is unpacked. */
    bytes: 128 * 1024 * 1024,
    /** The most cells, counting from A1 to the last value of each sheet. */
    cells: 10_000_000,
    /** The most cells in a workbook that has times of day. */
    cellsBesideTimes: 2_000_000,
    /** The most XML tags outside its sheets. */
    tags: 4_000_000,
  }),
  /** The most nodes and relationships together, in a graph that is read from a file. */
  items: 2_000_000,
  /**
   * The most nodes and relationships in a drawing or in lossless Mermaid. No more can be written within `inputSize`.
   */
  storedItems: 3_000_000,
  /** The most nodes and relationships that a Cypher script may make. */
  cypherItems: 500_000,
  /** The most words, values and punctuation marks in a Cypher script. */
  cypherTokens: 10_000_000,
  /** The most labels, properties and list items together, in a graph that is read from another tool's file. */
  values: 8_000_000,
  /** The most objects and lists in JSON. */
  jsonContainers: 10_000_000,
  /** The most values of any kind in JSON. */
  jsonValues: 25_000_000,
  /** The most characters in one GraphML node or edge with all that it contains, or outside the graph. */
  graphmlElementSize: 32 * 1024 * 1024,
  /** The most tags in one GraphML node or edge with all that it contains, or outside the graph. */
  graphmlElementTags: 2_000_000,
  /** The most levels of JSON in metadata, a style or a value, and of subgraphs in a flowchart. */
  nesting: 64,
  /** The most characters in an id, label, type or key, which is the most that Neo4j allows. */
  nameLength: 16_383,
  /** The most links that `&` may make in one flowchart, or `{…} -> {…}` in one DOT file. */
  expandedLinks: 100_000,
  /** The most attributes that have a default, in GraphML or DOT. */
  defaults: 256,
  /** The most rows that one clause of a Cypher script may make. */
  cypherRows: 1_000_000,
});
