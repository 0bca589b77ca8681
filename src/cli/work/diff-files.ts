import { drawDiff } from "../../formats/mermaid/write/diff.js";
import { graphOf, hasLastingUuid, seal } from "../../model/artefact.js";
import type { Artefact, Binding } from "../../model/types.js";
import { reportDiff } from "../../operations/compare/diff-report.js";
import { withoutBlankNodes } from "../../operations/compare/lineage/app-changes.js";
import { isSameGraph, withEarlierUuids } from "../../operations/compare/lineage/lineage.js";
import { matchNodes } from "../../operations/compare/lineage/match-nodes.js";
import { findBindings } from "../../operations/join/find-bindings.js";
import { namesOf, titleFor } from "../files/files.js";
import { load } from "../files/input.js";
import { deliver, formatOf } from "../files/output.js";
import { type DiagramFlags, type MatchFlags, type ReadFlags, svgOptionsOf } from "../flags.js";
import { inWords } from "../terminal/diff-words.js";
import { explainMatches } from "../terminal/explain.js";
import { at, say, warningsFor } from "../terminal/report.js";
import { unmetFlag } from "../unused-flags.js";

/** What a diff can be written as. */
export const DIFF_FORMATS = ["text", "mermaid", "svg", "html"] as const;

/** The flags of `artefact diff`. */
export interface DiffFlags
  extends ReadFlags,
    MatchFlags,
    Pick<DiagramFlags, "direction" | "layout" | "theme"> {
  readonly to?: (typeof DIFF_FORMATS)[number];
  readonly output?: string;
  readonly force?: boolean;
}

/** Writes what changed between two files, and sets the exit code to 1 if anything did. */
export async function diffFiles(paths: string[], flags: DiffFlags): Promise<void> {
  const asked = formatOf({ output: flags.output })?.name;
  const to = flags.to ?? DIFF_FORMATS.find((format) => format === asked) ?? "text";
  const unmet = unmetFlag(flags, to);
  if (unmet) throw new Error(unmet);
  const [before, after] = asVersions(await load(paths[0], flags), await load(paths[1], flags), flags);
  const bindings = await at(namesOf(paths), () => bindingsOf(before, after, flags));
  const report = reportDiff(before, after, bindings);
  if (flags.explain) explainMatches(paths, [before, after], flags);
  const { direction, layout } = flags;
  const warnings = warningsFor(namesOf(paths));
  const writers = {
    text: () => inWords(report),
    mermaid: () => drawDiff(report, { direction, ...warnings }),
    svg: async () =>
      (await import("../../formats/svg/diff.js")).renderDiff(report, svgOptionsOf({ ...flags, ...warnings })),
    html: async () =>
      (await import("./diff-page.js")).diffPage([before, after], bindings, {
        name: titleFor(paths.slice(1)),
        layout,
        direction,
        ...warnings,
      }),
  };
  const text = await writers[to]();
  process.exitCode = report.nodes.length + report.relationships.length > 0 ? 1 : 0;
  await deliver(text, to, flags, { sources: paths, isPart: true });
}

/** Two versions of a drawing, in which a node that lacks a lasting uuid has the same one on both sides. */
function asVersions(
  old: Artefact,
  current: Artefact,
  { matchOn, namespace }: DiffFlags,
): [Artefact, Artefact] {
  const isDrawn = ({ graph }: Artefact) => graph.nodes.every(({ position }) => position);
  if (matchOn || namespace !== undefined || !isDrawn(old) || !isDrawn(current)) return [old, current];
  const [before, after] = [old, current].map((version) => withoutBlankNodes(graphOf(version)));
  const { origins } = matchNodes(before, after);
  if (!isSameGraph(before, after, origins)) return [old, current];
  const lacksLastingUuid = (j: number) => !hasLastingUuid(after, j) || !hasLastingUuid(before, origins[j]);
  return [seal(old, before), seal(current, withEarlierUuids(before, after, origins, lacksLastingUuid))];
}

function bindingsOf(
  before: Artefact,
  after: Artefact,
  { matchOn, ignoreCase, sameLabel }: MatchFlags,
): readonly Binding[] {
  const found = findBindings(before, after, { matchOn, ignoreCase, sameLabel, ...warningsFor() });
  if (found.ok) return found.value;
  if (found.error.kind !== "operation" || found.error.tag !== "no_shared_bindings") throw found.error;
  if (!matchOn && before.graph.nodes.length > 0 && after.graph.nodes.length > 0) {
    say(
      "warning",
      "The files share no uuid, so everything differs. Add --match-on name, or a --namespace to compare by id.",
    );
  }
  return [];
}
