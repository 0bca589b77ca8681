import { expect, test } from "vitest";
import { combine, fromCypher } from "../../src/index.js";
import { artefact, folderWith } from "../support/cli.js";

const NAMES = ["Air (force)", "Max (onConflict)", "Use combine to merge them", "a (name) (tidy)"];
const script = (name, age) => `CREATE (:Unit {name: '${name}', age: ${age}})`;

test.each(NAMES)("the command names its flag, and prints %j as it was written", (name) => {
  const cwd = folderWith({ "a.cypher": script(name, 1), "b.cypher": script(name, 2) });
  const { stderr } = artefact("combine a.cypher b.cypher --match-on name --on-conflict error".split(" "), {
    cwd,
  });
  expect(stderr).toContain(
    `"age" of "${name}" is 1 or 2. Make them agree, or let a side win (--on-conflict).`,
  );
});

test("a program is told of the option, in an error with no other fields than before", () => {
  const [a, b] = [1, 2].map((age) => fromCypher(script(NAMES[0], age)).unwrap());
  const { error } = combine(a, b, { matchOn: ["name"], onConflict: "error" });
  expect(error.message).toMatch(/"Air \(force\)".*let a side win \(onConflict\)\.$/);
  expect(Object.keys(error).sort()).toEqual(["details", "kind", "name", "op", "tag"]);
});
