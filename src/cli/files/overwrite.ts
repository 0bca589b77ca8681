import { statSync } from "node:fs";
import { nodeName } from "../../drawing/names.js";
import { fromArrows, readArrows } from "../../formats/arrows/read/read.js";
import { isNodeLink } from "../../formats/node-link/recognise.js";
import { readText } from "../../formats/text.js";
import { graphOf, hasLastingUuid, positionsByUuid } from "../../model/artefact.js";
import { count, firstFew, quote } from "../../model/results/messages.js";
import { attempt } from "../../model/results/result.js";
import { indexedNodesWhere, pairNamesakes } from "../../operations/compare/import/namesakes.js";
import { isEarlierOutput } from "../formats.js";
import { shellWords } from "../terminal/report.js";
import { readBytes } from "./files.js";

/** A write that is about to replace a file. */
export interface Replacement {
  readonly path: string;
  /** The name of the format that is to be written. */
  readonly format: string;
  readonly text: string;
  /** The files that the graph came from, and whether only a part of it is written. */
  readonly sources: readonly string[];
  readonly isPart: boolean;
}

/** A write that was refused, since it would destroy what is not earlier output. */
export class Refusal extends Error {}

/** The advice at the end of every refusal. */
export const FORCE = "Give -o another name, or add --force to replace it.";

const ALL_LOST = "is not earlier output of this command, and all of it would be lost.";

/** Throws a `Refusal` unless the file is new or empty, is earlier output, or is the drawing that this is a whole new version of. */
export async function refuseToDestroy(write: Replacement): Promise<void> {
  const stats = statSync(write.path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return;
  const bytes = await readBytes(write.path).catch(() => undefined);
  const old = attempt(() => readText(bytes).replaceAll("\r\n", "\n"));
  const loss = old.ok ? await lossIn(old.value, write) : ALL_LOST;
  if (loss !== undefined) throw new Refusal(`${loss} ${FORCE}`);
}

/** Whether a file is one of some others, under whatever name or link. */
export function isAmong(path: string, others: readonly string[]): boolean {
  const identity = (file: string) => {
    const stats = file === "-" ? undefined : statSync(file, { throwIfNoEntry: false, bigint: true });
    return stats && `${stats.dev} ${stats.ino}`;
  };
  const own = identity(path);
  return own !== undefined && others.some((other) => identity(other) === own);
}

/** What the write would lose of the file's text, as the end of a sentence. Undefined if nothing of value is lost. */
async function lossIn(old: string, write: Replacement): Promise<string | undefined> {
  if (old.trim() === "" || old === write.text) return undefined;
  const isSource = isAmong(write.path, write.sources);
  if (isSource && write.isPart)
    return "is the graph that is being cut down, and the rest of it would be lost.";
  const isDrawing = /^\s*\{/.test(old) && !isNodeLink(old) && (isSource || fromArrows(old).ok);
  if (isDrawing) return lossInDrawing(old, write, isSource);
  if (await isEarlierOutput(old)) return isSource ? lossInRewrittenOutput(old, write) : undefined;
  return lossInHandWrittenFile(write.path, isSource);
}

async function lossInDrawing(
  old: string,
  write: Replacement,
  isSource: boolean,
): Promise<string | undefined> {
  if (write.format !== "arrows" && write.format !== "drawing")
    return `holds an Arrows drawing, which would be lost to ${write.format} output.`;
  if (isSource || (await isEarlierOutput(old))) return lostUuids(old, write, isSource);
  return 'holds a drawing that is not earlier output of this command, and it would be lost. "artefact combine" and "artefact merge" join drawings.';
}

/** Earlier output that is also the source may be the graph's only copy. */
function lossInRewrittenOutput(old: string, write: Replacement): string | undefined {
  const keepsAll = write.format === "mermaid" && (!isLossless(old) || isLossless(write.text));
  return keepsAll ? undefined : "is the source, and what this output cannot hold would be lost.";
}

function lossInHandWrittenFile(path: string, isSource: boolean): string {
  if (/\.(?:md|mdx|markdown)$/i.test(path))
    return 'holds more than a generated diagram, and its text would be lost. "artefact docs" keeps a diagram current inside a page.';
  return isSource
    ? "is the source, and its comments, shapes, subgraphs and layout would be lost. An Arrows file (-o name.json) holds lasting uuids."
    : ALL_LOST;
}

/** A database, and other drawings, know a node by its uuid. Earlier output in the data form is only made again. */
function lostUuids(old: string, write: Replacement, isSource: boolean): string | undefined {
  const [before, after] = [old, write.text].map((text) => attempt(() => readArrows(text, {})));
  if (!before.ok || !after.ok || !(isSource || before.value.form.kind === "drawing")) return undefined;
  const [was, now] = [graphOf(before.value.artefact), graphOf(after.value.artefact)];
  const { pairs } = pairNamesakes(
    indexedNodesWhere(
      was.nodes,
      (at) => hasLastingUuid(was, at) && !positionsByUuid(now).has(was.nodes[at].uuid),
    ),
    indexedNodesWhere(now.nodes, (at) => !positionsByUuid(was).has(now.nodes[at].uuid)),
    undefined,
  );
  if (pairs.size === 0) return undefined;
  const names = firstFew(
    [...pairs.keys()].slice(0, 5).map((at) => quote(nodeName(was.nodes[at]))),
    ", ",
    pairs.size,
  );
  const others = write.sources.filter((source) => !isAmong(source, [write.path]));
  const command = shellWords([
    "artefact",
    "import",
    ...(others.length > 0 ? others : ["FILE"]),
    "--into",
    write.path,
  ]);
  return `would get new uuids for ${count(pairs.size, "node")} that it keeps (${names}), so a database would take them for other nodes. To bring a source into a drawing, run "${command}".`;
}

function isLossless(flowchart: string): boolean {
  return /^ *%% artefact: /m.test(flowchart);
}
