import type { Artefact } from "../../model/types.js";
import { combineAll } from "../../operations/join/combine.js";
import { composeAll } from "../../operations/join/compose.js";
import { displayName, namesOf } from "../files/files.js";
import { detailsOf, type SourceFlags } from "../flags.js";
import { explainMatches } from "../terminal/explain.js";
import { Located, warningsFor } from "../terminal/report.js";
import { stepUuid } from "./step-uuid.js";

/** How several files become one graph. `"either"` combines them if they share a node, and composes them otherwise. */
export type Joining = "combine" | "compose" | "either";

/** Joins the graphs of several files. `paths` names them in messages. */
export function join(
  paths: readonly string[],
  inputs: Artefact[],
  flags: SourceFlags,
  joining: Joining,
): Artefact {
  const { matchOn, ignoreCase, sameLabel, onConflict, allowSameBaseLabel, positions, keepUuid } = flags;
  const choices = {
    ...detailsOf(flags),
    matchOn,
    ignoreCase,
    onConflict,
    allowSameBaseLabel,
    positions,
    sameLabel,
    keepUuid,
  };
  const options = {
    ...choices,
    uuid: stepUuid(inputs, [joining === "compose", choices]),
    ...warningsFor(namesOf(paths)),
  };
  const apartOptions = { ...detailsOf(flags), positions, uuid: options.uuid };
  const result = joining === "compose" ? composeAll(inputs, apartOptions) : combineAll(inputs, options);
  if (result.ok && flags.explain) explainMatches(paths, inputs, { matchOn, ignoreCase, sameLabel });
  if (result.ok) return result.value;

  const { error } = result;
  if (error.kind !== "operation" || error.tag !== "no_shared_bindings")
    throw new Located(namesOf(paths), error);
  const sideBySide = joining === "either" ? composeAll(inputs, apartOptions) : undefined;
  if (sideBySide?.ok) return sideBySide.value;
  const apart = paths.filter((_, i) => i > 0 && error.details.uuids.includes(inputs[i].uuid));
  const advice = `${matchOn ? "Check the keys of --match-on" : "Bind nodes by name with --match-on name"}, or use "artefact compose"`;
  throw new Located(namesOf(apart), `no node is shared with ${displayName(paths[0])}. ${advice}.`);
}
