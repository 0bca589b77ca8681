import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { freePort } from "../../scripts/neo4j/server.mjs";
import { fromArrows, toArrows } from "../../src/index.js";
import { artefact } from "../support/cli.js";
import { fixture } from "../support/graphs.js";
import { freshWorld, server } from "../support/neo4j.js";
import { runPage } from "../support/pages.js";

const env = { NEO4J_URL: server.url, NEO4J_USERNAME: server.username, NEO4J_PASSWORD: server.password };

test("what is pushed is listed, and pulled back by uuid or by query", () => {
  const made = freshWorld()(fromArrows(fixture("people.json")).unwrap());
  const input = `${toArrows(made)}\n`;
  expect(artefact(["push", "-"], { env, input })).toEqual({
    status: 0,
    stdout: `${made.uuid}  stdin: wrote 2 nodes and 1 relationship\n2 nodes added; 1 relationship added.\n`,
    stderr: "",
  });
  expect(artefact(["pull"], { env }).stdout).toContain(`${made.uuid}  People: 2 nodes and 1 relationship\n`);
  expect(artefact(["pull", made.uuid], { env }).stdout).toBe(input);
  const query = `MATCH p = ({uuid: '${made.graph.nodes[0].uuid}'})-->() RETURN p`;
  expect(artefact(["pull", "--query", query, "--to", "mermaid"], { env }).stdout).toContain(
    "n0 -->|KNOWS| n1",
  );
});

test("databases are listed, and failures exit 1 with one line", () => {
  expect(artefact(["db", "list"], { env }).stdout).toMatch(/^system +online$/m);
  for (const args of [
    ["pull", "no-such-uuid"],
    ["pull", "--database", "no_such_database"],
    ["db", "drop", "system", "--yes"],
  ]) {
    expect(artefact(args, { env })).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^error: .*\n$/),
    });
  }
});

test("a server that cannot be reached is told with both ways to start one", async () => {
  const { stderr } = artefact(["pull"], {
    env: { ...env, NEO4J_URL: `bolt://127.0.0.1:${await freePort()}` },
  });
  const compose = /"artefact db serve".*"docker compose -f (.*) up -d"/.exec(stderr)[1];
  expect(readFileSync(compose, "utf8")).toContain("dozerdb");
});

test.each([
  ["docs/neo4j.md", 'graph LR\n  n0(("Ada"))\n'],
  ["docs/apply.md", "engineer becomes lead\n"],
])("the code in %s runs", (page, stdout) => {
  expect(runPage(page, env)).toEqual({ status: 0, stderr: "", stdout });
});
