import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, watch } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { edit, fromArrows } from "../../src/index.js";
import { button, downloaded, soon, texts } from "../support/browser.js";
import { FILE, formatted, serve, TEAM } from "../support/editor.js";
import {
  addNode,
  choose,
  editing,
  enter,
  field,
  saved,
  saveState,
  visitEditor,
} from "../support/editor-page.js";
import { graph, uuid } from "../support/graphs.js";
import { repository } from "../support/repository.js";

const teamWith = (recipe) => formatted(edit(TEAM, recipe).unwrap());

async function downloadedNames(page) {
  const { nodes } = fromArrows(await downloaded(page, button(page, "Download my version"))).unwrap().graph;
  return nodes.map(({ properties }) => properties.name).sort();
}

/** Keeps a page from hearing of the file, as if what follows happened between two of its requests. */
async function holdRequests(page) {
  const { promise, resolve } = withResolvers();
  const held = withResolvers();
  await page.route(/sync$/, async (route) => {
    held.resolve();
    await promise;
    await route.continue();
  });
  await held.promise;
  return resolve;
}

function withResolvers() {
  const parts = {};
  parts.promise = new Promise((resolve) => Object.assign(parts, { resolve }));
  return parts;
}

test("a server killed in the middle of a save leaves a whole file, and the edit can be downloaded", async () => {
  // Long values make the write last long enough to be interrupted.
  const notes = "x".repeat(4_000_000);
  const large = graph({ 1: { properties: { name: "Ada" } }, 2: { properties: { name: "Bo" } } }, [], {
    metadata: { notes },
  });
  const { file, page } = await editing(formatted(large));
  const watcher = watch(file.cwd, () => file.stop("SIGKILL"));
  onTestFinished(() => watcher.close());
  await addNode(page, "Cy");
  await saveState(page, "unsaved");
  expect(await page.innerText("#notices")).toContain("Your edits stay in this page");
  expect([file.names().slice(0, 2), file.read().metadata.notes === notes]).toEqual([["Ada", "Bo"], true]);
  expect(await downloadedNames(page)).toEqual(["Ada", "Bo", "Cy"]);

  await page.close({ runBeforeUnload: true });
  await soon(() => page.trouble).toContain("beforeunload");
  page.trouble.splice(page.trouble.indexOf("beforeunload"), 1);
});

test("on a full disk the file stays whole, and the edit is saved once there is room", async () => {
  const text = formatted(TEAM);
  const { file, page } = await editing(text, { wrapper: ["prlimit", `--fsize=${text.length}:unlimited`] });
  await addNode(page, "Di");
  await saveState(page, "unsaved");
  expect(await page.innerText("#notices")).toMatch(/team\.arrows cannot be saved: .*(large|full|space)/);
  expect(await downloadedNames(page)).toEqual(["Ada", "Bo", "Cy", "Di"]);
  expect(file.text()).toBe(text);

  execFileSync("prlimit", [`--pid=${file.pid}`, "--fsize=unlimited"]);
  await saved(page);
  expect([file.names(), readdirSync(file.cwd)]).toEqual([["Ada", "Bo", "Cy", "Di"], [FILE]]);
});

test("a read-only file is left alone, and the edit is saved once it may be written", async () => {
  const { file, page } = await editing();
  const before = file.text();
  chmodSync(file.path, 0o444);
  await addNode(page, "Di");
  await saveState(page, "unsaved");
  expect([await page.innerText("#notices"), file.text()]).toEqual([
    expect.stringContaining("read-only"),
    before,
  ]);
  chmodSync(file.path, 0o644);
  await saved(page);
  expect(file.names()).toContain("Di");
});

test.each([
  ["broken", (file) => file.write('{"nodes": [\n<<<<<<< HEAD\n'), /cannot be read/],
  ["empty", (file) => file.write(""), /cannot be read/],
  ["missing", (file) => rmSync(file.path), /is missing/],
])(
  "while the file is %s the page waits, and then merges its edits with what comes back",
  async (_, spoil, words) => {
    const { file, page } = await editing();
    spoil(file);
    const contents = () => readdirSync(file.cwd).map(file.text);
    const spoilt = contents();
    await saveState(page, "waiting");
    expect(await page.innerText("#notices")).toMatch(words);
    await addNode(page, "Di");
    await saveState(page, "unsaved");
    await page.waitForResponse(/sync$/);
    expect(contents()).toEqual(spoilt);

    file.write(teamWith((draft) => draft.addNode({ properties: { name: "Ed" } })));
    await saved(page);
    expect(file.names()).toEqual(["Ada", "Bo", "Cy", "Di", "Ed"]);
  },
);

test("two tabs that edit at once both keep their edits, and each undoes only its own", async () => {
  const { file, page } = await editing();
  const other = await visitEditor(file);
  const release = await holdRequests(other);
  for (const [tab, name, label, text] of [
    [page, "Di", "Name", "Bob"],
    [other, "Ed", "Value of age", "42"],
  ]) {
    await addNode(tab, name);
    await choose(tab, "Bo");
    await enter(tab, label, text);
  }
  await saved(page);
  release();
  await saved(other);
  const names = ["Ada", "Bob", "Cy", "Di", "Ed"];
  expect([file.names(), file.node("Bob").properties.age]).toEqual([names, 42]);
  for (const tab of [page, other]) await soon(() => texts(tab, "node")).toEqual(names);

  await button(page, "Undo").click();
  await saved(page);
  expect(file.node("Bo").properties.age).toBe(42);
});

test.each([
  ["Keep mine", 2],
  ["Keep the file’s", 1],
])("two tabs that change one value get a conflict, which %s settles", async (choice, age) => {
  const { file, page } = await editing();
  const other = await visitEditor(file);
  const release = await holdRequests(other);
  await addNode(other, "Ed");
  for (const [i, tab] of [page, other].entries()) {
    await choose(tab, "Bo");
    await enter(tab, "Value of age", `${i + 1}`);
  }
  await saved(page);
  const before = file.text();
  release();
  expect(await other.innerText("#conflict")).toMatch(/Bo.*age/);
  expect(file.text()).toBe(before);
  await button(other, choice).click();
  await saved(other);
  expect([file.node("Bo").properties.age, file.names()]).toEqual([age, ["Ada", "Bo", "Cy", "Ed"]]);
});

test("text that is being typed does not replace a value that changed meanwhile, unless asked twice", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await field(page, "Value of age").fill("1");
  file.write(teamWith((draft) => draft.updateNode(uuid(2), { properties: { age: 50 } })));
  await page.locator("#nodes").getByText("age: 50").waitFor();
  await field(page, "Value of age").press("Enter");
  expect(await page.innerText("#selection .problem")).toContain("while you typed");
  expect(file.node("Bo").properties.age).toBe(50);
  await field(page, "Value of age").press("Enter");
  await soon(() => file.node("Bo").properties.age).toBe(1);
});

async function onBranches(otherText) {
  const repo = repository({ [FILE]: formatted(TEAM) }, () => ({ status: 0 }));
  repo.diverge(
    () => {},
    () => repo.write(otherText, FILE),
  );
  const file = await serve(repo.cwd);
  return { repo, file, page: await visitEditor(file) };
}

test("the page follows git to another branch and back, and writes nothing", async () => {
  const { repo, page } = await onBranches(teamWith((draft) => draft.removeNode(uuid(3))));
  for (const [branch, names] of [
    ["theirs", ["Ada", "Bo"]],
    ["main", ["Ada", "Bo", "Cy"]],
  ]) {
    repo.git("checkout", branch);
    await page.getByText(`on ${branch}`).waitFor();
    await soon(() => texts(page, "node")).toEqual(names);
    await saved(page);
    expect(repo.git("status", "--porcelain").stdout).toBe("");
  }
});

test("an edit on its way as git switches branch does not bring the old branch's drawing along", async () => {
  const { repo, file, page } = await onBranches(teamWith((draft) => draft.removeNode(uuid(3))));
  const release = await holdRequests(page);
  await addNode(page, "Di");
  repo.git("checkout", "theirs");
  release();
  await saved(page);
  expect(file.names()).toEqual(["Ada", "Bo", "Di"]);
});

test("unsaved edits are not added to another drawing altogether without a word", async () => {
  const { repo, file, page } = await onBranches(formatted(graph({ 9: { properties: { name: "Zed" } } })));
  const release = await holdRequests(page);
  await addNode(page, "Di");
  repo.git("checkout", "theirs");
  release();
  expect(await page.innerText("#conflict")).toContain("now holds another drawing");
  expect([file.names(), await downloadedNames(page)]).toEqual([["Zed"], ["Ada", "Bo", "Cy", "Di"]]);
  await button(page, "Add my edits to it").click();
  await saved(page);
  expect(file.names()).toEqual(["Di", "Zed"]);
});
