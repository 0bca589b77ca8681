// Draws the pictures of docs/choosing.md by running each operation. With --check, it only compares them.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import * as graphs from "artefact-graph";
import { renderSvg } from "artefact-graph/svg";

const [GAP, HEADING, MARGIN] = [16, 30, 8];

/** A flowchart in which the same name always gives the same uuid. */
const chart = (links) => graphs.fromMermaid(`graph LR; ${links}`, { namespace: "choosing" }).unwrap();
const uuidOf = (name) => graphs.uuidFromName(`choosing/${name}`);
const named = (name) => ({ key: name, uuid: uuidOf(name), properties: { name } });

const friends = chart("Ada -->|KNOWS| Bo");
const [pets, walks] = [chart("Cy -->|WALKS| Rex"), chart("Bo -->|WALKS| Rex")];
const fullName = chart("Robert -->|WALKS| Rex");
const [base, ours, theirs] = [
  chart("Ada -->|KNOWS| Bo; Ada -->|KNOWS| Cy"),
  friends,
  chart("Ada -->|KNOWS| Bo; Ada -->|KNOWS| Cy; Bo -->|WALKS| Rex"),
];
const addRex = (artefact) =>
  graphs.graft(artefact, {
    nodes: [named("Bo"), named("Rex")],
    relationships: [{ from: "Bo", type: "WALKS", to: "Rex" }],
  });
const importing = (drawing, source) => graphs.importInto(drawing, source, { name: "people" }).unwrap();
const drawing = addRex(importing(graphs.createArtefact({ nodes: {} }).unwrap(), base)).unwrap();
const april = chart("Ada -->|KNOWS| Bo; Ada -->|KNOWS| Di");
const binding = { uuidA: uuidOf("Bo"), uuidB: uuidOf("Robert") };

/** The last panel of each picture is the result. */
const PICTURES = {
  compose: { a: friends, b: pets, "compose(a, b)": graphs.compose(friends, pets).unwrap() },
  combine: { a: friends, b: walks, "combine(a, b)": graphs.combine(friends, walks).unwrap() },
  harmonise: {
    a: friends,
    b: fullName,
    "Bo is Robert": graphs.harmonise(friends, fullName, [binding], { onWarning() {} }).unwrap(),
  },
  graft: { a: friends, "Rex grafted on": addRex(friends).unwrap() },
  merge: { base, ours, theirs, merged: graphs.mergeVersions(base, ours, theirs).unwrap() },
  import: { "March’s source": base, drawing, "April’s source": april, imported: importing(drawing, april) },
};

async function panelOf([title, { graph, ...details }]) {
  const nodes = graph.nodes.map((node) => ({ ...node, position: null }));
  const svg = await renderSvg(
    { ...details, title: null, graph: { ...graph, nodes } },
    { direction: "TB", theme: "arrows_default" },
  );
  const [width, height] = ["width", "height"].map((side) => Number(svg.match(` ${side}="([\\d.]+)"`)[1]));
  return { title, svg, ownWidth: width, width: Math.max(width, 130), height };
}

function sideBySide(name, panels) {
  const height = HEADING + Math.max(...panels.map((panel) => panel.height)) + MARGIN;
  let right = 0;
  const parts = panels.map(({ title, svg, width, ownWidth }, i) => {
    const isResult = i === panels.length - 1;
    const left = right + (isResult ? 3 * GAP : i === 0 ? MARGIN : GAP);
    right = left + width;
    return [
      isResult ? `<text x="${left - 1.5 * GAP}" y="${height / 2 + 16}" font-size="26">→</text>` : "",
      `<rect x="${left}" y="${MARGIN}" width="${width}" height="${height - MARGIN}" rx="8" fill="none" stroke="#bbb"/>`,
      `<text x="${left + width / 2}" y="${HEADING}" font-size="14" font-weight="bold">${title}</text>`,
      `<g transform="translate(${left + (width - ownWidth) / 2} ${HEADING + 4})">${svg}</g>`,
    ].join("");
  });
  const size = `width="${right + MARGIN}" height="${height + MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${right + MARGIN} ${height + MARGIN}" font-family="sans-serif" text-anchor="middle">
<title>What ${name} does</title>
<rect ${size} rx="8" fill="#fff"/>
${parts.join("\n")}
</svg>
`;
}

for (const [name, panels] of Object.entries(PICTURES)) {
  const path = `docs/choosing/${name}.svg`;
  const svg = sideBySide(name, await Promise.all(Object.entries(panels).map(panelOf)));
  if (process.argv.includes("--check"))
    assert.ok(readFileSync(path, "utf8") === svg, `${path} is stale. Run "npm run docs:pictures".`);
  else writeFileSync(path, svg);
}
