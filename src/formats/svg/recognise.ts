/** How every picture starts. An editor that saves one changes this. */
export const SVG_START = '<svg xmlns="http://www.w3.org/2000/svg" class="artefact-graph" role="img"';

/** Whether a text is a picture that this library drew, and that no editor has saved since. */
export function isWrittenSvg(text: string): boolean {
  return text.startsWith(SVG_START);
}
