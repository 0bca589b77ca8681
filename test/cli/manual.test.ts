import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { artefact } from "../support/cli.js";

/** The text under each heading of the page, by the heading's anchor. The top of the page is about the command itself. */
const sections = new Map(
  readFileSync("docs/cli.md", "utf8")
    .split(/^#+ /m)
    .slice(1)
    .map((text, i) => [i === 0 ? "artefact" : text.split("\n")[0].toLowerCase().replaceAll(" ", "-"), text]),
);

/** What `--help` says of a command, and of each command below it. */
function helpsFrom(path) {
  const [help] = artefact([...path, "--help"]).stdout.split("\nExamples:");
  const flags = help
    .split(/^ {2}(?=-)/m)
    .slice(1)
    .map((entry) => ({
      flag: entry.split(/ {2}|\n/)[0],
      choices: /\(choices:([^)]*)/.exec(entry)?.[1].match(/(?<=")[\w-]+(?=")/g) ?? [],
    }))
    .filter(({ flag }) => flag !== "-h, --help");
  const below = /^Usage:.*\[command\]/.test(help) ? help.match(/(?<=^ {2})(?!help)[a-z][a-z-]*/gm) : [];
  const name = ["artefact", ...path].join(" ");
  return [{ name, help, flags }, ...below.flatMap((command) => helpsFrom([...path, command]))];
}

/** A command's section, and those of the shared flags that it links to. */
function sectionsOf(name) {
  const own = sections.get(name.replaceAll(" ", "-")) ?? "";
  const shared = own.match(/(?<=\]\(#)flags-for-[a-z-]+/g) ?? [];
  return [own, ...shared.map((anchor) => sections.get(anchor))];
}

const flagsIn = (text) => text.match(/(?<=^\| `)-[^`]+/gm) ?? [];
const commands = helpsFrom([]);

test("the page has a section for each command and subcommand, and for no other", () => {
  expect(commands.map(({ name }) => name)).toContain("artefact db serve");
  expect([...sections.keys()].filter((anchor) => anchor.startsWith("artefact")).sort()).toEqual(
    commands.map(({ name }) => name.replaceAll(" ", "-")).sort(),
  );
});

test("every group of shared flags belongs to a command", () => {
  const used = commands.flatMap(({ name }) => sectionsOf(name));
  const unused = [...sections].filter(([, text]) => flagsIn(text).length > 0 && !used.includes(text));
  expect(unused.map(([anchor]) => anchor)).toEqual([]);
});

describe.each(commands)("$name", ({ name, help, flags }) => {
  test("has just the flags that the page gives it", () => {
    expect([...new Set(sectionsOf(name).flatMap(flagsIn))].sort()).toEqual(
      flags.map(({ flag }) => flag).sort(),
    );
  });

  test("has its arguments, each choice of each flag and its environment on the page", () => {
    const [own] = sectionsOf(name);
    const [, given] = /^Usage: [a-z -]+?(?: \[options\])?((?: [<[][^>\]]+[>\]])*)(?: --|$)/m.exec(help);
    if (!given.includes("[command]")) expect(own).toContain(`\`${name}${given}\``);
    for (const { flag, choices } of flags) {
      const section = sectionsOf(name).find((text) => flagsIn(text).includes(flag));
      expect(choices.filter((choice) => !section?.includes(`\`${choice}\``))).toEqual([]);
    }
    const page = [...sections.values()].join("");
    for (const variable of help.match(/NEO4J_\w+/g) ?? []) expect(page).toContain(`\`${variable}\``);
  });
});

test("the help groups the commands by task, with the everyday ones first", () => {
  const { help } = commands[0];
  expect(help).not.toContain("Commands:");
  expect(help).toMatch(/-h, --help.*\n\nDraw, import and publish:\n {2}edit /);
});
