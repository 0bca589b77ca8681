import { ParseError } from "../model/results/errors.js";
import { blocksOf } from "./blocks.js";

/** The one flowchart in a Markdown text, after blank lines that keep the line numbers of errors true. */
export function onlyFlowchart(markdown: string): string {
  const diagrams = blocksOf(markdown).code.filter(({ isMermaid }) => isMermaid);
  const flowcharts = diagrams.filter(({ content }) => /^[ \t]*(?:graph|flowchart)\b(?!:)/m.test(content));
  if (flowcharts.length > 1) {
    const problem = `this is the second of ${flowcharts.length} flowcharts; put the one to read in a file of its own`;
    throw new ParseError("markdown", problem, flowcharts[1].start + 1, 1);
  }
  // Another kind of diagram is passed on, for the Mermaid reader to name.
  const block = flowcharts[0] ?? diagrams[0];
  if (!block)
    throw new ParseError("markdown", "expected a ```mermaid block with a flowchart, found none", 1, 1);
  return "\n".repeat(block.start + 1) + block.content;
}
