/**
 * Reading and writing Graphviz's DOT.
 *
 * @module artefact-graph/dot
 */

export { type DotOptions, fromDot } from "./read.js";
export { toDot } from "./write.js";
