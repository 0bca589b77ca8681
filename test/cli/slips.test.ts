import { toHtml } from "artefact-graph/html";
import { expect, test } from "vitest";
import { toSvg } from "../../src/formats/svg/index.js";
import { artefact, folderWith } from "../support/cli.js";
import { fixture, graph } from "../support/graphs.js";

test.each([
  ["convert a.csv b.csv", "error: b.csv: no such file or folder"],
  ["convert g.json out.json", "Put -o before the output"],
  ["convert g.svg", "error: g.svg: is an SVG picture, which cannot be read"],
  ["convert g.html", "error: g.html: is the viewer's page, which cannot be read"],
  ["docs page.md", "error: page.md:1: tiddy: is neither a file nor an option of a marker"],
])("the slip in %s is named", (line, message) => {
  const cwd = folderWith({
    "a.csv": "name,age\nAda,36\n",
    "g.json": fixture("people.json"),
    "g.svg": `${toSvg(graph([1]))}\n`,
    "g.html": toHtml(graph([1])),
    "page.md": "<!-- artefact: g.json tiddy -->\n<!-- /artefact -->\n",
  });
  const { status, stdout, stderr } = artefact(line.split(" "), { cwd });
  expect([status > 0, stdout, stderr]).toEqual([true, "", expect.stringContaining(message)]);
});
