import { driftInWords, isLeftover } from "../../neo4j/drift-words.js";
import type { Plan } from "../../neo4j/plan.js";
import { inCommandWords } from "../terminal/report.js";

const MOST_CAUTIONS = 20;

/** What has changed in the database since the last apply, under its headings. */
export function driftLines({ drift }: Plan, isUndone: boolean): string[] {
  const lines = (isKept: boolean) => drift.filter((each) => isLeftover(each) === isKept).map(driftInWords);
  return [
    ...section(`Changed in the database, and ${isUndone ? "to be undone" : "left as it is"}`, lines(false)),
    ...section("Kept in the database until you add --prune", lines(true)),
  ];
}

export function cautionLines({ cautions = [] }: Plan): string[] {
  const lines = cautions.slice(0, MOST_CAUTIONS).map(inCommandWords);
  const more = cautions.length - lines.length;
  return section("Check that this is meant", more > 0 ? [...lines, `and ${more} more`] : lines);
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ! ${line}`)] : [];
}
