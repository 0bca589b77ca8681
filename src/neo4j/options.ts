import * as z from "zod/mini";
import type { ArtefactOptions } from "../model/checks/details.js";
import { DETAIL_FIELDS } from "../model/checks/details.js";
import { warnOfUnknownOptions } from "../model/checks/options.js";
import { callback } from "../model/checks/rules.js";
import { parseShape } from "../model/checks/shape.js";
import { identityOf } from "../model/identity.js";
import type { WarningOptions } from "../model/results/warnings.js";
import { isRecord } from "../model/values/properties.js";
import type { Diff } from "../operations/compare/diff.js";
import type { Plan, Progress } from "./plan.js";
import type { WaitOptions } from "./waiting.js";

/** Options of every call that reads or writes data. */
export interface DataOptions extends WarningOptions {
  /** By default the server's own. `team_notes` means `team-notes`. */
  readonly database?: string;
}

/** Options of `write` and `remove`. */
export interface ChangeOptions extends DataOptions, WaitOptions {
  /** Changes nothing, and gives what the call would. */
  readonly dryRun?: boolean;
  /** Receives what the call added, changed and deleted in the database, as `diff` gives it. */
  readonly onChanges?: (changes: Diff) => void;
}

/** Options of `remove`. */
export interface RemoveOptions extends ChangeOptions {
  /** The changes of a dry run that someone has agreed to. If it would now do anything else, it does nothing. */
  readonly plan?: Diff;
}

/** Options of `write`. */
export interface WriteOptions extends ChangeOptions {
  /** Called after each batch. Nothing is visible to others until the write has returned. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Options of `query`, with details for the artefact that it gives. */
export interface QueryOptions extends DataOptions, ArtefactOptions {}

/** Options of `plan`. */
export interface PlanOptions extends DataOptions {
  /** What the database remembers the artefact by, from one apply to the next. */
  readonly name: string;
  /** Binds new nodes to ones that the database has: those with a label in common, and equal values under these keys. */
  readonly matchOn?: readonly string[];
  /** `"overwrite"` undoes changes made in the database. `"keep"` leaves them even where the artefact has changed too. */
  readonly onDrift?: "keep" | "overwrite";
  /** Goes on although the name has an unrelated graph, or the artefact is stored under another name. */
  readonly force?: boolean;
  /** Deletes the nodes that have left the artefact although the database has added to them, with their relationships. */
  readonly prune?: boolean;
  /** Keys that belong to the database: never written, pulled or counted as drift. They are remembered; `[]` forgets them. */
  readonly ignore?: readonly string[];
}

/** Options of `apply`. */
export interface ApplyOptions extends PlanOptions, WaitOptions, Pick<WriteOptions, "onProgress"> {
  /** A plan that someone has agreed to. If the apply would now do anything else, it does nothing: tag `drift`. */
  readonly plan?: Plan;
}

/** Options of `refresh`. */
export interface RefreshOptions extends DataOptions, Pick<PlanOptions, "name"> {
  /** Who wins where the database and an edit that is not yet applied differ: the artefact (`"ours"`) by default. */
  readonly onConflict?: "ours" | "theirs";
}

const anything = z.optional(z.unknown());
const flag = z.optional(z.boolean());
const data = { database: anything };
const timeout = z.optional(
  z.custom((value) => typeof value === "number" && value >= 0, "expected a number of seconds"),
);
const remove = {
  ...data,
  timeout,
  dryRun: flag,
  onChanges: z.optional(z.custom(callback().fits, "expected a function")),
};
const name = z
  .string()
  .check(
    z.refine(
      (text) => text.trim() !== "" && text.isWellFormed() && !identityOf(text),
      "expected a name, which is not blank and no uuid",
    ),
  );
const plan = {
  ...data,
  name,
  matchOn: z.optional(
    z
      .array(z.string().check(z.minLength(1, "must not be empty")))
      .check(z.minLength(1, "name at least one key")),
  ),
  onDrift: z.optional(z.enum(["keep", "overwrite"])),
  force: flag,
  prune: flag,
  ignore: z.optional(z.array(z.string().check(z.minLength(1, "must not be empty")))),
  timeout,
  onProgress: anything,
  plan: anything,
};
const SHAPES = {
  data,
  query: { ...data, ...Object.fromEntries(DETAIL_FIELDS.map((field) => [field, anything])) },
  remove: { ...data, timeout, dryRun: anything, onChanges: anything, plan: anything },
  write: { ...remove, onProgress: anything },
  plan,
  refresh: { ...data, name, onConflict: z.optional(z.enum(["ours", "theirs"])) },
};

export type Call = keyof typeof SHAPES;

export function checkStoreOptions(call: Call, options: unknown): void {
  warnOfUnknownOptions(options, Object.keys(SHAPES[call]));
  parseShape(z.object(SHAPES[call]), isRecord(options) ? options : {});
}
