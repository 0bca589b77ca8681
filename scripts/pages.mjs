import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { noticesFor } from "./notices.mjs";

const FOLDER = join("src", "html");
/** Each page's folder, and what its policy allows besides its own script and styles. */
const PAGES = {
  "virtual:viewer-page": { folder: "page", allowed: "" },
  "virtual:editor-page": { folder: "editor", allowed: "connect-src 'self'; " },
};
const built = {};

/** An esbuild plugin that serves each page as a module, with its script and styles inlined. */
export const pages = {
  name: "pages",
  setup(bundler) {
    bundler.onResolve({ filter: /^virtual:\w+-page$/ }, ({ path }) => ({ path, namespace: "pages" }));
    bundler.onLoad({ filter: /./, namespace: "pages" }, async ({ path }) => {
      built[path] ??= buildPage(PAGES[path]);
      return { contents: await built[path], loader: "text" };
    });
  },
};

async function buildPage({ folder, allowed }) {
  const bundle = (file) =>
    build({
      entryPoints: [join(FOLDER, folder, file)],
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
      target: "es2022",
      legalComments: "none",
    });
  const [code, styles] = await Promise.all([bundle("main.tsx"), bundle("page.css")]);
  const script = `/*! This page includes:\n\n${noticesFor(code.metafile).replaceAll("*/", "* /")}\n*/\n${code.outputFiles[0].text}`;
  const css = styles.outputFiles[0].text;
  if (/<\/script|<!--/i.test(script)) throw new Error("The page's script cannot be inlined");

  const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(css)}; ${allowed}base-uri 'none'; form-action 'none'`;
  // Cytoscape.js adds a style element of its own, which the policy would refuse, unless one has this id.
  return readFileSync(join(FOLDER, "page", "page.html"), "utf8")
    .replace("@@policy@@", policy)
    .replace("<!-- styles -->", () => `<style id="__________cytoscape_stylesheet">${css}</style>`)
    .replace("<!-- script -->", () => `<script>${script}</script>`);
}
