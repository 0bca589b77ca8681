import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Commit } from "../../html/editor-protocol.js";
import { withoutMemory } from "../../operations/compare/import/memory.js";
import { versionInHead } from "../git/committed.js";
import { askGit } from "../git/git.js";
import type { DrawingFile } from "./drawing-file.js";

const PAUSE_MS = 1000;

/** The drawing as the last commit has it, which the page marks changes against. */
export class LastCommit {
  known: Commit = { id: "" };
  private askedAt = -Infinity;

  constructor(private readonly file: DrawingFile) {}

  /** Asks git, unless it has only just been asked. */
  refresh(): void {
    const { path, latest } = this.file;
    if (performance.now() - this.askedAt < PAUSE_MS || !existsSync(path)) return;
    const id = askGit(dirname(path), ["rev-parse", "HEAD", "--abbrev-ref", "HEAD"])?.toString() ?? "";
    this.askedAt = performance.now();
    if (id === this.known.id) return;
    const committed = id ? versionInHead(path, latest.artefact.uuid) : undefined;
    this.known = {
      id,
      branch: id.split(/\r?\n/)[1],
      artefact: committed && withoutMemory(committed.artefact),
    };
  }
}
