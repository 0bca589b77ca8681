import { diffCaptions } from "../../drawing/diff-names.js";
import { PREFIX } from "../../drawing/flowchart-look.js";
import { PALETTE } from "../../drawing/palette.js";
import { createArtefact } from "../../model/create.js";
import { LIMITS } from "../../model/limits.js";
import { shorten } from "../../model/results/messages.js";
import type { ChangeKind, DiffReport } from "../../operations/compare/diff-report.js";
import { MARKS } from "../../operations/compare/diff-report.js";
import type { RenderSvgOptions } from "./render.js";
import { renderSvg } from "./render.js";

/** Each kind has its own outline as well as its colour, and its mark or word in the text. */
const LOOKS: Record<ChangeKind, { fill: string; line: string; stroke: string }> = {
  added: { fill: PALETTE.green, line: "#2f9e44", stroke: "stroke-width:4" },
  removed: { fill: PALETTE.red, line: "#e5534b", stroke: "stroke-width:2,stroke-dasharray:8 5" },
  changed: { fill: PALETTE.yellow, line: "#b08800", stroke: "stroke-width:3,stroke-dasharray:2 3" },
};

/** Draws what changed, with the unchanged nodes that it touches. */
export function renderDiff(report: DiffReport, options: RenderSvgOptions): Promise<string> {
  const style = (kind: ChangeKind) => ({
    [`${PREFIX}style`]: `fill:${LOOKS[kind].fill},stroke:${LOOKS[kind].line},${LOOKS[kind].stroke}`,
  });
  const looks = new Map<string, { caption: string; style?: Record<string, string> }>();
  const ends = report.relationships.flatMap(({ from, to }) => [from, to]);
  const nameOf = diffCaptions(report);
  for (const node of ends) looks.set(node.uuid, { caption: nameOf(node) });
  for (const { kind, node, details } of report.nodes)
    looks.set(node.uuid, {
      caption: [`${MARKS[kind]} ${nameOf(node)}`, ...details].join("\n"),
      style: style(kind),
    });
  if (looks.size === 0) looks.set("none", { caption: report.summary });

  const picture = createArtefact({
    title: report.summary,
    nodes: Array.from(looks, ([key, appearance]) => ({ key, appearance })),
    relationships: report.relationships.map(({ kind, from, to, type, details }) => ({
      from: from.uuid,
      to: to.uuid,
      type: shorten([`${kind}: ${type}`, ...details].join("\n"), LIMITS.nameLength),
      appearance: { style: style(kind) },
    })),
  });
  return renderSvg(picture.unwrap(), options);
}
