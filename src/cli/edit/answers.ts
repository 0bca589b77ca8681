import { basename } from "node:path";
import editorPage from "virtual:editor-page";
import type { EditorData, SyncReply, SyncRequest } from "../../html/editor-protocol.js";
import { fillPage } from "../../html/fill-page.js";
import { requireArtefact } from "../../model/checks/validate.js";
import type { Position } from "../../model/types.js";
import { nameOfFile } from "../files/files.js";
import { failureInWords } from "../terminal/report.js";
import { type DrawingFile, Overtaken } from "./drawing-file.js";
import { LastCommit } from "./last-commit.js";
import { widened } from "./widen.js";

/** What the server says to the page. It must be asked one thing at a time. */
export class Answers {
  private readonly commit: LastCommit;

  constructor(private readonly file: DrawingFile) {
    this.commit = new LastCommit(file);
  }

  /** A page that opens while the file is broken gets the last good version, and hears of the problem next. */
  async page(): Promise<string> {
    const { file, commit } = this;
    await this.problemReading();
    commit.refresh();
    const { title, style } = file.latest.artefact;
    const data: EditorData = { fileName: basename(file.path), file: file.latest, commit: commit.known };
    const theme = style === "sand_talk" || style === "arrows_default" ? style : "system";
    return fillPage(editorPage, { theme, title: title || nameOfFile(file.path), data });
  }

  /** Saves a patch only if the page has seen the file as it now is. Otherwise the page gets that version to merge with. */
  async sync(request: SyncRequest): Promise<SyncReply> {
    const { file, commit } = this;
    const problem = await this.problemReading();
    if (problem) return { problem };
    const isCurrent = request.version === file.latest.version;
    if (!isCurrent || !request.patch) {
      commit.refresh();
      return {
        file: isCurrent ? undefined : file.latest,
        commit: request.commit === commit.known.id ? undefined : commit.known,
      };
    }
    try {
      file.save(request.patch);
      return { saved: file.latest.version };
    } catch (error) {
      if (error instanceof Overtaken) return this.sync(request);
      return { problem: `${basename(file.path)} cannot be saved: ${failureInWords(error)}` };
    }
  }

  private async problemReading(): Promise<string | undefined> {
    try {
      await this.file.refresh();
      return undefined;
    } catch (error) {
      const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
      return `${basename(this.file.path)} ${isMissing ? "is missing" : `cannot be read (${failureInWords(error)})`}`;
    }
  }
}

/** New positions for all of an artefact's nodes, in their order. */
export async function positionsFor(given: unknown): Promise<Position[]> {
  const artefact = requireArtefact(given);
  const nodes = artefact.graph.nodes.map((node) => ({ ...node, position: null }));
  const { layOut } = await import("../../formats/svg/lay-out.js");
  const placed = await layOut({ ...artefact, graph: { ...artefact.graph, nodes } });
  return widened(placed.graph.nodes.map(({ position }) => position as Position));
}
