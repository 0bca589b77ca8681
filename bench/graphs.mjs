import { createArtefact, uuidFromName } from "artefact-graph";

const LABELS = [["Person"], ["Person", "Agent"], ["Team"], ["Project"]];
const TYPES = ["KNOWS", "WORKS_ON", "PART_OF"];
const uuids = [];

export function uuidOf(number) {
  uuids[number] ??= uuidFromName(`node ${number}`);
  return uuids[number];
}

export function nodeOf(number) {
  return {
    key: `${number}`,
    uuid: uuidOf(number),
    labels: LABELS[number % LABELS.length],
    properties: { name: `Node ${number}`, rank: number, active: number % 2 === 0 },
    position: { x: (number % 300) * 300, y: Math.floor(number / 300) * 300 },
  };
}

/**
 * The nodes `first` to `first + size`, with two relationships each: one to the next node, which any graph that
 * holds both nodes shares, and one to a scattered node, which is this graph's own.
 */
export function sample(size, first = 0, change = (node) => node) {
  const numbers = Array.from({ length: size }, (_, i) => first + i);
  const relationships = numbers.flatMap((number, i) => [
    { from: `${number}`, type: "NEXT", to: `${first + ((i + 1) % size)}` },
    {
      from: `${number}`,
      type: TYPES[number % TYPES.length],
      to: `${first + ((Math.imul(i + first + size, 2654435761 + first * 2) >>> 7) % size)}`,
      properties: { weight: number % 10 },
    },
  ]);
  return createArtefact({ nodes: numbers.map(nodeOf).map(change), relationships }).unwrap();
}
