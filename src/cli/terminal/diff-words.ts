import { diffNames, NO_NAME } from "../../drawing/diff-names.js";
import { visible } from "../../model/results/messages.js";
import type { GraphNode } from "../../model/types.js";
import type { DiffReport } from "../../operations/compare/diff-report.js";
import { MARKS } from "../../operations/compare/diff-report.js";

/** A diff as the commands print it. */
export function inWords(report: DiffReport): string {
  return reportLines(report).map(visible).join("\n");
}

/** The lines of a diff in words: its nodes, its relationships and a summary. */
export function reportLines(report: DiffReport): string[] {
  const { summary, nodes, relationships } = report;
  const nameOf = diffNames(report);
  const labelsOf = ({ labels }: GraphNode) => (labels.length > 0 ? `(${labels.join(", ")})` : undefined);
  const inFull = (node: GraphNode) => [nameOf(node), labelsOf(node)].filter(Boolean).join(" ") || NO_NAME;
  const asEnd = (node: GraphNode) => nameOf(node) ?? inFull(node);
  const entry = (heading: string, details: readonly string[]) => [
    `  ${heading}`,
    ...details.map((line) => `      ${line}`),
  ];
  const section = (heading: string, lines: readonly string[]) =>
    lines.length > 0 ? [heading, ...lines] : [];
  return [
    ...section(
      "Nodes",
      nodes.flatMap(({ kind, node, details }) => entry(`${MARKS[kind]} ${inFull(node)}`, details)),
    ),
    ...section(
      "Relationships",
      relationships.flatMap(({ kind, from, type, to, details }) =>
        entry(`${MARKS[kind]} ${asEnd(from)} -${type}-> ${asEnd(to)}`, details),
      ),
    ),
    summary,
  ];
}

/** Whether a text is a diff in words and nothing else. */
export function isWrittenReport(text: string): boolean {
  const lines = text.trimEnd().split("\n");
  return (
    /^(?:No differences|[\d,]+ (?:node|relationship)s? (?:added|removed|changed)\b[\w ,;]*)\.$/.test(
      lines.pop() ?? "",
    ) && lines.every((line) => /^(?:Nodes$|Relationships$| {2}[-+~] | {6})/.test(line))
  );
}
