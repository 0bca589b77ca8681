import { count } from "../../../../model/results/messages.js";
import { refuse } from "../values.js";
import type { Characters } from "./characters.js";
import type { Regex } from "./parse.js";
import { LONGEST_REGEX, parseRegex } from "./parse.js";

type Spend = (steps: number) => void;

/** It takes a character that `fits`, or else leads on at once, where `holds` allows. With no `next`, it is the end. */
interface State {
  readonly fits: Characters | undefined;
  readonly holds: ((text: string, at: number, spend: Spend) => boolean) | undefined;
  readonly cost: number;
  readonly next: State[];
  /** The last round in which it was reached. */
  round: number;
}

/** About as long as one step takes. */
const COST_OF_A_STEP = 6;
const COST_OF_AN_ANCHOR = 6;

/**
 * A regular expression that is matched by following all its alternatives at once (Thompson's construction), so the work
 * can be counted, and grows with the text's length times its own. JavaScript's RegExp can be neither bounded nor stopped.
 */
export class Automaton {
  private readonly start: State;
  private size = 0;
  private rounds = 0;

  constructor(source: string, spend: Spend) {
    spend(20 + source.length * 8);
    this.start = this.build(parseRegex(source), state([]));
    spend(this.size * 2);
  }

  /** Whether the whole text matches. */
  matches(text: string, spend: Spend): boolean {
    return this.run(this.start, text, 0, true, spend);
  }

  private build(regex: Regex, next: State): State {
    if (++this.size > LONGEST_REGEX * 3)
      refuse(
        `a regular expression has more than the limit of ${count(LONGEST_REGEX * 3, "part")} once its repeats are written out`,
      );
    switch (regex.is) {
      case "character":
        return state([next], regex.cost, regex.fits);
      case "anchor":
        return state([next], COST_OF_AN_ANCHOR, undefined, regex.holds);
      case "lookahead": {
        const body = this.build(regex.body, state([]));
        const holds: State["holds"] = (text, at, spend) =>
          this.run(body, text, at, false, spend) !== regex.isNegated;
        return state([next], COST_OF_AN_ANCHOR, undefined, holds);
      }
      case "sequence":
        return regex.parts.reduceRight((rest, part) => this.build(part, rest), next);
      case "choice": {
        const starts = regex.parts.map((part) => this.build(part, next));
        return starts.length === 1 ? starts[0] : state(starts, starts.length);
      }
      case "repeat":
        return this.repeat(regex, next);
    }
  }

  private repeat({ body, least, most }: Extract<Regex, { is: "repeat" }>, next: State): State {
    let rest = next;
    if (most === Infinity) {
      rest = state([next]);
      rest.next.push(this.build(body, rest));
    } else for (let i = least; i < most; i++) rest = state([this.build(body, rest), next]);
    for (let i = 0; i < least; i++) rest = this.build(body, rest);
    return rest;
  }

  private run(start: State, text: string, from: number, isWhole: boolean, spend: Spend): boolean {
    let waiting = [start];
    let following: State[] = [];
    for (let at = from; waiting.length > 0; ) {
      const round = ++this.rounds;
      const code = text.codePointAt(at);
      let cost = 0;
      let isMatch = false;
      for (let each = waiting.pop(); each; each = waiting.pop()) {
        if (each.round === round) continue;
        each.round = round;
        cost += each.cost;
        if (each.fits) {
          if (code !== undefined && each.fits(code)) following.push(each.next[0]);
        } else if (each.next.length === 0) isMatch = !isWhole || code === undefined;
        else if (!each.holds || each.holds(text, at, spend)) for (const next of each.next) waiting.push(next);
      }
      spend(cost / COST_OF_A_STEP);
      if (isMatch) return true;
      [waiting, following] = [following, waiting];
      at += code !== undefined && code > 0xffff ? 2 : 1;
    }
    return false;
  }
}

function state(next: State[], cost = 1, fits?: State["fits"], holds?: State["holds"]): State {
  return { fits, holds, cost, next, round: 0 };
}
