import type { Plan } from "./plan.js";
import type { Source } from "./records/record.js";

/** The key under which the command adds its hooks to the options of `plan`, `apply` and `write`. It is not public. */
export const COMMAND = Symbol("command");

/** What the command knows or decides, and a script does not. */
export interface CommandHooks {
  /** The file that the artefact was read from. */
  readonly source?: Source;
  /** Whether the person chose the name, and so has said which graph this is. */
  readonly isNameChosen?: boolean;
  /** Whether git shows that the file descends from the one that was last applied. */
  readonly descendsFrom?: (earlier: Source) => boolean;
  /** Whether git shows that the last applied version had changes which this file lacks. If git cannot tell, both are false. */
  readonly lacksChangesOf?: (earlier: Source) => boolean;
  /** Decides whether to carry out a plan at once. If not, the call changes nothing and returns that plan. */
  readonly accepts?: (plan: Plan) => boolean;
}

export function hooksIn(options: object | undefined): CommandHooks {
  return (options as { [COMMAND]?: CommandHooks } | undefined)?.[COMMAND] ?? {};
}
