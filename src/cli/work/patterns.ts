import { filterByPattern } from "../../formats/cypher/patterns/filter-by-pattern.js";
import { matchValue, pathOf, refuseTooManyRows } from "../../formats/cypher/patterns/find-matches.js";
import { type Pattern, parsePattern } from "../../formats/cypher/patterns/parse-pattern.js";
import { patternWarnings } from "../../formats/cypher/patterns/pattern-warnings.js";
import { PatternSearch } from "../../formats/cypher/patterns/search.js";
import { InvalidError, ParseError } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import { forCommand } from "../../model/results/wording.js";
import type { GraphSchema } from "../../model/schema/graph-schema.js";
import type { Artefact } from "../../model/types.js";
import { MatchWords, table } from "../terminal/match-words.js";
import { reportFailure, say, warningsFor } from "../terminal/report.js";
import { stepUuid } from "./step-uuid.js";

/** The most matches of a rule that are put in words. The rest are counted. */
const LISTED = 1000;

/** What the matches of `--pattern` pass through. */
export function cutByPattern(artefact: Artefact, pattern: string, place?: string): Artefact {
  const options = { uuid: stepUuid([artefact], { pattern }), ...warningsFor(place) };
  const part = namingFlag("--pattern", pattern, () => filterByPattern(artefact, pattern, options).unwrap());
  if (part.graph.nodes.length === 0)
    say("warning", `${place ? `${place}: ` : ""}nothing matches the pattern, so the result is empty`);
  return part;
}

/** The rows of `--pattern` as a table, or its matches as paths if it has no variables. */
export function rowsOfPattern(artefact: Artefact, pattern: string, place: string): string[] {
  return namingFlag("--pattern", pattern, () => {
    const search = new PatternSearch(artefact, pattern, warningsFor(place));
    const words = new MatchWords(artefact, search.budget);
    const { variables } = search.pattern;
    const slots = [...variables.values()];
    const rows: string[][] = [];
    search.forEach((row, match) => {
      const cells =
        slots.length === 0
          ? [words.paths(match.paths().map(pathOf))]
          : words.cells(slots.map((slot) => matchValue(row[slot])));
      refuseTooManyRows(rows.push(cells));
    });
    if (rows.length === 0) return ["No matches."];
    const lines = slots.length === 0 ? rows.flat() : table([...variables.keys()], rows);
    return [...lines, `${count(rows.length, "match", "matches")}.`];
  });
}

/** A pattern of `--forbid`. It is parsed at once, so that one that cannot be read is refused before any file is. */
export class ForbiddenPattern {
  private readonly pattern: Pattern;
  private readonly shown: string;

  constructor(private readonly text: string) {
    this.pattern = namingFlag("--forbid", text, () => parsePattern(text, new Map()));
    this.shown = text.trim().replace(/\s*\n\s*/g, " ");
  }

  /** A heading and a line for each match, or no lines if there is none. */
  matchesIn(artefact: Artefact, place: string): string[] {
    const { lines, amount } = namingFlag("--forbid", this.text, () => matchesInWords(artefact, this.text));
    if (amount === 0) return [];
    return [
      `${place}: ${count(amount, "match", "matches")} of the forbidden pattern ${this.shown}`,
      ...lines.map((line) => `  ${line}`),
    ];
  }

  /**
   * Reports what the pattern asks for and the files lack. A rule may well forbid what is nowhere, so that is only a
   * warning. A probable mistake fails the command, since nobody reads a passing build's warnings. Says whether it found one.
   */
  reportMistakes(artefacts: readonly Artefact[], schema: GraphSchema = {}): boolean {
    const listed = { label: Object.keys(schema.nodes ?? {}), type: Object.keys(schema.relationships ?? {}) };
    const warnings = patternWarnings(this.pattern, artefacts, listed);
    for (const { message, isMistake, ifMeant } of warnings) {
      const said = `--forbid ${this.shown}: ${forCommand(message)}`;
      if (isMistake) reportFailure(`${said} If you mean it as it is written, ${ifMeant}.`);
      else say("warning", said);
    }
    return warnings.some(({ isMistake }) => isMistake);
  }
}

function matchesInWords(artefact: Artefact, pattern: string) {
  const search = new PatternSearch(artefact, pattern, {});
  const words = new MatchWords(artefact, search.budget);
  const lines: string[] = [];
  let amount = 0;
  search.forEach((_, match) => {
    if (++amount <= LISTED) lines.push(words.paths(match.paths().map(pathOf)));
  });
  if (amount > LISTED) lines.push(`and ${amount - LISTED} more`);
  return { lines, amount };
}

/** Names the flag and shows the place, since a line and column after a file's name would pass for a place in that file. */
function namingFlag<T>(flag: string, pattern: string, work: () => T): T {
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
