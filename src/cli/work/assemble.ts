import type { Artefact } from "../../model/types.js";
import { namesOf } from "../files/files.js";
import type { Source } from "../files/input.js";
import { sourcesOf } from "../files/input.js";
import { cuts, detailsOf, type SourceFlags } from "../flags.js";
import { at } from "../terminal/report.js";
import type { Joining } from "./join.js";

/**
 * Loads files, joins them if there are several, and cuts the result down as the flags ask. The warnings of the cut name
 * `flags.askedAt` where there is one, and otherwise the files.
 */
export async function assemble(
  paths: readonly string[],
  flags: SourceFlags & { readonly askedAt?: string },
  joining: Joining,
  opened?: readonly Source[],
): Promise<Artefact> {
  const inputs: Artefact[] = [];
  const sources = opened ?? (await sourcesOf(paths));
  for (const { name, read } of sources)
    inputs.push(await at(name, () => read(flags, sources.length === 1 ? detailsOf(flags) : {})));
  const whole =
    inputs.length === 1
      ? inputs[0]
      : (await import("./join.js")).join(
          sources.map(({ name }) => name),
          inputs,
          flags,
          joining,
        );
  const place = namesOf(paths);
  return cuts(flags)
    ? at(place, async () => (await import("./cut.js")).cut(whole, flags, flags.askedAt ?? place))
    : whole;
}
