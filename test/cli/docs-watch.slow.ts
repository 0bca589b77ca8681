import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { artefact, BIN, folderWith } from "../support/cli.js";

vi.setConfig({ testTimeout: 60_000 });

const marked = (words) => `<!-- artefact: ${words} -->\n<!-- /artefact -->\n`;
const chart = (name) => `graph LR\n a[${name}] --> b`;

async function watching(files = {}) {
  const cwd = folderWith({ "docs/a.mmd": chart("First"), "docs/page.md": marked("a.mmd"), ...files });
  const child = spawn(process.execPath, [BIN, "docs", "docs", "--watch"], { cwd });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const path = (name) => join(cwd, "docs", name);
  /** Waits for some text, and gives all that was said since the last wait. */
  const says = async (text) => {
    await vi.waitFor(() => expect(output).toContain(text), { timeout: 30_000 });
    const said = output;
    output = "";
    return said;
  };
  const write = (name, text) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  await says("Watching");
  return { path, says, write, read: (name) => readFileSync(path(name), "utf8") };
}

test("draws at once, and again each time that an editor replaces the source", async () => {
  const { path, says, write, read } = await watching();
  expect(read("page.md")).toContain("First");
  for (const name of ["Second", "Third"]) {
    write("a.tmp", chart(name));
    renameSync(path("a.tmp"), path("a.mmd"));
    await says("redrawn");
    expect(read("page.md")).toContain(name);
  }
});

test("follows a new page, and a source that a marker newly names", async () => {
  const { says, write, read } = await watching();
  write("new/page.md", marked("../../later/b.mmd"));
  await says("no such file");
  write("../later/b.mmd", chart("Later"));
  await says("redrawn");
  expect(read("new/page.md")).toContain("Later");
  write("page.md", marked("../later/b.mmd"));
  await says("docs/page.md: 1 diagram redrawn");
  expect(read("page.md")).toContain("Later");
});

test("keeps the old picture while a source is half saved or missing", async () => {
  const { path, says, write, read } = await watching({ "docs/page.md": marked("a.mmd svg=a.svg") });
  const picture = read("a.svg");
  write("a.mmd", "graph LR\n a[Sec");
  await says("error: docs/page.md:1");
  rmSync(path("a.mmd"));
  await says("no such file");
  expect(read("a.svg")).toBe(picture);
  write("a.mmd", chart("Second"));
  await says("redrawn");
  expect(read("a.svg")).toContain("Second");
});

test("its own writes set nothing off, and other pages are left alone", async () => {
  const { says, write } = await watching({ "docs/b.mmd": chart("B"), "docs/z.md": marked("b.mmd") });
  write("a.mmd", chart("Second"));
  expect(await says("redrawn")).toBe("docs/page.md: 1 diagram redrawn\n");
  write("b.mmd", chart("Third"));
  expect(await says("z.md")).toBe("docs/z.md: 1 diagram redrawn\n");
});

test("a page that is renamed keeps its picture's path", async () => {
  const { path, says, write, read } = await watching({ "docs/page.md": marked("a.mmd svg=a.svg") });
  renameSync(path("page.md"), path("moved.md"));
  write("a.mmd", chart("Second"));
  expect(await says("moved.md: 1 diagram redrawn")).not.toContain("different picture");
  expect(read("a.svg")).toContain("Second");
});

test("is refused with --check", () => {
  expect(artefact(["docs", "docs", "--watch", "--check"], { cwd: folderWith() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot be used with"),
  });
});
