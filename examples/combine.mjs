// Two Arrows drawings that share a node become one diagram and one Cypher statement.
import { readFileSync } from "node:fs";
import { combine, fromArrows, toCypherMerge, toMermaid } from "artefact-graph";

const load = (name) => fromArrows(readFileSync(new URL(`../fixtures/${name}`, import.meta.url))).unwrap();

const both = combine(load("people.json"), load("projects.json"), { title: "Who runs what" }).unwrap();

console.log(toMermaid(both, { tidy: true }));
console.log();
console.log(toCypherMerge(both));
