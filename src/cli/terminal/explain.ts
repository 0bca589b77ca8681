import { labelledName } from "../../drawing/names.js";
import { graphOf } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { align } from "../../operations/join/bind.js";
import type { MatchOptions } from "../../operations/join/match.js";
import { displayName } from "../files/files.js";
import { say } from "./report.js";

/** Lists on stderr which nodes of several files are taken as one, and why. */
export function explainMatches(
  paths: readonly string[],
  inputs: readonly Artefact[],
  options: MatchOptions,
): void {
  const parts = inputs.map(graphOf);
  const groups = new Map<number, { path: string; node: GraphNode }[]>();
  for (const [p, slots] of align("combine", parts, [], options).slots.entries()) {
    for (const [i, slot] of slots.entries()) addTo(groups, slot, { path: paths[p], node: parts[p].nodes[i] });
  }
  const matches = [...groups.values()].filter((group) => group.length > 1);
  for (const group of matches) {
    const by = group.every(({ node }) => node.uuid === group[0].node.uuid) ? "uuid" : String(options.matchOn);
    say(
      "matched",
      `${group.map(({ path, node }) => `${labelledName(node)} in ${displayName(path)}`).join(" = ")}, by ${by}`,
    );
  }
  if (matches.length === 0) say("matched", "nothing");
}
