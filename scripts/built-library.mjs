import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** The exports of some entries of the built package at `root`, which may be an earlier release. */
export async function libraryAt(root, entries = ["index", "csv", "dot", "graphml", "svg"]) {
  const modules = entries.map((entry) => import(pathToFileURL(resolve(root, `dist/${entry}.js`)).href));
  return Object.assign({}, ...(await Promise.all(modules)));
}
