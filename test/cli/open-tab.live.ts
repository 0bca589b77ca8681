import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromArrows } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, folderWith } from "../support/cli.js";
import { commandEnv, freshLabel, freshName, run, store } from "../support/neo4j.js";

/** A tab that stays open, and the file that its exports are moved over. */
function openTab() {
  const [name, label, cwd] = [freshName(), freshLabel(), folderWith()];
  const file = `${name}.arrows`;
  const tab = {
    name,
    label,
    canvas: app.newCanvas(),
    draw: (caption) => app.addNode(tab.canvas, caption, { labels: [label], properties: { tier: "2" } }),
    export: () => writeFileSync(join(cwd, file), app.exported(tab.canvas)),
    text: () => readFileSync(join(cwd, file), "utf8"),
    run: (command, ...flags) => artefact([...command.split(" "), file, ...flags], { cwd, env: commandEnv }),
    stored: () =>
      run(`MATCH (n:${label}) RETURN elementId(n), n.uuid, n.name, n.tier, n.owner ORDER BY n.uuid`),
  };
  app.addLink(tab.canvas, tab.draw("billing"), "CALLS", tab.draw("ledger"));
  tab.export();
  return tab;
}

test.each([[[]], [["stamp"]], [["fmt"]]])(
  "a second export, after %j, changes no node that the first one made",
  async (commands) => {
    const tab = openTab();
    tab.run("stamp", "--caption-as", "name", "--infer-types");
    tab.canvas = app.imported(tab.text());
    app.addLink(tab.canvas, tab.draw("tax"), "CALLS", app.nodeCalled(tab.canvas, "ledger"));
    const round = () => {
      tab.export();
      for (const command of commands) tab.run(command);
      return tab.run("apply");
    };
    expect(round().status).toBe(0);
    await run(`MATCH (n:${tab.label} {name: 'tax'}) SET n.owner = 'Ada'`);
    const before = await tab.stored();

    app.nodeCalled(tab.canvas, "billing").properties.note = "changed";
    expect(round()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/gave back 1 uuid.*"tax".*\n1 node changed\.\n/s),
    });
    expect(await tab.stored()).toEqual(before);
    expect(tab.text()).toContain(before.find(([, , name]) => name === "tax")[1]);
  },
);

test("a tab that was never stamped goes on being the same graph, and its blank node stays out of the database", async () => {
  const tab = openTab();
  expect(tab.run("apply", "--caption-as", "name").stdout).toContain("2 nodes added");
  const before = await tab.stored();
  app.nodeCalled(tab.canvas, "ledger").caption = "books";
  tab.export();
  expect(tab.run("apply").status).toBe(0);
  expect(await tab.stored()).toEqual(
    before.map((row) => row.map((value) => (value === "ledger" ? "books" : value))),
  );

  await run(`MATCH (n:${tab.label} {name: 'books'}) SET n.owner = 'Ada'`);
  tab.export();
  expect(tab.run("pull --into").stdout).toMatch(/owner: \(none\) → "Ada"\n1 node changed/);
});

test("the library's apply knows an unstamped node again", async () => {
  const tab = openTab();
  app.deleteNode(tab.canvas, tab.canvas.nodes[0]);
  const apply = async () =>
    (await store.apply(fromArrows(tab.canvas, { captionAs: "name" }).unwrap(), { name: tab.name })).unwrap();
  await apply();
  tab.canvas.nodes[0].properties.tier = "3";
  expect((await apply()).nodes).toMatchObject({
    added: [],
    removed: [],
    changed: [{ after: { properties: { tier: "3" } } }],
  });
});
