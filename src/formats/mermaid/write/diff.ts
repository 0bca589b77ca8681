import { diffCaptions } from "../../../drawing/diff-names.js";
import { PALETTE } from "../../../drawing/palette.js";
import { createArtefact } from "../../../model/create.js";
import { LIMITS } from "../../../model/limits.js";
import { shorten } from "../../../model/results/messages.js";
import { type ChangeKind, type DiffReport, MARKS } from "../../../operations/compare/diff-report.js";
import { checkMermaidOptions, type MermaidOptions } from "../options.js";
import { classLines } from "./colours.js";
import { drawFlowchart } from "./write.js";

const LOOKS: Record<ChangeKind, { fill: string; outline: string; arrow: string }> = {
  added: { fill: PALETTE.green, outline: ",stroke-width:4px", arrow: "==>" },
  removed: { fill: PALETTE.red, outline: ",stroke-width:2px,stroke-dasharray:8 5", arrow: "-.->" },
  changed: { fill: PALETTE.yellow, outline: ",stroke-width:3px,stroke-dasharray:2 3", arrow: "-->" },
};

/** Draws what changed, with the unchanged nodes that it touches. Marks and line styles tell the kinds apart too. */
export function drawDiff(
  report: DiffReport,
  options: Pick<MermaidOptions, "direction" | "onWarning">,
): string {
  const nameOf = diffCaptions(report);
  const nodes = new Map(
    report.nodes.map(({ kind, node, details }) => [
      node.uuid,
      [`${MARKS[kind]} ${nameOf(node)}`, ...details].join("\n"),
    ]),
  );
  for (const node of report.relationships.flatMap(({ from, to }) => [from, to])) {
    if (!nodes.has(node.uuid)) nodes.set(node.uuid, nameOf(node));
  }
  const picture = createArtefact({
    description: report.summary,
    nodes: Array.from(nodes, ([key, caption]) => ({ key, appearance: { caption } })),
    relationships: report.relationships.map(({ kind, from, to, type, details }) => ({
      from: from.uuid,
      to: to.uuid,
      type: shorten([`${kind}: ${type}`, ...details].join("\n"), LIMITS.nameLength),
    })),
  }).unwrap();
  const arrowOf = (r: number) => LOOKS[report.relationships[r].kind].arrow;
  const classes = Object.entries(LOOKS).flatMap(([kind, { fill, outline }]) => {
    const ids = report.nodes.flatMap((entry, i) => (entry.kind === kind ? [`n${i}`] : []));
    return classLines(kind, fill, ids, outline);
  });
  return [
    drawFlowchart(picture, checkMermaidOptions({ ...options, shape: "rounded" }), arrowOf),
    ...classes,
  ].join("\n");
}
