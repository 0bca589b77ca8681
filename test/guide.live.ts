import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { patchBetween } from "../src/html/editor-protocol.js";
import { edit, findNodes, fromArrows } from "../src/index.js";
import * as app from "./support/arrows-app.js";
import { BIN, folderWith } from "./support/cli.js";
import { serve } from "./support/editor.js";
import { outline, ownServer } from "./support/own-server.js";
import { blocksOf } from "./support/pages.js";

// The pages use the name "team", which must not meet anyone's own.
let server;
beforeAll(async () => {
  server = await ownServer();
}, 180_000);
afterAll(() => server?.stop());

/** A new repository, with a shell in it that stops at the first failure. */
function repository(files) {
  const cwd = folderWith(files);
  const env = {
    ...process.env,
    ...server.env,
    BIN,
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
  };
  const shell = (lines) => {
    const script = `artefact() { node "$BIN" "$@"; }\n${lines.replaceAll("npx ", "")}`;
    const { status, stdout, stderr } = spawnSync("sh", ["-ec", script], { cwd, env, encoding: "utf8" });
    expect([status, stderr.match(/^(?:error|warning).*/gm)], stderr).toEqual([0, null]);
    return stdout;
  };
  shell("git init -b main; git config user.name Test; git config user.email test@example.invalid");
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const write = (name, text) => writeFileSync(join(cwd, name), text);

  /** Runs the editor, and sends it an edit as its page would. */
  const inEditor = async (recipe) => {
    const editor = await serve(cwd);
    const sync = async (body) =>
      (await fetch(`${editor.url}sync`, { method: "POST", body: JSON.stringify(body) })).json();
    const { version, artefact } = (await sync({})).file;
    const uuidOf = (name) => findNodes(artefact, { name })[0].uuid;
    const patch = patchBetween(artefact, edit(artefact, (draft) => void recipe(draft, uuidOf)).unwrap());
    expect(await sync({ version, patch })).toHaveProperty("saved");
    await editor.stop("SIGINT");
  };
  return { shell, read, write, inEditor };
}

const person = (name) => ({ properties: { name }, position: { x: 500, y: 500 } });

test("the README's commands run", async () => {
  const [first, docs, database] = blocksOf("README.md", "sh");
  const { shell, read, inEditor } = repository({ "team.md": blocksOf("README.md", "md")[0] });
  expect(first).toContain("artefact edit team.arrows");
  await inEditor((draft) => draft.addNode(person("Wen")));
  expect(shell(docs + database)).toMatch(/Applied.*up to date/s);
  expect(read("team.md") + read("team.svg")).toMatch(/"Wen".*<svg.*Wen/s);
  shell("artefact remove team --yes");
});

test("the guide goes as it says", async () => {
  const blocks = (language) => blocksOf("docs/guide.md", language);
  const [start, editing, merge, publish, apply, pull, nextMonth, afterApp, review, checks] = blocks("sh");
  const [people, knows, laterPeople] = blocks("csv");
  const { shell, read, write, inEditor } = repository({
    "people.csv": people,
    "knows.csv": knows,
    "README.md": blocks("md")[0],
  });
  const drawing = () => fromArrows(read("team.arrows")).unwrap();

  shell(`${start}git checkout -b cy`);
  expect(editing).toBe("npx artefact edit team.arrows\n");
  await inEditor((draft) => draft.addNode(person("Cy")));
  shell("git commit -am Cy; git checkout main");
  await inEditor((draft, uuidOf) => {
    draft.addNode(person("Di"));
    draft.updateNode(uuidOf("Ada"), { properties: { age: 37 } });
  });
  expect(shell(merge)).toMatch(/^\+.*Di/m);
  shell(publish + apply);
  expect(read("README.md")).toMatch(/"Di".*"Cy"|"Cy".*"Di"/s);

  await server.run(blocks("cypher")[0]);
  await inEditor((draft, uuidOf) => draft.removeNode(uuidOf("Di")));
  shell(pull);
  write("people.csv", laterPeople);
  shell(nextMonth);
  const values = drawing().graph.nodes.map(({ properties: { id, ...others } }) => others);
  expect(values.sort((a, b) => (a.name < b.name ? -1 : 1))).toEqual([
    { name: "Ada", age: 37 },
    { name: "Bo", age: 30, joined: "2026-03-02" },
    { name: "Cy" },
    { name: "Ed", age: 41 },
  ]);
  expect(outline(await server.graph())).toEqual(outline(drawing()));
  expect(read("README.md")).not.toContain('"Di"');
  shell(checks);

  shell("git checkout -b flo");
  const exported = app.edited(app.imported(read("team.arrows")), (canvas) => app.addNode(canvas, "Flo"));
  write("team.arrows", JSON.stringify(exported, null, 2));
  shell(afterApp + review);
  expect(read("changes.svg")).toMatch(/\+ Flo/);
}, 240_000);
