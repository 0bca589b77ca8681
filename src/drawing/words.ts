import { UNTYPED } from "../model/artefact.js";
import { FLAG, isTextList, rule } from "../model/checks/rules.js";
import type { GraphNode, Relationship } from "../model/types.js";
import { valueText } from "../model/values/properties.js";
import type { Values } from "../model/values/values.js";
import { typeAt } from "../model/values/values.js";
import { nameKey } from "./names.js";
import type { PicturedName } from "./pictured-names.js";

/** What a picture writes on a node. It has no internal id, and no word twice. */
export interface NodeText {
  readonly name: string | undefined;
  /** The property that stands in for a name. */
  readonly key?: string;
  readonly labels: readonly string[];
}

/** The keys of the properties to show, or all of them. */
export type ShownKeys = readonly string[] | "all" | boolean | undefined;

/** The rule for the option `properties`. */
export const SHOWN_KEYS = rule<ShownKeys>(
  'a list of keys, or "all"',
  (value) => value === "all" || FLAG.fits(value) || isTextList(value),
);

/** The name and labels to write on a node. The base label is left out, and so is a label that repeats the name. */
export function wordsOn(
  node: GraphNode,
  baseLabel: string | null,
  pictured: PicturedName | undefined,
): NodeText {
  const name = pictured?.name;
  const folded = (text: string) => text.toLowerCase().replace(/[\s_-]/g, "");
  const shownAsName = name === undefined ? undefined : folded(name);
  return {
    name,
    key: pictured?.key,
    labels: node.labels.filter((label) => label !== baseLabel && folded(label) !== shownAsName),
  };
}

/** `key: value` for each property that is shown, but for the one that the name already says. */
export function propertyLines(item: Values, shown: ShownKeys, name?: string, standIn?: string): string[] {
  if (!shown) return [];
  const { properties } = item;
  const shownAsName = name === undefined ? undefined : nameKey(item);
  return (typeof shown === "object" ? shown : Object.keys(properties))
    .filter(
      (key) =>
        Object.hasOwn(properties, key) && !(key === shownAsName && valueText(properties[key]) === name),
    )
    .filter((key) => key !== standIn)
    .map((key) => `${key}: ${valueText(properties[key], typeAt(item, key))}`);
}

/** What a picture writes on a relationship: its type, if it has one, and then its properties. */
export function linkLines(relationship: Pick<Relationship, "type"> & Values, shown: ShownKeys): string[] {
  return [
    ...(relationship.type === UNTYPED ? [] : [relationship.type]),
    ...propertyLines(relationship, shown),
  ];
}
