import { expect, test } from "vitest";
import { fromArrows, toArrows } from "../../src/index.js";
import { artefact, folderWith } from "../support/cli.js";
import { graph, uuid } from "../support/graphs.js";

const model = (n, other) => {
  const drawn = (label) => ({
    labels: [label],
    properties: { name: "String" },
    appearance: { caption: label },
  });
  return toArrows(graph({ [n]: drawn("User"), [n + 1]: drawn(other) }));
};
const FILES = {
  "g.mmd": "graph LR; Shop -->|USES| Pay -->|USES| Ledger -->|CALLS| Pay; Docs",
  "a.json": model(5, "Order"),
  "b.json": model(1, "Post"),
};
const run = (line) => artefact(line.split(" "), { cwd: folderWith(FILES) });

test.each([
  ["g.mmd --path Shop Ledger", 0, "Shop -USES-> Pay -USES-> Ledger\n"],
  ["--path Pay Shop g.mmd --direction in", 0, "Pay <-USES- Shop\n"],
  ["g.mmd --path Pay Shop", 1, "No path leads from Pay to Shop. There is one with --direction both.\n"],
  ["g.mmd --cycles", 1, "Pay, Ledger\n  Pay -USES-> Ledger\n  Ledger -CALLS-> Pay\n1 cycle.\n"],
  ["g.mmd --cycles --type USES", 0, "No cycles.\n"],
  [
    "g.mmd --reach Ledger --direction in --type USES",
    0,
    "Pay (1 step)\nShop (2 steps)\nLedger is reached from 2 nodes.\n",
  ],
  ["g.mmd --reach Shop --depth 1", 0, "Pay (1 step)\nShop reaches 1 node.\n"],
  [
    "g.mmd --path Pay Ledger --to mermaid --direction TB",
    0,
    'graph TB\n  n1(("Pay"))\n  n2(("Ledger"))\n  n1 -->|USES| n2\n',
  ],
])("query %s", (line, status, stdout) => {
  expect(run(`query ${line}`)).toEqual({ status, stdout, stderr: "" });
});

test.each([
  ["g.mmd", 2, /ask one of/],
  ["g.mmd --path Shop", 2, /ask one of/],
  ["g.mmd --cycles --direction up", 2, /takes out, in, both/],
  ["g.mmd --reach Nobody", 1, /no node has the name or uuid "Nobody"/],
  ["g.mmd --cycles --type USE", 0, /no relationship has the type "USE"/],
  ["a.json --reach User -o a.json", 1, /the rest of it would be lost/],
])("query %s exits %i, and says why", (line, status, message) => {
  expect(run(`query ${line}`)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test.each([":label", ":caption", "name --same-label"])(
  "two models are joined on %s, and --explain says how",
  (keys) => {
    const { stdout, stderr } = run(`combine a.json b.json --keep-uuid left --explain --match-on ${keys}`);
    expect(
      fromArrows(stdout)
        .unwrap()
        .graph.nodes.map((node) => node.uuid),
    ).toEqual([5, 6, 2].map(uuid));
    expect(stderr).toBe(`matched: User (User) in a.json = User (User) in b.json, by ${keys.split(" ")[0]}\n`);
  },
);
