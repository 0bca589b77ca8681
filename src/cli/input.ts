import { extname } from "node:path";
import { fromArrows } from "../formats/arrows/read.js";
import { readText } from "../formats/text.js";
import type { Artefact } from "../model/types.js";
import { displayName, readBytes } from "./files.js";
import type { DetailFlags, ReadFlags } from "./flags.js";
import { at, warningsFor } from "./report.js";

type Format = "arrows" | "mermaid" | "markdown";

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  ".mmd": "mermaid",
  ".mermaid": "mermaid",
  ".md": "markdown",
  ".markdown": "markdown",
  ".json": "arrows",
  ".arrows": "arrows",
};

/** Reads an artefact from a file in any format. The Mermaid and Markdown readers load only when they are needed. */
export function load(
  path: string,
  { captionAs, namespace }: ReadFlags,
  details: DetailFlags = {},
): Promise<Artefact> {
  const name = displayName(path);
  return at(name, async () => {
    const options = { ...details, namespace, ...warningsFor(name) };
    const text = readText(await readBytes(path), options);
    if (text.trim() === "") throw new Error("is empty; expected Arrows JSON or a Mermaid flowchart");
    const format = BY_EXTENSION[extname(path).toLowerCase()] ?? sniff(text);
    if (format === "arrows") return fromArrows(text, { ...options, captionAs }).unwrap();
    const { fromMermaid } = await import("../formats/mermaid/read.js");
    const flowchart =
      format === "markdown" ? (await import("../markdown/flowchart.js")).onlyFlowchart(text) : text;
    return fromMermaid(flowchart, options).unwrap();
  });
}

function sniff(text: string): Format {
  if (/^\s*(?:[{[]|https?:)/.test(text) && !/^\s*\[!?[^\]]*\][(:]/.test(text)) return "arrows";
  return /^[ \t>]*(?:```|~~~)/m.test(text) ? "markdown" : "mermaid";
}
