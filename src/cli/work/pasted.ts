import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ArrowsFile } from "../../formats/arrows/file.js";
import { graphOf, hasLastingUuid } from "../../model/artefact.js";
import { openDrawing } from "../files/in-place.js";
import { isAmong } from "../files/overwrite.js";
import type { Committed } from "../git/committed.js";
import { askGit } from "../git/git.js";

const DRAWING = /\.(?:arrows|json)$/i;

/**
 * Another drawing, in the same folder or repository, whose uuid this file's nodes carry. A node that is pasted into a
 * new drawing brings that along. It was pasted if this file has only a small part of the other's nodes.
 */
export function findOwnerOfDetails(
  path: string,
  file: ArrowsFile,
  committed: Committed | undefined,
): { path: string; isPasted: boolean } | undefined {
  const { uuid } = file.artefact;
  const isKnown = committed?.artefact.uuid === uuid && committed.file.details !== "partly carried";
  if (file.details === "written" || file.details === "none" || isKnown) return undefined;
  const own = stampedUuids(file);
  const owners = drawingsAround(path, uuid).flatMap((other) => {
    const drawing = openIfItHas(other, uuid);
    if (drawing?.artefact.uuid !== uuid || drawing.details === "partly carried") return [];
    const theirs = stampedUuids(drawing);
    const shared = [...own].filter((each) => theirs.has(each)).length;
    return { path: other, isPasted: own.size * 2 < theirs.size && shared > 0 };
  });
  return owners.find(({ isPasted }) => isPasted) ?? owners[0];
}

function drawingsAround(path: string, uuid: string): string[] {
  const folder = dirname(path);
  const top = askGit(folder, ["rev-parse", "--show-cdup"])?.toString().trim() ?? "";
  const found = askGit(folder, ["grep", "-lzF", "--untracked", "--no-full-name", uuid, "--", top || "."]);
  const names = new Set([...readdirSync(folder), ...(found?.toString().split("\0") ?? [])]);
  return [...names]
    .filter((name) => DRAWING.test(name))
    .map((name) => join(folder, name))
    .filter((other) => !isAmong(other, [path]));
}

function openIfItHas(path: string, uuid: string): ArrowsFile | undefined {
  try {
    const bytes = readFileSync(path);
    return bytes.includes(uuid) ? openDrawing(bytes, {}) : undefined;
  } catch {
    // What cannot be read as a drawing owns nothing.
    return undefined;
  }
}

function stampedUuids({ artefact }: ArrowsFile): Set<string> {
  const graph = graphOf(artefact);
  return new Set(graph.nodes.flatMap(({ uuid }, i) => (hasLastingUuid(graph, i) ? uuid : [])));
}
