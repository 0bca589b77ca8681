import { extname } from "node:path";
import { isWrittenDrawing } from "../formats/arrows/form.js";
import type { ArrowsOptions } from "../formats/arrows/read/read.js";
import { fromArrows } from "../formats/arrows/read/read.js";
import type { FromMermaidOptions } from "../formats/mermaid/read/read.js";
import { toMermaid } from "../formats/mermaid/write/write.js";
import { isWrittenSvg } from "../formats/svg/recognise.js";
import { unfenced } from "../markdown/fence.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { Artefact } from "../model/types.js";
import { isWrittenReport } from "./diff-words.js";
import type { DiagramFlags } from "./flags.js";

type Reader = (text: string, options: ArrowsOptions & FromMermaidOptions) => Promise<Artefact>;
type Writer = (artefact: Artefact, options: DiagramFlags & WarningOptions) => Promise<string>;

interface Format {
  /** As `--to` takes it. */
  readonly name: string;
  /** What a message calls a file of this format. */
  readonly noun: string;
  readonly extensions: readonly string[];
  /** Whether text with no telling extension is in this format. The first row that says so wins. */
  readonly recognise?: (text: string) => boolean;
  readonly read?: Reader;
  readonly write?: Writer;
  /** Whether a file holds just what this format's writer makes, so that replacing it loses no one's work. */
  readonly wrote?: (text: string) => boolean | Promise<boolean>;
}

export type WrittenFormat = Format & { readonly write: Writer };

const arrowsWriters = () => import("../formats/arrows/write/write.js");
const cypherWriters = () => import("../formats/cypher/statement.js");

const readMermaid: Reader = async (text, { captionAs: _caption, inferTypes: _infer, ...options }) =>
  (await import("../formats/mermaid/read/read.js")).fromMermaid(text, options).unwrap();

/** Every format of the command. Its choices, help and messages come from here, and a row's code loads on first use. */
const FORMATS: readonly Format[] = [
  {
    name: "arrows",
    noun: "Arrows JSON",
    extensions: [".json", ".arrows"],
    recognise: (text) => /^\s*(?:[{[]|https?:)/.test(text) && !/^\s*\[!?[^\]]*\][(:]/.test(text),
    read: async (text, { keepLook: _, ...options }) => fromArrows(text, options).unwrap(),
    write: async (artefact) => (await arrowsWriters()).toArrows(artefact),
    wrote: isWrittenDrawing,
  },
  {
    name: "drawing",
    noun: "an Arrows drawing",
    extensions: [],
    write: async (artefact) => (await arrowsWriters()).toArrows(artefact, { form: "drawing" }),
  },
  {
    name: "arrows-link",
    noun: "a link to arrows.app",
    extensions: [],
    write: async (artefact, { onWarning }) => (await arrowsWriters()).toArrowsLink(artefact, { onWarning }),
    wrote: (text) => /^https:\/\/arrows\.app\/#\/import\/json=\S*\n?$/.test(text),
  },
  {
    name: "markdown",
    noun: "Markdown with a flowchart",
    extensions: [".md", ".markdown"],
    recognise: (text) => /^[ \t>]*(?:```|~~~)/m.test(text),
    read: async (text, options) =>
      readMermaid((await import("../markdown/flowchart.js")).onlyFlowchart(text), options),
  },
  {
    name: "mermaid",
    noun: "a Mermaid flowchart",
    extensions: [".mmd", ".mermaid", ".md"],
    recognise: () => true,
    read: readMermaid,
    write: async (artefact, options) => toMermaid(artefact, options),
    wrote: async (text) =>
      (await import("../formats/mermaid/write/recognise.js")).isWrittenFlowchart(unfenced(text)),
  },
  {
    name: "cypher",
    noun: "Cypher",
    extensions: [".cypher", ".cql", ".cyp"],
    write: async (artefact, { onWarning }) => (await cypherWriters()).toCypherMerge(artefact, { onWarning }),
    wrote: async (text) => (await import("../formats/cypher/recognise.js")).isWrittenStatement(text),
  },
  {
    name: "cypher-create",
    noun: "Cypher",
    extensions: [],
    write: async (artefact, { onWarning }) => (await cypherWriters()).toCypherCreate(artefact, { onWarning }),
  },
  {
    name: "svg",
    noun: "an SVG picture",
    extensions: [".svg"],
    write: async (artefact, { properties }) =>
      (await import("../formats/svg/write.js")).toSvg(artefact, { properties }),
    wrote: isWrittenSvg,
  },
  {
    name: "html",
    noun: "the viewer's page",
    extensions: [".html", ".htm"],
    write: async (artefact) => (await import("../html/index.js")).toHtml(artefact),
    wrote: (text) =>
      text.startsWith("<!doctype html>") && text.includes('<script id="artefact" type="application/json">'),
  },
];

const READ = FORMATS.filter((format): format is Format & { read: Reader } => format.read !== undefined);
const WRITTEN = FORMATS.filter((format): format is WrittenFormat => format.write !== undefined);

export const READABLE = READ.map(({ noun }) => noun)
  .join(", ")
  .replace(/,(?=[^,]*$)/, " or");
export const WRITTEN_NAMES = WRITTEN.map(({ name }) => name);
export const WRITTEN_EXTENSIONS = WRITTEN.flatMap(({ extensions }) => extensions).join(" ");

/** The format that a file's extension says it has, or else its content. */
export function formatOfFile(path: string, text: string): Format & { read: Reader } {
  return byExtension(READ, path) ?? (READ.find(({ recognise }) => recognise?.(text)) as (typeof READ)[0]);
}

/** The format with this name, or else the one that a file's extension asks for. */
export function writerFor(name: string | undefined, path: string): WrittenFormat | undefined {
  return name === undefined ? byExtension(WRITTEN, path) : WRITTEN.find((format) => format.name === name);
}

export async function isEarlierOutput(text: string): Promise<boolean> {
  for (const { wrote } of FORMATS) if (await wrote?.(text)) return true;
  return isWrittenReport(text);
}

function byExtension<F extends Format>(formats: readonly F[], path: string): F | undefined {
  return formats.find(({ extensions }) => extensions.includes(extname(path).toLowerCase()));
}
