import { extname } from "node:path";
import { isWrittenDrawing } from "../formats/arrows/form.js";
import type { ArrowsOptions } from "../formats/arrows/read/read.js";
import { fromArrows } from "../formats/arrows/read/read.js";
import type { CsvOptions } from "../formats/csv/read.js";
import type { CsvTables } from "../formats/csv/write.js";
import { isEarlierGraphml } from "../formats/graphml/recognise.js";
import type { FromMermaidOptions } from "../formats/mermaid/read/read.js";
import { toMermaid } from "../formats/mermaid/write/write.js";
import { isNodeLink } from "../formats/node-link/recognise.js";
import { isCypher, isDot, isGraphml, isTable } from "../formats/sniff.js";
import { isWrittenSvg } from "../formats/svg/recognise.js";
import { unfenced } from "../markdown/fence.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { Artefact } from "../model/types.js";
import { titleFor } from "./files/files.js";
import { type DiagramFlags, svgOptionsOf } from "./flags.js";
import { isWrittenReport } from "./terminal/diff-words.js";

/** The options of every reader. `keepDotLook` is separate from `keepLook`, since `--tidy` keeps only the look of a flowchart. */
export type ReadOptions = ArrowsOptions &
  FromMermaidOptions &
  CsvOptions & { readonly keepDotLook?: boolean };
type Reader = (text: string, options: ReadOptions) => Promise<Artefact>;
type Writer = (
  artefact: Artefact,
  options: DiagramFlags & WarningOptions,
  sources?: readonly string[],
) => Promise<string | Uint8Array | CsvTables>;

interface Format {
  /** As `--to` takes it. */
  readonly name: string;
  /** What a message calls a file of this format. */
  readonly noun: string;
  readonly extensions: readonly string[];
  /** Extensions of files that it reads, but that what it writes would not fit. */
  readonly alsoReads?: readonly string[];
  /** Extensions that choose another format, but that suit what this one writes too. */
  readonly alsoFits?: readonly string[];
  /** Whether text with no telling extension is in this format. The first row that says so wins. */
  readonly recognise?: (text: string) => boolean;
  /** An extension that belongs to another format, unless `recognise` says that the content is in this one. */
  readonly sharesExtension?: string;
  readonly read?: Reader;
  readonly write?: Writer;
  /** Whether people look at its nodes where they lie, so that a graph is laid out first. */
  readonly needsPositions?: boolean;
  /** Whether a file holds just what this format's writer makes, so that replacing it loses no one's work. */
  readonly isOwnOutput?: (text: string) => boolean | Promise<boolean>;
}

/** A format that has a writer. */
export type WrittenFormat = Format & { readonly write: Writer };

const arrowsWriters = () => import("../formats/arrows/write/write.js");
const cypherWriters = () => import("../formats/cypher/statement.js");

const nodeLinkWriters = () => import("../formats/node-link/write.js");
const csv = () => import("../formats/csv/index.js");
const dot = () => import("../formats/dot/index.js");
const graphml = () => import("../formats/graphml/index.js");

const CYPHER_EXTENSIONS = [".cypher", ".cql", ".cyp"];

const TABLE_OPTIONS = ["columns", "header", "delimiter", "tables", "skipBadRows"] as const;
const OWN_OPTIONS = ["captionAs", "inferTypes", "keepLook", "keepDotLook", ...TABLE_OPTIONS] as const;

/** The options that every reader has, and of the rest only those that are named. */
function optionsWith(options: ReadOptions, ...own: (typeof OWN_OPTIONS)[number][]): ReadOptions {
  const others: readonly string[] = OWN_OPTIONS.filter((key) => !own.includes(key));
  return Object.fromEntries(Object.entries(options).filter(([key]) => !others.includes(key)));
}

const readMermaid: Reader = async (text, options) =>
  (await import("../formats/mermaid/read/read.js"))
    .fromMermaid(text, optionsWith(options, "keepLook"))
    .unwrap();
const readNodeLink: Reader = async (text, options) =>
  (await import("../formats/node-link/read.js"))
    .fromNodeLink(text, optionsWith(options, "inferTypes"))
    .unwrap();

/** The options that the readers of tables take. */
export function tableOptions(options: ReadOptions): CsvOptions {
  return optionsWith(options, "inferTypes", ...TABLE_OPTIONS);
}

/** Every format of the command. Its choices, help and messages come from here, and a row's code loads on first use. */
const FORMATS: readonly Format[] = [
  {
    name: "node-link",
    noun: "node-link JSON",
    extensions: [],
    alsoFits: [".json"],
    alsoReads: [".cyjs", ".jsonl", ".ndjson"],
    recognise: isNodeLink,
    sharesExtension: ".json",
    read: readNodeLink,
    write: async (artefact) => (await nodeLinkWriters()).toNodeLink(artefact),
    isOwnOutput: (text) =>
      text.startsWith('{"directed":true,"multigraph":true,') && isRewritten(text, "node-link"),
  },
  {
    name: "graphology",
    noun: "graphology's JSON",
    extensions: [],
    alsoFits: [".json"],
    write: async (artefact) => (await nodeLinkWriters()).toGraphology(artefact),
    isOwnOutput: (text) =>
      text.startsWith('{"options":{"type":"directed"') && isRewritten(text, "graphology"),
  },
  {
    name: "arrows",
    noun: "Arrows JSON",
    extensions: [".json", ".arrows"],
    recognise: (text) => /^\s*(?:[{[]|https?:)/.test(text) && !/^\s*\[!?[^\]]*\][(:]/.test(text),
    read: async (text, options) => fromArrows(text, optionsWith(options, "captionAs", "inferTypes")).unwrap(),
    write: async (artefact) => (await arrowsWriters()).toArrows(artefact),
    isOwnOutput: isWrittenDrawing,
  },
  {
    name: "drawing",
    noun: "an Arrows drawing",
    extensions: [],
    alsoFits: [".json", ".arrows"],
    write: async (artefact) => (await arrowsWriters()).toArrows(artefact, { form: "drawing" }),
    needsPositions: true,
  },
  {
    name: "arrows-link",
    noun: "a link to arrows.app",
    extensions: [],
    alsoFits: [".md"],
    write: async (artefact, { onWarning }) => (await arrowsWriters()).toArrowsLink(artefact, { onWarning }),
    needsPositions: true,
    isOwnOutput: (text) => /^https:\/\/arrows\.app\/#\/import\/json=\S*\n?$/.test(text),
  },
  {
    name: "graphml",
    noun: "GraphML",
    extensions: [".graphml"],
    alsoFits: [".gml"],
    recognise: isGraphml,
    read: async (text, options) =>
      (await graphml()).fromGraphml(text, optionsWith(options, "captionAs", "inferTypes")).unwrap(),
    write: async (artefact) => (await graphml()).toGraphml(artefact),
    isOwnOutput: (text) => isGraphml(text) && (isEarlierGraphml(text) || isRewritten(text, "graphml")),
  },
  {
    name: "dot",
    noun: "DOT",
    extensions: [".dot", ".gv"],
    recognise: isDot,
    read: async (text, options) =>
      (await dot())
        .fromDot(text, { ...optionsWith(options, "inferTypes"), keepLook: options.keepDotLook })
        .unwrap(),
    write: async (artefact) => (await dot()).toDot(artefact),
    isOwnOutput: (text) => isDot(text) && isRewritten(text, "dot"),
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
    recognise: (text) => !isCypher(text) && !isTable(text),
    read: readMermaid,
    write: async (artefact, { layout: _layout, theme: _theme, ...options }) => toMermaid(artefact, options),
    isOwnOutput: async (text) =>
      (await import("../formats/mermaid/write/recognise.js")).isWrittenFlowchart(unfenced(text)),
  },
  {
    name: "cypher",
    noun: "Cypher",
    extensions: CYPHER_EXTENSIONS,
    recognise: isCypher,
    read: async (text, options) =>
      (await import("../formats/cypher/read/read.js")).fromCypher(text, optionsWith(options)).unwrap(),
    write: async (artefact, { onWarning }) => (await cypherWriters()).toCypherMerge(artefact, { onWarning }),
    isOwnOutput: async (text) => (await import("../formats/cypher/recognise.js")).isWrittenStatement(text),
  },
  {
    name: "cypher-create",
    noun: "Cypher",
    extensions: [],
    alsoFits: CYPHER_EXTENSIONS,
    write: async (artefact, { onWarning }) => (await cypherWriters()).toCypherCreate(artefact, { onWarning }),
  },
  {
    name: "csv",
    noun: "CSV",
    extensions: [".csv", ".tsv"],
    recognise: isTable,
    read: async (text, options) => (await csv()).fromCsv(text, tableOptions(options)).unwrap(),
    write: async (artefact, { onWarning }) => (await csv()).toCsv(artefact, { onWarning }),
  },
  {
    name: "neo4j-csv",
    noun: "CSV for neo4j-admin",
    extensions: [],
    write: async (artefact, { onWarning }) => (await csv()).toCsv(artefact, { form: "neo4j-csv", onWarning }),
  },
  {
    // A workbook is binary, so it has no reader here: `isWorkbook` finds it, and it is read with the other tables.
    name: "xlsx",
    noun: "an Excel workbook",
    extensions: [".xlsx"],
    write: async (artefact, { onWarning }) =>
      (await import("../formats/xlsx/write.js")).toXlsx(artefact, { onWarning }),
  },
  {
    name: "svg",
    noun: "an SVG picture",
    extensions: [".svg"],
    write: async (artefact, options) =>
      (await import("../formats/svg/render.js")).renderSvg(artefact, svgOptionsOf(options)),
    isOwnOutput: isWrittenSvg,
  },
  {
    name: "html",
    noun: "the viewer's page",
    extensions: [".html", ".htm"],
    write: async (artefact, _, sources = []) =>
      (await import("../html/to-html.js")).viewerPage({ artefact, name: titleFor(sources) }),
    needsPositions: true,
    isOwnOutput: (text) =>
      text.startsWith("<!doctype html>") && text.includes('<script id="artefact" type="application/json">'),
  },
];

const READ = FORMATS.filter((format): format is Format & { read: Reader } => format.read !== undefined);
const WRITTEN = FORMATS.filter((format): format is WrittenFormat => format.write !== undefined);

/** The formats that can be read, as a phrase. */
export const READABLE = `${READ.map(({ noun }) => noun).join(", ")} or an Excel workbook`;
/** The choices of `--to`. */
export const WRITTEN_NAMES = WRITTEN.map(({ name }) => name);
/** The extensions from which `-o` can tell a format, with spaces between them. */
export const WRITTEN_EXTENSIONS = WRITTEN.flatMap(({ extensions }) => extensions).join(" ");

/** The format that a file's extension says it has, or else its content. */
export function formatOfFile(path: string, text: string): Format & { read: Reader } {
  const extension = extname(path).toLowerCase();
  const special = READ.find(
    ({ sharesExtension, alsoReads, recognise }) =>
      alsoReads?.includes(extension) || (sharesExtension === extension && recognise?.(text)),
  );
  return (
    special ??
    byExtension(READ, path) ??
    (READ.find(({ recognise }) => recognise?.(text)) as (typeof READ)[0])
  );
}

/** Whether an extension, in lower case, is enough to say how a file is read. */
export function choosesReader(extension: string): boolean {
  return READ.some(({ extensions }) => extensions.includes(extension));
}

/** Whether an extension, in lower case, is that of any format that is read or written. */
export function isExtensionOfFormat(extension: string): boolean {
  return FORMATS.some(({ extensions, alsoReads = [] }) => [...extensions, ...alsoReads].includes(extension));
}

/** Whether a file is a spreadsheet's own: a zip archive, an old .xls, or named as a workbook. */
export function isWorkbook(path: string, bytes: Uint8Array | undefined): boolean {
  const start = String.fromCharCode(...(bytes?.subarray(0, 4) ?? []));
  return start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0" || /\.xls[xm]$/i.test(path);
}

/** The format with this name, or else the one that a file's extension asks for. */
export function writerFor(name: string | undefined, path: string): WrittenFormat | undefined {
  return name === undefined ? byExtension(WRITTEN, path) : WRITTEN.find((format) => format.name === name);
}

/** What a message calls a text that was written in a format with no reader. */
export function writeOnlyFormatOf(text: string): string | undefined {
  if (!text.startsWith("<")) return undefined;
  return FORMATS.find(({ read, isOwnOutput }) => !read && isOwnOutput?.(text) === true)?.noun;
}

/** Whether a text is just as the command writes it, so that replacing it loses no one's work. */
export async function isEarlierOutput(text: string): Promise<boolean> {
  for (const { isOwnOutput } of FORMATS) if (await isOwnOutput?.(text)) return true;
  return isWrittenReport(text);
}

/** Whether reading a text and writing it in a format gives the same text, so that it holds nothing but a graph. */
async function isRewritten(text: string, name: string): Promise<boolean> {
  const artefact = await formatOfFile("", text)
    .read(text, {})
    .catch(() => undefined);
  return artefact !== undefined && text.trimEnd() === (await writerFor(name, "")?.write(artefact, {}));
}

function byExtension<F extends Format>(formats: readonly F[], path: string): F | undefined {
  return formats.find(({ extensions }) => extensions.includes(extname(path).toLowerCase()));
}
