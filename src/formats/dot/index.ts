export { type DotOptions, fromDot } from "./read.js";
export { toDot } from "./write.js";
