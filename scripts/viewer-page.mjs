import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { noticesFor } from "./notices.mjs";

const FOLDER = join("src", "html", "page");
let built;

/** An esbuild plugin that serves the viewer's page, with its script and styles inlined, as `virtual:viewer-page`. */
export const viewerPage = {
  name: "viewer-page",
  setup(bundler) {
    bundler.onResolve({ filter: /^virtual:viewer-page$/ }, ({ path }) => ({ path, namespace: "viewer" }));
    bundler.onLoad({ filter: /./, namespace: "viewer" }, async () => {
      built ??= buildPage();
      return { contents: await built, loader: "text" };
    });
  },
};

async function buildPage() {
  const bundle = (file) =>
    build({
      entryPoints: [join(FOLDER, file)],
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
      target: "es2022",
      legalComments: "none",
    });
  const [code, styles] = await Promise.all([bundle("main.ts"), bundle("page.css")]);
  const script = `/*! This page includes:\n\n${noticesFor(code.metafile).replaceAll("*/", "* /")}\n*/\n${code.outputFiles[0].text}`;
  const css = styles.outputFiles[0].text;
  if (/<\/script|<!--/i.test(script)) throw new Error("The viewer's script cannot be inlined");

  const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(css)}; base-uri 'none'; form-action 'none'`;
  // Cytoscape.js adds a style element of its own, which the policy would refuse, unless one has this id.
  return readFileSync(join(FOLDER, "page.html"), "utf8")
    .replace("@@policy@@", policy)
    .replace("<!-- styles -->", () => `<style id="__________cytoscape_stylesheet">${css}</style>`)
    .replace("<!-- script -->", () => `<script>${script}</script>`);
}
