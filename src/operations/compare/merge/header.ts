import { isDefaultSetting } from "../../../drawing/app-style.js";
import type { ArtefactOptions, HeaderDefaults } from "../../../model/checks/details.js";
import type { Artefact, JsonObject } from "../../../model/types.js";
import { styleAsEdited } from "../lineage/app-changes.js";
import { appearanceOf } from "./items.js";
import { mergeMemories } from "./memories.js";
import type { MergeResolver } from "./resolver.js";
import type { Side } from "./sides.js";
import type { Three } from "./three-way.js";
import { changedSide, each, mergeEntries } from "./three-way.js";

/** Merges the details of three versions. A detail that the caller gives replaces all three, so it cannot conflict. */
export function mergeHeaders(
  versions: Three<Artefact>,
  given: ArtefactOptions,
  resolver: MergeResolver,
  style: JsonObject | undefined,
): HeaderDefaults {
  const [base, ours, theirs] = versions;
  const subject = () => ({ on: "artefact" as const, uuid: base.uuid, name: base.title ?? base.uuid });
  const detail = (key: "title" | "description" | "baseLabel") =>
    given[key] === undefined
      ? resolver.mergeField(
          each(versions, (one) => one[key]),
          subject,
          "detail",
          key,
        )
      : undefined;
  const metadata = mergeEntries(
    each(versions, (one) => one.metadata),
    (values, key) =>
      key === "provenance" || Object.hasOwn(given.metadata ?? {}, key)
        ? undefined
        : (mergeMemories(values, key, resolver.winner) ??
          resolver.mergeField(values, subject, "detail", `metadata.${key}`)),
  );
  const caption = resolver.mergeField(
    each(versions, (one) => one.appearance?.caption),
    subject,
    "caption",
  );
  const extra = mergeEntries(
    each(versions, (one) => one.appearance?.extra),
    (values, key) => resolver.mergeField(values, subject, "detail", key),
  );
  // Versions of one file share a uuid, which stays. Edits in a script each mint one, and so does their merge.
  const isNew = new Set([base.uuid, ours.uuid, theirs.uuid]).size === 3;
  return {
    uuid: isNew
      ? undefined
      : changedSide(
          each(versions, (one) => one.uuid),
          Object.is,
        ),
    title: detail("title"),
    description: detail("description"),
    baseLabel: detail("baseLabel"),
    style: changedSide(
      each(versions, (one) => one.style),
      Object.is,
    ),
    metadata,
    appearance: appearanceOf(caption, style, extra),
  };
}

/** The style of the whole drawing. A default that the app filled into ours stays, unless someone chose otherwise. */
export function mergeStyles(versions: Three<Artefact>, ours: Side, theirs: Side): JsonObject | undefined {
  const [base, ourStyle = {}, theirStyle] = each(versions, ({ appearance }) => appearance?.style);
  const merged = mergeEntries([
    base,
    styleAsEdited(base, ourStyle, ours.graph, ours),
    styleAsEdited(base, theirStyle, theirs.graph, theirs),
  ]);
  const filledIn = Object.entries(ourStyle).filter(([key, value]) => isDefaultSetting(key, value));
  return filledIn.length === 0 ? merged : Object.freeze({ ...Object.fromEntries(filledIn), ...merged });
}
