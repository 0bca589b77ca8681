import { spokenNames } from "../../drawing/pictured-names.js";
import { filterByPattern } from "../../formats/cypher/patterns/filter-by-pattern.js";
import { findMatches, pathOf } from "../../formats/cypher/patterns/find-matches.js";
import { parsePattern } from "../../formats/cypher/patterns/parse-pattern.js";
import { PatternSearch } from "../../formats/cypher/patterns/search.js";
import { InvalidError, ParseError } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { pathInWords, rowsInWords } from "../terminal/match-words.js";
import { say, warningsFor } from "../terminal/report.js";
import { stepUuid } from "./step-uuid.js";

/** The most matches that are put in words. The rest are counted. */
const LISTED = 1000;

/** What the matches of `--pattern` pass through. */
export function cutByPattern(artefact: Artefact, pattern: string, place?: string): Artefact {
  const options = { uuid: stepUuid([artefact], { pattern }), ...warningsFor(place) };
  const part = explained("--pattern", pattern, () => filterByPattern(artefact, pattern, options).unwrap());
  if (part.graph.nodes.length === 0)
    say("warning", `${place ? `${place}: ` : ""}nothing matches the pattern, so the result is empty`);
  return part;
}

/** The rows of `--pattern` as a table, or its matches as paths if it has no variables. */
export function rowsOfPattern(artefact: Artefact, pattern: string, place: string): string[] {
  const total = (amount: number) => (amount === 0 ? "No matches." : `${matchCount(amount)}.`);
  return explained("--pattern", pattern, () => {
    const { variables } = parsePattern(pattern, new Map());
    if (variables.size === 0) {
      const { lines, amount } = matchesInWords(artefact, pattern, warningsFor(place));
      return [...lines, total(amount)];
    }
    const rows = findMatches(artefact, pattern, warningsFor(place)).unwrap();
    return [...rowsInWords(artefact, [...variables.keys()], rows), total(rows.length)];
  });
}

/** Refuses a pattern of `--forbid` that cannot be read, before any file is. */
export function checkForbidden(pattern: string): void {
  explained("--forbid", pattern, () => parsePattern(pattern, new Map()));
}

/** A heading and the matches of a pattern of `--forbid`, or no lines if it has none. */
export function forbiddenMatches(artefact: Artefact, pattern: string, place: string): string[] {
  const { lines, amount } = explained("--forbid", pattern, () =>
    matchesInWords(artefact, pattern, warningsFor(place)),
  );
  if (amount === 0) return [];
  const heading = `${place}: ${matchCount(amount)} of the forbidden pattern ${pattern.trim().replace(/\s*\n\s*/g, " ")}`;
  return [heading, ...lines.map((line) => `  ${line}`)];
}

function matchesInWords(artefact: Artefact, pattern: string, options: WarningOptions) {
  const nameOf = spokenNames(artefact.graph.nodes);
  const lines: string[] = [];
  let amount = 0;
  new PatternSearch(artefact, pattern, options).forEach((_, match) => {
    if (++amount > LISTED) return;
    lines.push(
      match
        .paths()
        .map((path) => pathInWords(pathOf(path), nameOf))
        .join(", "),
    );
  });
  if (amount > LISTED) lines.push(`and ${amount - LISTED} more`);
  return { lines, amount };
}

function matchCount(amount: number): string {
  return count(amount, "match").replace(/s$/, "es");
}

/** Names the flag and shows the place, since a line and column after a file's name would pass for a place in that file. */
function explained<T>(flag: string, pattern: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InvalidError)
      throw new Error(error.message.replace(/^pattern:/, () => `${flag} ${quote(pattern)}`));
    if (!(error instanceof ParseError)) throw error;
    const lines = pattern.split(/\r\n?|\n/);
    const rest = lines[error.line - 1].slice(error.column - 1);
    const place = `${lines.length > 1 ? `line ${error.line}, ` : ""}column ${error.column}`;
    const problem = error.message.slice(error.message.indexOf(": ") + 2);
    throw new Error(`${flag}, ${place}${rest === "" ? "" : `, at ${quote(rest)}`}: ${problem}`);
  }
}
