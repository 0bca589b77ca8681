import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromArrows } from "../../src/index.js";
import { artefact, folderWith } from "../support/cli.js";
import { fixture } from "../support/graphs.js";

const stored = (name) => fixture(`release-0.3.0/${name}`).toString();

test("the diagrams that 0.3.0 drew are still current", () => {
  const names = ["page.md", "chart.mmd", "chart.svg"];
  const cwd = folderWith(Object.fromEntries(names.map((name) => [name, stored(`docs/${name}`)])));
  expect(artefact(["docs", "page.md", "--check"], { cwd })).toMatchObject({ status: 0, stderr: "" });
});

test("a drawing that 0.3.0 imported into is in normal form, and still remembers its source", () => {
  const cwd = folderWith({
    "team.arrows": stored("imported.arrows").replace('"age":"36"', '"age":"37"'),
    "people.csv": "id,name,labels,age:int,joined:date\np1,Ada,Person,36,2020-01-06\np2,Robert,Person,30,\n",
    "knows.csv": "from,type,to,since:int\np1,MENTORS,p2,2024\n",
  });
  expect(artefact(["fmt", "--check", "team.arrows"], { cwd }).status).toBe(0);
  expect(
    artefact(["import", "people.csv", "knows.csv", "--into", "team.arrows", "--yes"], { cwd }).status,
  ).toBe(0);
  const { nodes } = fromArrows(readFileSync(join(cwd, "team.arrows"))).unwrap().graph;
  expect(nodes.map(({ uuid, properties }) => [uuid, properties.name, properties.age])).toEqual([
    ["4eddd108-a0dc-7825-96ed-2febd5b65651", "Robert", 30],
    ["e30864a7-21a0-74e5-bfef-7f229994d821", "Ada", 37],
  ]);
});
