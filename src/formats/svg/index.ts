/**
 * Laying graphs out, and drawing them as SVG.
 *
 * @module artefact-graph/svg
 */

export { layOut } from "./lay-out.js";
export type { LayoutOptions } from "./layout-options.js";
export type { SvgOptions } from "./page.js";
export { type RenderSvgOptions, renderSvg } from "./render.js";
export { toSvg } from "./write.js";
