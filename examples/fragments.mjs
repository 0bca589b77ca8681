// Three fragments, drawn apart and sharing no uuids, become one graph.
import { readFileSync } from "node:fs";
import { combineAll, fromArrows, fromMermaid, toCypherMerge, toMermaid } from "artefact-graph";

const read = (name) => readFileSync(new URL(`../fixtures/garden/${name}`, import.meta.url));

const fragments = [
  fromArrows(read("people.json"), { captionAs: "name" }).unwrap(),
  fromArrows(read("plots.json")).unwrap(),
  fromMermaid(read("plants.mmd"), { keepLook: true }).unwrap(),
];
const garden = combineAll(fragments, { matchOn: ["name"], title: "Community garden" }).unwrap();

console.log(toMermaid(garden, { tidy: true }));
console.log();
console.log(toCypherMerge(garden));
