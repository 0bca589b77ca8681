import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isWrittenSvg } from "../../formats/svg/recognise.js";
import { decode, readText } from "../../formats/text.js";
import type { MarkedBlock } from "../../markdown/markers.js";
import { redraw } from "../../markdown/redraw.js";
import { count } from "../../model/results/messages.js";
import { encode } from "../files/encode.js";
import { readBytes, writeAtomically } from "../files/files.js";
import { at, Located, print, reportFailure, say } from "../terminal/report.js";
import { drawMarker } from "./marker.js";

/** The pictures that markers have asked for so far, by path, each with the marker that did. */
type Pictures = Map<string, { readonly svg: string; readonly place: string }>;

export async function refreshPages(paths: readonly string[], check: boolean): Promise<void> {
  const pictures: Pictures = new Map();
  for (const path of paths) {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    let hasMarker = false;
    for (const page of isFolder ? pagesIn(path) : [path]) {
      const blocks = await refresh(page, check, pictures).catch(reportFailure);
      hasMarker ||= blocks !== 0;
    }
    if (!hasMarker) say("warning", `${path}: has no <!-- artefact: … --> marker`);
  }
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

/** Gives the number of marked blocks in the page. */
async function refresh(page: string, check: boolean, pictures: Pictures): Promise<number> {
  const { text: before, encoding } = await at(page, async () => decode(await readBytes(page)));
  const outdated = new Map<number, { block: MarkedBlock; path: string; svg: string }>();
  const { text, blocks, stale } = await redraw(before, page, (block) => {
    const place = `${page}:${block.line}`;
    return at(place, async () => {
      const { drawn, picture } = await drawMarker(block.words, dirname(page), place);
      if (picture && (await isOutdated(picture, place, pictures)))
        outdated.set(block.line, { block, ...picture });
      return drawn;
    });
  }).catch((error: unknown) => {
    throw error instanceof Located ? error : new Located(page, error);
  });

  const changed = new Map(
    [...stale, ...Array.from(outdated.values(), ({ block }) => block)].map((block) => [block.line, block]),
  );
  if (changed.size === 0 && blocks > 0) print(`${page}: ${count(blocks, "diagram")} up to date`);
  else if (check) {
    for (const { line, words } of changed.values()) {
      reportFailure(`${page}:${line}: the diagram of ${words[0]} is stale; run "artefact docs ${page}"`);
    }
  } else if (blocks > 0) {
    const bytes = await at(page, () => encode(text, encoding));
    for (const { path, svg } of outdated.values()) {
      await at(path, () => {
        mkdirSync(dirname(path), { recursive: true });
        writeAtomically(path, svg);
      });
    }
    if (stale.length > 0) await at(page, () => writeAtomically(page, bytes));
    print(`${page}: ${count(changed.size, "diagram")} redrawn`);
  }
  return blocks;
}

async function isOutdated(
  { path, svg }: { path: string; svg: string },
  place: string,
  pictures: Pictures,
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
      "is no picture that this command drew, and would be lost; give svg= another path, or delete the file",
    );
  }
  return old !== svg;
}
