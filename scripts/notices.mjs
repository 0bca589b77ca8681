import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** The licence of every package that has code in a bundle, from esbuild's account of it. */
export function noticesFor(metafile, root = ".") {
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) =>
    Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0),
  );
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders]
    .sort()
    .map((relative) => {
      const folder = resolve(root, relative);
      const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
      if (!licence) throw new Error(`${name} is bundled, but has no licence file to pass on`);
      return `${name} ${version}\n\n${readFileSync(join(folder, licence), "utf8").replaceAll("\r", "").trim()}`;
    })
    .join("\n\n----\n\n");
}
