import type { Value } from "../values.js";

/** A variable is a numbered slot in each row. `at` is an offset in the text. */
export type Expression = { readonly at?: number } & (
  | { readonly is: "literal"; readonly value: Value }
  | { readonly is: "variable"; readonly slot: number }
  | { readonly is: "list"; readonly items: readonly Expression[] }
  | { readonly is: "map"; readonly entries: Entries }
  | { readonly is: "property"; readonly of: Expression; readonly key: string }
  | { readonly is: "slice"; readonly of: Expression; readonly from?: Expression; readonly to?: Expression }
  | { readonly is: "labelled"; readonly of: Expression; readonly test: LabelTest }
  | {
      readonly is: "operation";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly is: "call"; readonly name: string; readonly items: readonly Expression[] }
  | {
      readonly is: "case";
      readonly subject?: Expression;
      readonly branches: readonly Branch[];
      readonly otherwise: Expression;
    }
  | (Loop & {
      readonly is: "comprehension";
      readonly quantifier?: string;
      readonly where?: Expression;
      readonly gives?: Expression;
    })
  | (Loop & {
      readonly is: "reduce";
      readonly total: number;
      readonly start: Expression;
      readonly gives: Expression;
    })
  | { readonly is: "pattern"; readonly search: Search; readonly gives: "exists" | "count" | Expression }
);

/** A label expression. `%` is any label, and `!` has one part. */
export type LabelTest =
  | { readonly is: "name"; readonly name: string }
  | { readonly is: "%" }
  | { readonly is: "&" | "|" | "!"; readonly parts: readonly LabelTest[] };

/** What is written between the braces of a map. */
export type Entries = readonly (readonly [key: string, value: Expression])[];
/** One WHEN of a CASE. */
export type Branch = readonly [when: Expression, result: Expression];

/** `x IN list`. */
export interface Loop {
  readonly slot: number;
  readonly list: Expression;
}

/** A node or a relationship, as a path has it written. */
export interface Element {
  /** -1 where it has no variable. */
  readonly slot: number;
  /** Whether its variable had a value before this path. */
  readonly isBound: boolean;
  /** The labels, or the type, that it must have. `test` may ask more. */
  readonly names: readonly string[];
  readonly test: LabelTest | undefined;
  readonly properties: Entries;
}

/** A relationship in a path. */
export interface RelationshipPattern extends Element {
  readonly direction: "out" | "in" | "both";
  /** With a length, its variable is a list of relationships. */
  readonly length: Length | undefined;
}

/** The bounds of a variable length. */
export interface Length {
  readonly least: number;
  readonly most: number;
}

/** `steps[i]` lies between `nodes[i]` and `nodes[i + 1]`. Its own variables have slots from `firstSlot` on. */
export interface Path {
  readonly nodes: readonly Element[];
  readonly steps: readonly RelationshipPattern[];
  /** The variable of the whole path, or -1. */
  readonly slot: number;
  readonly firstSlot: number;
}

/** Paths to find. `slots` are the variables that they bind. */
export interface Search {
  readonly paths: readonly Path[];
  readonly slots: readonly number[];
  readonly where?: Expression;
}

/** One item of a SET or a REMOVE. */
export type Change =
  | { readonly is: "property"; readonly of: Expression; readonly key: string; readonly value: Expression }
  | { readonly is: "=" | "+="; readonly of: Expression; readonly value: Expression }
  | { readonly is: "label" | "unlabel"; readonly of: Expression; readonly labels: readonly string[] };

/** A `count` or `collect`, whose result the items of its WITH read from `slot`. Without a value, it is `count(*)`. */
export interface Aggregate {
  readonly name: "count" | "collect";
  readonly slot: number;
  readonly value?: Expression;
  readonly isDistinct: boolean;
}

/** One item of a WITH. */
export interface Item {
  readonly slot: number;
  readonly value: Expression;
  /** Rows are grouped by the items that have none. */
  readonly aggregates: readonly Aggregate[];
}

/** A WITH. */
export interface Projection {
  readonly is: "with";
  readonly items: readonly Item[];
  readonly isDistinct: boolean;
  readonly order: readonly { readonly by: Expression; readonly sign: number }[];
  readonly skip?: Expression;
  readonly limit?: Expression;
  readonly where?: Expression;
}

/** A clause, with its offset in the text. */
export type Clause = { readonly at: number } & (
  | { readonly is: "create"; readonly paths: readonly Path[] }
  | { readonly is: "match"; readonly search: Search; readonly isOptional: boolean }
  | {
      readonly is: "merge";
      readonly search: Search;
      readonly onCreate: Change[][];
      readonly onMatch: Change[][];
    }
  | { readonly is: "set"; readonly changes: readonly Change[] }
  | { readonly is: "delete"; readonly items: readonly Expression[]; readonly detaches: boolean }
  | (Loop & { readonly is: "unwind" })
  | (Loop & { readonly is: "foreach"; readonly clauses: readonly Clause[] })
  | Projection
);

/** The clauses up to a semicolon. */
export interface Statement {
  readonly clauses: readonly Clause[];
  /** The name of the variable in each slot. */
  readonly variables: readonly string[];
}

/** The operators that test a text, each by its first word. */
export const TEXT_OPERATORS: readonly string[] = ["STARTS", "ENDS", "CONTAINS", "=~"];
