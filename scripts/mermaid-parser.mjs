import { JSDOM } from "jsdom";

// Mermaid's parser sanitises text, for which it needs a DOM before it loads.
const { window } = new JSDOM("");
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");
mermaid.initialize({ startOnLoad: false, maxEdges: 1e6, maxTextSize: 1e9 });
await mermaid.parse("graph LR\n  a");

/** What Mermaid's own parser makes of a flowchart. Rejects if it does not accept it. */
export async function parseWithMermaid(text) {
  await mermaid.parse(text);
  return modelFromMermaid(text);
}

/** One pass of the parser. This entry expects front matter and comments to be gone already. */
export async function modelFromMermaid(text) {
  const cleaned = text.replace(/^---\n.*?\n---\n/s, "").replace(/^\s*%%.*\n?/gm, "");
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(cleaned);
  return {
    vertices: [...db.getVertices().values()],
    edges: [...db.getEdges()],
    subgraphs: db.getSubGraphs(),
  };
}
