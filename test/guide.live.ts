import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { diff, fromArrows } from "../src/index.js";
import * as app from "./support/arrows-app.js";
import { BIN, folderWith } from "./support/cli.js";
import { fixture } from "./support/graphs.js";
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
  const draw = (change) =>
    writeFileSync(
      join(cwd, "team.arrows"),
      JSON.stringify(app.edited(app.imported(read("team.arrows")), change), null, 2),
    );
  return { shell, read, draw };
}

test("the README's commands run", () => {
  const { shell } = repository({
    "team.arrows": fixture("garden/people.json"),
    "new.csv": "id,name,labels\n1,Wen,Person\n",
  });
  shell("artefact convert new.csv -o team.xlsx");
  // At a terminal, import asks.
  const commands = blocksOf("README.md", "sh")[0].replace("artefact import", "artefact import --yes");
  expect(shell(commands)).toMatch(/Applied.*up to date/s);
  shell("artefact remove team --yes");
});

test("the guide's week goes as it says", async () => {
  const blocks = (language) => blocksOf("docs/guide.md", language);
  const [monday, tuesday, wednesday, thursday, friday] = blocks("sh");
  const { shell, read, draw } = repository({
    "people.csv": blocks("csv")[0],
    "knows.csv": blocks("csv")[1],
    "README.md": blocks("md")[0],
  });
  const named = (canvas, name) => canvas.nodes.find(({ caption }) => caption === name);

  shell(`${monday}git checkout -b cy`);
  draw((canvas) => app.addNode(canvas, "Cy"));
  shell("git commit -am Cy; git checkout main");
  draw((canvas) => {
    app.addNode(canvas, "Di");
    named(canvas, "Ada").properties.age = "37";
  });
  expect(shell(tuesday)).toMatch(/^\+.*Di/m);
  shell(wednesday + thursday);
  expect(read("README.md") + read("team.svg")).toMatch(/(?:"Di".*"Cy"|"Cy".*"Di").*<svg/s);

  const before = fromArrows(read("team.arrows")).unwrap();
  await server.run(blocks("cypher")[0]);
  draw((canvas) => canvas.nodes.splice(canvas.nodes.indexOf(named(canvas, "Di")), 1));
  shell(friday);
  const after = fromArrows(read("team.arrows")).unwrap();
  expect(
    after.graph.nodes.map(({ properties }) => properties).sort((a, b) => (a.name < b.name ? -1 : 1)),
  ).toEqual([{ name: "Ada", age: 37 }, { name: "Bo", age: 29, joined: "2026-03-02" }, { name: "Cy" }]);
  expect(diff(before, after).nodes).toMatchObject({ added: [], removed: [{ properties: { name: "Di" } }] });
  expect(outline(await server.graph())).toEqual(outline(after));
  expect(read("README.md")).not.toContain('"Di"');
}, 120_000);
