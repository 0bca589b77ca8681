export type { GraphmlOptions } from "./read.js";
export { fromGraphml } from "./read.js";
export { toGraphml } from "./write.js";
