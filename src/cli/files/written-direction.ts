import type { FlowDirection } from "../../drawing/flowchart-look.js";
import { writtenDirection } from "../../drawing/flowchart-look.js";
import { formatOfFile } from "../formats.js";

/** The flowcharts and DOT files that have been read, by path. Their text is kept, since a pipe can be read only once. */
const texts = new Map<string, string>();

/** Remembers a file for `directionOfFiles`, if its format can state a direction. */
export function noteDiagram(path: string, text: string, format: string): void {
  if (["mermaid", "markdown", "dot"].includes(format)) texts.set(path, text);
}

/**
 * The direction of the first of these files that has one. It is read apart from the graph, since keeping the whole look
 * would add it to the drawing's styles.
 */
export async function directionOfFiles(paths: readonly string[]): Promise<FlowDirection | undefined> {
  for (const path of paths) {
    const text = texts.get(path);
    if (text === undefined) continue;
    const direction = await formatOfFile(path, text)
      .read(text, { keepLook: true, keepDotLook: true })
      // A few flowcharts can be read only without their look.
      .then(writtenDirection, () => undefined);
    if (direction) return direction;
  }
  return undefined;
}
