import { nodeName, relationshipName } from "../../drawing/names.js";
import { groupsOf, KindsByKey } from "../../formats/kinds-by-key.js";
import { kindInWords } from "../../formats/value-text.js";
import { graphOf } from "../../model/artefact.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import type { Typed } from "../../model/values/typed.js";
import { typedAt } from "../../model/values/values.js";

/** A line for each key whose values are of several kinds within one label or type. It names those that are unusual. */
export function mixedKindsInWords(artefact: Artefact): string[] {
  const { nodes, relationships, topology } = graphOf(artefact);
  const kinds = new KindsByKey<number>();
  for (const [at, item] of [...nodes, ...relationships].entries()) {
    const groups = groupsOf(item);
    for (const key in item.properties) kinds.add(groups, key, typedAt(item, key) as Typed, at);
  }
  const nameOf = (at: number, r = at - nodes.length) =>
    quote(
      r < 0
        ? nodeName(nodes[at])
        : relationshipName(nodes[topology.from[r]], relationships[r].type, nodes[topology.to[r]]),
    );
  return kinds.mixed().map(({ group, key, owners }) => {
    const [[usual], ...others] = [...withNumbersAsOne(owners)].sort(([, a], [, b]) => b.length - a.length);
    const unusual = others.map(
      ([kind, places]) =>
        `${kindInWords(kind)} in ${firstFew(
          places.slice(0, 5).map((at) => nameOf(at)),
          ", ",
          places.length,
        )}`,
    );
    return `${quote(key)} has mixed kinds in ${group.name}: it is ${unusual.join("; ")}, and otherwise ${kindInWords(usual)}`;
  });
}

function withNumbersAsOne(owners: ReadonlyMap<string, number[]>): Map<string, number[]> {
  const joined = new Map(owners);
  for (const list of ["", "[]"]) {
    const [integers, floats] = [owners.get(`integer${list}`), owners.get(`float${list}`)];
    if (!integers || !floats) continue;
    for (const kind of ["integer", "float"]) joined.delete(kind + list);
    joined.set(`number${list}`, [...integers, ...floats]);
  }
  return joined;
}
