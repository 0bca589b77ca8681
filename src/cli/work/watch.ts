import { statSync } from "node:fs";
import { resolve } from "node:path";
import { print } from "../terminal/report.js";
import { type PageObserver, type Pictures, pagesAt, refreshPage, refreshPages } from "./pages.js";

const SHORTEST_PAUSE_MS = 200;
/** In a large tree the pause grows, so that looking for changes takes a small share of the time. */
const PAUSE_PER_LOOK = 10;

/**
 * Redraws pages whenever they or their sources change, until the process is stopped. It polls, because `fs.watch` loses
 * a file that an editor replaces, cannot wait for a missing one, and is silent on many mounted drives.
 */
export async function watchPages(paths: readonly string[]): Promise<never> {
  const seen = new SeenFiles();
  const pictures: Pictures = new Map();
  await refreshPages(paths, false, pictures, seen);
  print("Watching for changes. Press Ctrl+C to stop.");
  for (;;) {
    const changed = await settledChanges(paths, seen);
    // A page may have failed because of another, such as one that asked for the same picture.
    const due = new Set([...changed, ...seen.failedPages]);
    for (const page of due) forget(page, seen, pictures);
    const listed = new Set(listPages(paths));
    for (const page of due) if (listed.has(page)) await refreshPage(page, false, pictures, seen);
  }
}

/** For each page, the version of every file that its last drawing depended on. */
class SeenFiles implements PageObserver {
  readonly versions = new Map<string, Map<string, string>>();
  readonly failedPages = new Set<string>();

  willRead(page: string, path: string): void {
    const files = this.versions.get(page) ?? new Map<string, string>();
    this.versions.set(page, files);
    // The first version counts, so that a save between two markers' readings is noticed.
    if (!files.has(resolve(path))) files.set(resolve(path), versionOf(path));
  }

  wrote(page: string): void {
    this.versions.get(page)?.set(resolve(page), versionOf(page));
  }

  failed(page: string): void {
    this.failedPages.add(page);
  }
}

function forget(page: string, seen: SeenFiles, pictures: Pictures): void {
  seen.versions.delete(page);
  seen.failedPages.delete(page);
  for (const [path, { place }] of pictures) if (place.replace(/:\d+$/, "") === page) pictures.delete(path);
}

/** Waits for pages to redraw. Two looks must agree, so that a file is seldom read in the middle of a save. */
async function settledChanges(paths: readonly string[], seen: SeenFiles): Promise<string[]> {
  let earlier = "";
  for (;;) {
    const start = performance.now();
    const changes = changesIn(paths, seen);
    const latest = JSON.stringify([...changes]);
    if (changes.size > 0 && latest === earlier) return [...changes.keys()];
    earlier = latest;
    const pause = Math.max(SHORTEST_PAUSE_MS, (performance.now() - start) * PAUSE_PER_LOOK);
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

/** The pages that are new, gone or out of date, each with the present versions of its changed files. */
function changesIn(paths: readonly string[], { versions }: SeenFiles): Map<string, string[]> {
  const changes = new Map<string, string[]>();
  for (const page of listPages(paths)) if (!versions.has(page)) changes.set(page, [versionOf(page)]);
  for (const [page, files] of versions) {
    const changed = [...files].flatMap(([path, version]) => {
      const present = versionOf(path);
      return present === version ? [] : present;
    });
    if (changed.length > 0) changes.set(page, changed);
  }
  return changes;
}

function listPages(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    try {
      return pagesAt(path);
    } catch {
      // A folder can vanish while it is listed, as in a switch of branches. The next look finds its pages again.
      return [];
    }
  });
}

/** A text that changes whenever a file is written, replaced, removed or made readable. */
function versionOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "missing";
  }
}
