import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { spokenNames } from "../../drawing/pictured-names.js";
import { graphOf } from "../../model/artefact.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { describe } from "../../model/results/messages.js";
import { type GraphSchema, usableSchema } from "../../model/schema/graph-schema.js";
import { violationsOf, violationText } from "../../model/schema/violations.js";
import type { Artefact } from "../../model/types.js";
import { isEmpty, isObject } from "../../model/values/properties.js";
import { at } from "../terminal/report.js";

type Exports = Readonly<Record<string, unknown>>;

const HOW_TO_EXPORT = "end it with: export default defineSchema({ … })";

/** Runs a module, and gives the schema that is its default export. */
export function loadSchema(path: string): Promise<GraphSchema> {
  return at(path, async () => {
    if (statSync(path).isDirectory()) throw new Error("is a folder, not a file");
    const given = defaultExport(await importFile(path));
    if (!isObject(given))
      throw new Error(`its default export is ${describe(given)}, not a schema; ${HOW_TO_EXPORT}`);
    // It would pass every file. CommonJS that exports nothing looks like this.
    if (Object.values(given).every((field) => !field || (isObject(field) && isEmpty(field))))
      throw new Error(`exports no schema; ${HOW_TO_EXPORT}`);
    return at("its default export is not a schema", () => usableSchema(given));
  });
}

/** A line for each way in which an artefact breaks a schema. */
export function schemaProblems(artefact: Artefact, schema: GraphSchema): string[] {
  const graph = graphOf(requireArtefact(artefact));
  return violationsOf(graph, schema, { nameOf: spokenNames(graph.nodes) }).map(violationText);
}

async function importFile(path: string): Promise<Exports> {
  if (!/\.[cm]?[jt]s$/.test(path)) throw new Error("a schema is a module: a .js, .mjs, .cjs or .ts file");
  // The bundler would turn a plain import() into require(), which refuses a module with a top-level await.
  const importUrl = new Function("url", "return import(url)") as (url: string) => Promise<Exports>;
  try {
    return await importUrl(pathToFileURL(path).href);
  } catch (error) {
    throw new Error(whyNotLoaded(error, path), { cause: error });
  }
}

function whyNotLoaded(error: unknown, path: string): string {
  if (!(error instanceof Error)) return `cannot be loaded: it threw ${describe(error)}`;
  if ("code" in error && error.code === "ERR_UNKNOWN_FILE_EXTENSION" && path.endsWith("ts")) {
    return `Node ${process.versions.node} cannot run TypeScript; use Node 22.18 or later, or write the schema as a .mjs file`;
  }
  if (error.message.includes("import statement outside a module"))
    return `is taken for CommonJS; give it the extension ${path.endsWith("ts") ? ".mts" : ".mjs"}`;
  return `cannot be loaded: ${error.message.split("\n")[0]}`;
}

function defaultExport(exports: Exports): unknown {
  // An ES module that was compiled to CommonJS arrives whole, as the default export.
  const own = isObject(exports.default) && exports.default.__esModule ? exports.default : exports;
  if (own.default === undefined) throw new Error(`has no default export; ${HOW_TO_EXPORT}`);
  return own.default;
}
