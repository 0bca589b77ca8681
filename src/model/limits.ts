/** The limits on input. Past one, a function gives a quick, clear error. */
export const LIMITS = Object.freeze({
  /** Bytes in a file, or characters in a text. */
  inputSize: 256 * 1024 * 1024,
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
