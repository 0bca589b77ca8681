// The main entry's work, and the same work in other libraries. speed.mjs and release.mjs time it.
import assert from "node:assert/strict";
import * as current from "artefact-graph";
import { stronglyConnectedComponents } from "graphology-components";
import { bidirectional } from "graphology-shortest-path";
import { produce } from "immer";
import * as graphology from "./graphology.mjs";
import { nodeOf, sample, uuidOf } from "./graphs.mjs";

const EXPORTERS =
  "toArrows toArrowsLink toCypherCreate toCypherMerge toCypherCreateParams toCypherMergeParams toCypherBatches toMermaid";
export const exporters = EXPORTERS.split(" ");
export const CHAIN = 20;

/** Whether a piece of work is ours, and not what it is compared with. */
export const isOwnWork = (name) => !/^(graphology|immer|JSON|papaparse|heap)/.test(name);

/** Two drawings that share half their nodes. Both were drawn from the same corner, so their nodes collide. */
export function filesOf(size) {
  const fromCorner = (node, i) => ({ ...node, position: nodeOf(i).position });
  return {
    leftJson: current.toArrows(sample(size)),
    rightJson: current.toArrows(sample(size, size / 2, fromCorner)),
  };
}

/** A drawing's graph without its positions: only our join moves nodes out of each other's way. */
function unplaced(json) {
  const { nodes, relationships } = JSON.parse(json);
  return { nodes: nodes.map(({ position: _, ...node }) => node), relationships };
}

function chainOf(start, step) {
  let current = start;
  for (let i = 0; i < CHAIN; i++) current = step(current, i).unwrap();
}

/** Each group loads what it needs and lets go of it, so that no group's heap slows another's collections. */
export function groupsOf(library) {
  const { combine, combineAll, fromArrows, graft, toArrows, updateNode } = library;
  const load = (json) => fromArrows(json).unwrap();
  return [
    ...Object.entries({ indented: (json) => json, compact: (json) => JSON.stringify(JSON.parse(json)) }).map(
      ([spelling, spell]) =>
        (files) => {
          const [leftJson, rightJson] = [files.leftJson, files.rightJson].map(spell);
          const ours = () => toArrows(combine(load(leftJson), load(rightJson)).unwrap());
          const theirs = () =>
            graphology.write(graphology.mergeInto(graphology.load(leftJson), graphology.load(rightJson)));
          if (spelling === "compact") assert.deepEqual(unplaced(ours()), unplaced(theirs()));
          return {
            [`JSON.parse, ${spelling}`]: () => JSON.parse(leftJson),
            [`fromArrows, ${spelling}`]: () => load(leftJson),
            [`graphology: parse and load, ${spelling}`]: () => graphology.load(leftJson),
            [`load two, combine, write, ${spelling}`]: ours,
            [`graphology: load two, merge, write, ${spelling}`]: theirs,
          };
        },
    ),
    function unstamped({ leftJson }) {
      const json = leftJson.replace(/,\s*"uuid": "[^"]*"/g, "");
      const resaved = leftJson.replace(/"uuid": "[^"]*",/, "");
      return {
        "fromArrows, deriving the artefact's uuid": () => load(resaved),
        "fromArrows, deriving node uuids": () => load(json),
      };
    },
    function joining({ leftJson, rightJson }) {
      const [left, right] = [leftJson, rightJson].map(load);
      const [theirLeft, theirRight] = [leftJson, rightJson].map(graphology.load);
      assert.deepEqual(
        unplaced(toArrows(combine(left, right).unwrap())),
        unplaced(graphology.write(graphology.union(theirLeft, theirRight))),
      );
      return {
        combine: () => combine(left, right).unwrap(),
        "graphology: union": () => graphology.union(theirLeft, theirRight),
      };
    },
    function fragments({ leftJson, rightJson }, size) {
      const [left, right] = [leftJson, rightJson].map(load);
      const count = Math.min(1000, size / 10);
      const each = (2 * size) / count;
      const parts = Array.from({ length: count }, (_, i) =>
        load(toArrows(sample(each, Math.floor((i * each * 3) / 4)))),
      );
      return {
        "combine, beside combineAll": () => combine(left, right).unwrap(),
        combineAll: () => combineAll(parts).unwrap(),
      };
    },
    function editing({ leftJson }, size) {
      const left = load(leftJson);
      const scions = Array.from({ length: CHAIN }, (_, i) => {
        const nodes = [i, size + 2 * i, size + 2 * i + 1].map(nodeOf);
        return {
          nodes,
          relationships: [1, 2].map((to) => ({ from: nodes[0].key, type: "HAS", to: nodes[to].key })),
        };
      });
      return {
        [`graft, ${CHAIN} in a chain`]: () => chainOf(left, (current, i) => graft(current, scions[i])),
        [`updateNode, ${CHAIN} in a chain`]: () =>
          chainOf(left, (current, i) => updateNode(current, uuidOf(i), { properties: { rank: -1 } })),
      };
    },
    function merging({ leftJson }) {
      const edited = (side) => {
        const drawing = JSON.parse(leftJson);
        for (let i = side; i < drawing.nodes.length; i += 10) drawing.nodes[i].properties.rank = -1;
        drawing.relationships = drawing.relationships.filter((_, r) => r % 100 !== side);
        drawing.nodes.push({
          id: `n${drawing.nodes.length}`,
          properties: { uuid: library.uuidV7() },
          position: { x: -500, y: 0 },
        });
        return JSON.stringify(drawing);
      };
      const files = [JSON.stringify(JSON.parse(leftJson)), edited(1), edited(2)];
      const versions = files.map(load);
      assert.equal(
        library.mergeVersions(...versions).unwrap().graph.nodes.length,
        versions[0].graph.nodes.length + 2,
      );
      return {
        "load three versions": () => files.map(load),
        mergeVersions: () => library.mergeVersions(...versions).unwrap(),
      };
    },
    function mergingUnstamped({ leftJson }) {
      const { nodes, relationships } = JSON.parse(leftJson);
      /** A drawing without uuids, as Import leaves it after `rounds` rounds: renumbered and shifted. */
      const imported = (rounds, change = () => {}) => {
        const id = (old) => `n${Number(old.slice(1)) + rounds}`;
        const drawing = {
          nodes: nodes.map(
            ({ id: old, position: { x, y }, labels, properties: { uuid: _, name, ...properties } }) => ({
              id: id(old),
              position: { x: x + 129 * rounds, y: y - 4 },
              caption: name,
              labels,
              properties,
              style: {},
            }),
          ),
          relationships: relationships.map((each, r) => ({
            ...each,
            id: `n${r + rounds}`,
            fromId: id(each.fromId),
            toId: id(each.toId),
          })),
        };
        change(drawing);
        return JSON.stringify(drawing);
      };
      const edited = (side) =>
        imported(side + 1, (drawing) => {
          for (let i = side; i < nodes.length; i += 10) drawing.nodes[i].properties.rank = -1;
          for (let i = side + 2; i < nodes.length; i += 100) drawing.nodes[i].caption += " renamed";
          drawing.relationships = drawing.relationships.filter((_, r) => r % 100 !== side + 50);
        });
      const files = [imported(1), edited(1), edited(2)];
      const versions = files.map(load);
      const merged = library.mergeVersions(...versions).unwrap().graph.nodes;
      assert.deepEqual(
        [merged.length, merged.filter(({ properties }) => properties.rank === -1).length],
        [nodes.length, nodes.length / 5],
      );
      return {
        "load three unstamped versions": () => files.map(load),
        "mergeVersions, unstamped and renumbered": () => library.mergeVersions(...versions).unwrap(),
      };
    },
    function editingAll({ leftJson }) {
      const left = load(leftJson);
      const ours = () =>
        library
          .edit(left, (draft) => {
            for (const { uuid } of left.graph.nodes) draft.updateNode(uuid, { properties: { rank: -1 } });
          })
          .unwrap();
      const theirs = () =>
        produce(left, (draft) => {
          for (const node of draft.graph.nodes) node.properties.rank = -1;
        });
      assert.deepEqual(ours().graph.nodes, theirs().graph.nodes);
      return { "edit of every node": ours, "immer: produce": theirs };
    },
    function asking({ leftJson }, size) {
      const [left, theirs] = [load(leftJson), graphology.load(leftJson)];
      const pairs = Array.from({ length: 50 }, (_, i) => [uuidOf(i), uuidOf(size - 1 - ((i * 37) % size))]);
      const ourPaths = () => pairs.map((pair) => library.shortestPath(left, ...pair).nodes.length);
      const theirPaths = () => pairs.map((pair) => bidirectional(theirs, ...pair).length);
      assert.deepEqual(ourPaths(), theirPaths());
      // graphology's search recurses, and overflows the stack on one large cycle. Here no cycle has over 100 nodes.
      const blocks = library
        .filter(left, { relationship: ({ fromId, toId }) => fromId.slice(0, -2) === toId.slice(0, -2) })
        .unwrap();
      const theirBlocks = graphology.load(toArrows(blocks));
      const cyclic = (groups) => groups.filter(({ length }) => length > 1).length;
      assert.equal(cyclic(library.findCycles(blocks)), cyclic(stronglyConnectedComponents(theirBlocks)));
      return {
        "shortestPath, 50 pairs": ourPaths,
        "graphology: bidirectional": theirPaths,
        findCycles: () => library.findCycles(blocks),
        "graphology: strongly connected components": () => stronglyConnectedComponents(theirBlocks),
      };
    },
    function exporting({ leftJson }) {
      const left = load(leftJson);
      // Reading a character makes the engine finish a string that it has only promised to join.
      const finish = (written) => (written.text ?? written)[0];
      return {
        "JSON.stringify": () => finish(JSON.stringify(left)),
        "toArrows, drawing form": () => finish(toArrows(left, { form: "drawing" })),
        ...Object.fromEntries(exporters.map((name) => [name, () => finish(library[name](left))])),
      };
    },
  ];
}
