import { readdirSync, readFileSync } from "node:fs";
import { runScript } from "./pages.js";

/** The code under each `@example` in the source, with its place, and the lines that it says it prints. */
export const examples = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .sort()
  .flatMap((name) => {
    const source = readFileSync(`src/${name}`, "utf8");
    return [...source.matchAll(/@example.*?```ts\n(.*?)```/gs)].map(({ 1: block, index }) => {
      const code = block.replace(/^ *\* ?/gm, "");
      return {
        place: `src/${name}:${source.slice(0, index).split("\n").length}`,
        code,
        printed: code.match(/(?<=\/\/ => ).*/g) ?? [],
        needsServer: code.includes("artefact-graph/neo4j"),
      };
    });
  });

/** What each example prints, or the error that it throws. They share a process, since each start takes a while. */
export function runExamples(list, env) {
  const main = `
    import { format } from "node:util";
    const results = [];
    console.log = (...values) => results.at(-1).push(format(...values));
    for (let i = 0; i < ${list.length}; i++) {
      results.push([]);
      await import("./" + i + ".mjs").catch((error) => console.log(error));
    }
    process.stdout.write(JSON.stringify(results));`;
  const files = Object.fromEntries(list.map(({ code }, i) => [`${i}.mjs`, code]));
  const { status, stdout, stderr } = runScript({ ...files, "main.mjs": main }, env);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
