import { nodeName } from "../../drawing/names.js";
import type { KindGiven } from "../../formats/arrows/restore/kinds.js";
import type { Restored } from "../../formats/arrows/restore/restore.js";
import { kindInWords } from "../../formats/value-text.js";
import { addTo } from "../../model/collections.js";
import { count, firstFew, quote } from "../../model/results/messages.js";

const UNDONE = {
  details: "gave back the title and description, which the app dropped",
  shift: "moved the whole drawing back to where it was",
  style: "gave back the drawing's style, which Import dropped",
};

/** What was given back to a drawing, as a line for each thing. */
export function restoredInWords({ blankNodes, identified, kinds, undone }: Restored): string[] {
  const names = firstFew(identified.map((node) => quote(nodeName(node))));
  return [
    ...(blankNodes > 0 ? [`removed ${count(blankNodes, "blank node")} that the app left`] : []),
    ...undone.map((what) => UNDONE[what]),
    ...(identified.length > 0
      ? [`gave back ${count(identified.length, "uuid")} that the file had lost: ${names}`]
      : []),
    ...kindsInWords(kinds),
  ];
}

/** A line for each key whose values were given a kind, such as integer, with the reason. */
export function kindsInWords(kinds: readonly KindGiven[]): string[] {
  const alike = new Map<string, KindGiven[]>();
  for (const each of kinds) addTo(alike, JSON.stringify([each.key, each.kind, each.throughout]), each);
  return Array.from(alike.values(), (group) => {
    const [{ key, kind, throughout }] = group;
    const reason = throughout === undefined ? "as it was before" : `as it is throughout ${throughout}`;
    return `made ${quote(key)} ${kindInWords(kind)}, ${reason}: ${firstFew(group.map(({ name }) => quote(name)))}`;
  });
}
