import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isWrittenSvg } from "../../formats/svg/recognise.js";
import { decode, readText } from "../../formats/text.js";
import type { MarkedBlock } from "../../markdown/markers.js";
import { redraw } from "../../markdown/redraw.js";
import { count } from "../../model/results/messages.js";
import { encode } from "../files/encode.js";
import { isUnchanged, readBytes, writeAtomically } from "../files/files.js";
import { at, Located, print, reportFailure, say } from "../terminal/report.js";
import { drawMarker, type MarkedPicture } from "./marker.js";

/** The pictures that markers have asked for so far, by path, each with the marker that did. */
export type Pictures = Map<string, { readonly svg: string; readonly place: string }>;

/** Is told which files a page depends on, and what became of the page. */
export interface PageObserver {
  /** Called for the page itself and for each source, even one that is missing. */
  willRead(page: string, path: string): void;
  wrote(page: string): void;
  failed(page: string): void;
}

/** Redraws the marked diagrams in pages, or in folders of them. With `check`, it only reports those that are stale. */
export async function refreshPages(
  paths: readonly string[],
  check: boolean,
  pictures: Pictures = new Map(),
  observer?: PageObserver,
): Promise<void> {
  for (const path of paths) {
    let hasMarker = false;
    for (const page of pagesAt(path)) {
      const blocks = await refreshPage(page, check, pictures, observer);
      hasMarker ||= blocks !== 0;
    }
    if (!hasMarker) say("warning", `${path}: has no <!-- artefact: … --> marker`);
  }
}

/** The pages in a folder, or else the path itself. */
export function pagesAt(path: string): string[] {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? pagesIn(path) : [path];
}

function pagesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return pagesIn(path);
      return entry.isFile() && /\.(?:md|mdx|markdown)$/i.test(path) ? path : [];
    });
}

/** Gives the number of marked blocks in the page, or reports why it could not be drawn. */
export async function refreshPage(
  page: string,
  check: boolean,
  pictures: Pictures,
  observer?: PageObserver,
): Promise<number | undefined> {
  observer?.willRead(page, page);
  try {
    return await refresh(page, check, pictures, observer);
  } catch (error) {
    reportFailure(error);
    observer?.failed(page);
    return undefined;
  }
}

async function refresh(
  page: string,
  check: boolean,
  pictures: Pictures,
  observer?: PageObserver,
): Promise<number> {
  const original = await at(page, () => readBytes(page));
  const { text: before, encoding } = await at(page, () => decode(original));
  const onSource = (path: string) => observer?.willRead(page, path);
  const outdated = new Map<number, { block: MarkedBlock; path: string; svg: string }>();
  const { text, blocks, stale } = await redraw(before, page, (block) => {
    const place = `${page}:${block.line}`;
    return at(place, async () => {
      const { drawn, picture } = await drawMarker(block.words, dirname(page), place, onSource);
      if (picture && (await isOutdated(picture, place, pictures, check)))
        outdated.set(block.line, { block, ...picture });
      return drawn;
    });
  }).catch((error: unknown) => {
    throw error instanceof Located ? error : new Located(page, error);
  });

  const changed = new Map(
    [...stale, ...Array.from(outdated.values(), ({ block }) => block)].map((block) => [block.line, block]),
  );
  if (blocks === 0) return 0;
  if (changed.size === 0) print(`${page}: ${count(blocks, "diagram")} up to date`);
  else if (check) reportStale(page, changed.values());
  else {
    const bytes = await at(page, () => encode(text, encoding));
    for (const picture of outdated.values()) await at(picture.path, () => writePicture(picture));
    if (stale.length > 0) await at(page, () => writePage(page, original, bytes, observer));
    print(`${page}: ${count(changed.size, "diagram")} redrawn`);
  }
  return blocks;
}

function reportStale(page: string, blocks: Iterable<MarkedBlock>): void {
  for (const { line, words } of blocks)
    reportFailure(`${page}:${line}: the diagram of ${words[0]} is stale; run "artefact docs ${page}"`);
}

function writePicture({ path, svg }: Pick<MarkedPicture, "path" | "svg">): void {
  mkdirSync(dirname(path), { recursive: true });
  writeAtomically(path, svg);
}

function writePage(page: string, original: Uint8Array, bytes: Uint8Array, observer?: PageObserver): void {
  // Drawing takes time, and what someone saved during it must not be overwritten.
  if (statSync(page).isFile() && !isUnchanged(page, original))
    throw new Error("changed while its diagrams were drawn, and was left as it is");
  writeAtomically(page, bytes);
  observer?.wrote(page);
}

/** A check also passes the plain picture of the same graph, so that an upgrade does not fail it. */
async function isOutdated(
  { path, svg, plain }: MarkedPicture,
  place: string,
  pictures: Pictures,
  check: boolean,
): Promise<boolean> {
  const earlier = pictures.get(path);
  if (earlier && earlier.svg !== svg)
    throw new Located(path, `is a different picture at ${earlier.place}; give each its own path`);
  pictures.set(path, { svg, place });
  if (!existsSync(path)) return true;
  const old = (await at(path, async () => readText(await readBytes(path)))).replaceAll("\r\n", "\n");
  if (old.trim() !== "" && !isWrittenSvg(old)) {
    throw new Located(
      path,
      "is not a picture that this command drew, and would be lost; give svg= another path, or delete the file",
    );
  }
  return old !== svg && !(check && old === (await plain()));
}
