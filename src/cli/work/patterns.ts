import { spokenNames } from "../../drawing/pictured-names.js";
import { filterByPattern } from "../../formats/cypher/patterns/filter-by-pattern.js";
import { findMatches, pathOf } from "../../formats/cypher/patterns/find-matches.js";
import { type Pattern, parsePattern } from "../../formats/cypher/patterns/parse-pattern.js";
import { PatternSearch } from "../../formats/cypher/patterns/search.js";
import { namesIn, unknownNames } from "../../formats/cypher/patterns/unknown-names.js";
import type { NameRole } from "../../formats/cypher/read/parse/scope.js";
import { InvalidError, ParseError } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { GraphSchema } from "../../model/schema/graph-schema.js";
import type { Artefact } from "../../model/types.js";
import { pathInWords, rowsInWords } from "../terminal/match-words.js";
import { reportFailure, say, warningsFor } from "../terminal/report.js";
import { stepUuid } from "./step-uuid.js";

/** The most matches that are put in words. The rest are counted. */
const LISTED = 1000;

/** By the code of its warning, how a rule can ask about a name that looks misspelt. */
const IF_MEANT: Readonly<Record<string, string>> = {
  unknown_label: "list it in a --schema, or write WHERE 'Label' IN labels(n)",
  unknown_type: "list it in a --schema, or write WHERE type(r) = 'TYPE'",
  unknown_key: "write n['key']",
};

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

/** A pattern of `--forbid`. It is parsed at once, so that one that cannot be read is refused before any file is. */
export class ForbiddenPattern {
  private readonly pattern: Pattern;
  private readonly shown: string;

  constructor(private readonly text: string) {
    this.pattern = explained("--forbid", text, () => parsePattern(text, new Map()));
    this.shown = text.trim().replace(/\s*\n\s*/g, " ");
  }

  /** A heading and a line for each match, or no lines if there is none. */
  matchesIn(artefact: Artefact, place: string): string[] {
    const { lines, amount } = explained("--forbid", this.text, () => matchesInWords(artefact, this.text, {}));
    if (amount === 0) return [];
    return [
      `${place}: ${matchCount(amount)} of the forbidden pattern ${this.shown}`,
      ...lines.map((line) => `  ${line}`),
    ];
  }

  /**
   * Reports the names that no file has and the schema does not list. A rule may well forbid what is nowhere, so that
   * is only a warning. A name that is nearly a known one fails the command, since nobody reads a passing build's warnings.
   */
  reportUnknownNames(artefacts: readonly Artefact[], schema: GraphSchema = {}): void {
    const listed: Partial<Record<NameRole, object>> = { label: schema.nodes, type: schema.relationships };
    const known = (role: NameRole) =>
      new Set([...artefacts.flatMap((each) => [...namesIn(each)(role)]), ...Object.keys(listed[role] ?? {})]);
    for (const { code, message, isMisspelt } of unknownNames(this.pattern, known)) {
      const said = `--forbid ${this.shown}: ${message}`;
      if (isMisspelt) reportFailure(`${said} If you mean it as it is spelt, ${IF_MEANT[code]}.`);
      else say("warning", said);
    }
  }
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
