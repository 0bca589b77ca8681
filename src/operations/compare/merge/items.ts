import { nodeName } from "../../../drawing/names.js";
import { makeNode, makeRelationship, sameRelationship } from "../../../model/artefact.js";
import type { Appearance, GraphNode, JsonObject, Relationship } from "../../../model/types.js";
import { getOwn, isEmpty, sameJson } from "../../../model/values/properties.js";
import { NO_VALUES, sameValues } from "../../../model/values/values.js";
import type { MergeResolver, Subject } from "./resolver.js";
import type { Three } from "./three-way.js";
import { each, mergeEntries } from "./three-way.js";

/** One node from its three versions, under our id. Where both sides added it, the base is blank. */
export function mergeNode(
  [given, ours, theirs]: readonly [GraphNode | undefined, GraphNode, GraphNode],
  { uuid, position }: Pick<GraphNode, "uuid" | "position">,
  resolver: MergeResolver,
): GraphNode {
  const base = given ?? makeNode("", "", [], NO_VALUES, null);
  if (uuid === ours.uuid && position === ours.position && looksTheSame(base, theirs)) return ours;
  const versions = [base, ours, theirs] as const;
  const subject = () => ({ on: "node" as const, uuid, name: nodeName(given ?? ours) });
  const values = resolver.mergeValues(versions, subject);
  const captions = each(versions, (node) => node.appearance?.caption);
  // A caption that only repeats the name follows it, and is no second conflict.
  const name = getOwn(values.properties, "name");
  const repeatsName =
    typeof name === "string" && versions.every((node, i) => captions[i] === node.properties.name);
  const caption = repeatsName ? name : resolver.mergeField(captions, subject, "caption");
  const labels = mergeLabelSets(each(versions, (node) => node.labels));
  return makeNode(ours.id, uuid, labels, values, position, mergeAppearances(versions, caption));
}

/** One relationship from its three versions, with our id and ends. */
export function mergeRelationship(
  versions: Three<Relationship>,
  subject: () => Subject,
  resolver: MergeResolver,
): Relationship {
  const [base, ours, theirs] = versions;
  if (sameRelationship(base, theirs) && sameJson(base.appearance, theirs.appearance)) return ours;
  const type = resolver.mergeField(
    each(versions, (one) => one.type),
    subject,
    "type",
  );
  const caption = resolver.mergeField(
    each(versions, (one) => one.appearance?.caption),
    subject,
    "caption",
  );
  return makeRelationship(
    ours.id,
    type,
    ours.fromId,
    ours.toId,
    resolver.mergeValues(versions, subject),
    mergeAppearances(versions, caption),
  );
}

/** Restyling never conflicts. */
function mergeAppearances(versions: Three<GraphNode | Relationship>, caption: string | undefined) {
  const style = mergeEntries(each(versions, ({ appearance }) => appearance?.style));
  return appearanceOf(caption, style, mergeEntries(each(versions, ({ appearance }) => appearance?.extra)));
}

export function appearanceOf(
  caption: string | undefined,
  style: JsonObject | undefined,
  extra: JsonObject | undefined,
): Appearance | undefined {
  const appearance = {
    ...(caption !== undefined && { caption }),
    ...(style && { style }),
    ...(extra && { extra }),
  };
  return isEmpty(appearance) ? undefined : Object.freeze(appearance);
}

/** Whether two nodes are alike in all but identity and position. */
export function looksTheSame(a: GraphNode, b: GraphNode): boolean {
  return sameJson(a.labels, b.labels) && sameValues(a, b) && sameJson(a.appearance, b.appearance);
}

function mergeLabelSets([base, ours, theirs]: Three<readonly string[]>): readonly string[] {
  if (sameJson(base, ours)) return theirs;
  const stays = (label: string) => !base.includes(label) || (ours.includes(label) && theirs.includes(label));
  return Object.freeze([...new Set([...ours, ...theirs])].filter(stays));
}
