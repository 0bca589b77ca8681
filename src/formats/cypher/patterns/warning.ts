import type { Message } from "../../../model/results/wording.js";

/** A reason why a pattern may find nothing, and so pass as a rule, whatever the graph holds. */
export interface PatternWarning {
  readonly code: string;
  readonly message: Message;
  /** Whether the pattern is so near to one that would work that it is probably a slip. */
  readonly isMistake: boolean;
  /** How to ask the same thing without this warning. */
  readonly ifMeant: string;
}
