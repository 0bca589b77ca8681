import { COUNT, callback, checkFields } from "../../../model/checks/rules.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import { withMessage } from "../../../model/results/wording.js";
import type { Artefact } from "../../../model/types.js";
import type { Budget } from "../read/budget.js";
import type { Row } from "../read/evaluate.js";
import { Graph } from "../read/graph.js";
import type { Match } from "../read/match.js";
import { Matcher } from "../read/match.js";
import type { ParameterOptions } from "../read/parameters.js";
import { checkParameters } from "../read/parameters.js";
import { indexOf } from "./artefact-index.js";
import { explained } from "./errors.js";
import { PatternBudget } from "./limits.js";
import type { Pattern } from "./parse-pattern.js";
import { parsePattern } from "./parse-pattern.js";
import { patternWarnings } from "./pattern-warnings.js";
import { PatternWorld } from "./world.js";

/** The options of `findMatches`. */
export interface PatternOptions extends ParameterOptions, WarningOptions {
  /** Stops after this many matches. */
  readonly limit?: number;
}

/** The keys of `PatternOptions`, apart from `onWarning`. */
export const PATTERN_OPTIONS = ["parameters", "limit"];

const RULES = { limit: COUNT, onWarning: callback() };

/** A search for a pattern in a sealed artefact. */
export class PatternSearch {
  readonly pattern: Pattern;
  readonly budget: Budget;
  private readonly limit: number;

  constructor(
    private readonly artefact: Artefact,
    private readonly text: string,
    options: PatternOptions,
  ) {
    this.limit = checkFields(RULES, options).limit ?? Infinity;
    this.pattern = parsePattern(text, checkParameters(options.parameters));
    this.budget = new PatternBudget(artefact.graph.nodes.length + artefact.graph.relationships.length);
    if (options.onWarning) {
      for (const { code, message } of patternWarnings(this.pattern, [artefact]))
        options.onWarning(withMessage({ code }, message));
    }
  }

  /** Calls `visit` for each match. Its nodes and relationships are `StoredNode`s and `StoredLink`s. */
  forEach(visit: (row: Row, match: Match) => void): void {
    const graph = new Graph(indexOf(this.artefact), this.budget);
    const row: Row = [];
    let found = 0;
    const matcher = new Matcher(graph, new PatternWorld(graph).value, this.pattern.search, row, (match) => {
      visit(row, match);
      return ++found === this.limit;
    });
    explained(this.text, () => matcher.run());
  }
}
