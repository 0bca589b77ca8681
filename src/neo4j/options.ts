import type { ArtefactOptions } from "../model/checks/details.js";
import { DETAIL_FIELDS } from "../model/checks/details.js";
import { warnOfUnknownOptions } from "../model/checks/options.js";
import {
  ANYTHING,
  callback,
  checkFields,
  FLAG,
  isTextList,
  oneOf,
  type Rule,
  rule,
} from "../model/checks/rules.js";
import { identityOf } from "../model/identity.js";
import type { WarningOptions } from "../model/results/warnings.js";
import { isRecord } from "../model/values/properties.js";
import type { Diff } from "../operations/compare/diff.js";
import type { Plan, Progress } from "./plan.js";
import type { WaitOptions } from "./waiting.js";

/** Options of every call that reads or writes data. */
export interface DataOptions extends WarningOptions {
  /** The database to use, by default the server's default one. Underscores stand for dashes, and case is ignored. */
  readonly database?: string;
}

/** Options of `write` and `remove`. */
export interface ChangeOptions extends DataOptions, WaitOptions {
  /** If true, the call changes nothing, but returns and reports what it would have done. */
  readonly dryRun?: boolean;
  /** Receives what the call added, changed and deleted in the database, as `diff` gives it. */
  readonly onChanges?: (changes: Diff) => void;
}

/** Options of `remove`. */
export interface RemoveOptions extends ChangeOptions {
  /** The changes that a dry run gave to `onChanges`. If the call would now do anything else, it fails instead. */
  readonly plan?: Diff;
}

/** Options of `write`. */
export interface WriteOptions extends ChangeOptions {
  /** This is called after each batch. Nothing is visible to others until the write has returned. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Options of `query`. They include the title and other details of the artefact that it returns. */
export interface QueryOptions extends DataOptions, ArtefactOptions {}

/** Options of `plan`. */
export interface PlanOptions extends DataOptions {
  /** The name that the database remembers the artefact by, from one apply to the next. It must not be a uuid. */
  readonly name: string;
  /** A new node is taken to be a stored one if the two have a label in common, and equal values under these keys. */
  readonly matchOn?: readonly string[];
  /**
   * Says what to do with changes that were made in the database. `"overwrite"` undoes them, and `"keep"` leaves them.
   * By default they are left, but the apply fails if the artefact has changed the same thing differently.
   */
  readonly onDrift?: "keep" | "overwrite";
  /** Goes on although an unrelated graph has this name, or this artefact is stored under another name. */
  readonly force?: boolean;
  /** Deletes a node that has left the artefact, with its relationships, even if the database has added to it. */
  readonly prune?: boolean;
  /**
   * Property keys that belong to the database. They are never written, pulled or counted as drift. The database
   * remembers them for later applies, and `[]` makes it forget them all.
   */
  readonly ignore?: readonly string[];
}

/** Options of `apply`. */
export interface ApplyOptions extends PlanOptions, WaitOptions, Pick<WriteOptions, "onProgress"> {
  /** A plan that someone has agreed to. If the apply would now do anything else, it fails with the tag `drift`. */
  readonly plan?: Plan;
}

/** Options of `refresh`. */
export interface RefreshOptions extends DataOptions, Pick<PlanOptions, "name"> {
  /**
   * Says which side wins where a change in the database conflicts with an edit that is not yet applied: the artefact
   * (`"ours"`, the default) or the database (`"theirs"`).
   */
  readonly onConflict?: "ours" | "theirs";
}

const isKeyList = (value: unknown) => isTextList(value) && !value.includes("");
const SECONDS = rule("a number of seconds", (value) => typeof value === "number" && value >= 0);
const NAME = rule(
  "a name, which is not blank and no uuid",
  (value) => typeof value === "string" && value.trim() !== "" && value.isWellFormed() && !identityOf(value),
);
const DATA = { database: ANYTHING };
const RULES = {
  data: DATA,
  query: { ...DATA, ...Object.fromEntries(DETAIL_FIELDS.map((field) => [field, ANYTHING])) },
  // The type of `remove` allows no error but a `StoreError`, so its own options are not checked.
  remove: { ...DATA, timeout: SECONDS, dryRun: ANYTHING, onChanges: ANYTHING, plan: ANYTHING },
  write: { ...DATA, timeout: SECONDS, dryRun: FLAG, onChanges: callback(), onProgress: ANYTHING },
  plan: {
    ...DATA,
    name: NAME,
    matchOn: rule(
      "a list of at least one key",
      (value) => isKeyList(value) && (value as string[]).length > 0,
    ),
    onDrift: oneOf(["keep", "overwrite"]),
    force: FLAG,
    prune: FLAG,
    ignore: rule("a list of keys", isKeyList),
    timeout: SECONDS,
    onProgress: ANYTHING,
    plan: ANYTHING,
  },
  refresh: { ...DATA, name: NAME, onConflict: oneOf(["ours", "theirs"]) },
};

export type OptionsKind = keyof typeof RULES;

export function checkStoreOptions(kind: OptionsKind, options: unknown): void {
  const rules: Record<string, Rule<unknown>> = RULES[kind];
  warnOfUnknownOptions(options, Object.keys(rules));
  checkFields(rules, isRecord(options) ? options : {}, "", "name");
}
