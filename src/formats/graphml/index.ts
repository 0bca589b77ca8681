/**
 * Reading and writing GraphML.
 *
 * @module artefact-graph/graphml
 */

export type { GraphmlOptions } from "./read.js";
export { fromGraphml } from "./read.js";
export { toGraphml } from "./write.js";
