export { type SvgOptions, toSvg } from "./write.js";
