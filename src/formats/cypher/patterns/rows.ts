import type { GraphNode, Relationship } from "../../../model/types.js";
import type { Path } from "../../../operations/query/shortest-path.js";

/** What a variable of a pattern stands for. A relationship of variable length is a list. */
export type MatchValue = GraphNode | Relationship | readonly Relationship[] | Path;

/**
 * One match of a pattern. Where the pattern is written out, the row has just its variables, each with its own type.
 * For any other string, each name gives a `MatchValue`.
 */
export type MatchRow<Pattern extends string = string> = Pattern extends unknown
  ? // Only a type that stands for many strings, such as `(${string})`, makes an index signature here.
    Record<never, never> extends Record<Pattern, 0>
    ? AnyRow
    : Between<Pattern, never, []>
  : never;

// The rest reads the paths of a pattern's text, and gives AnyRow for whatever it is not sure of.

type AnyRow = { readonly [variable: string]: MatchValue };
type Variable = [name: string, value: MatchValue];
type RowOf<Found extends Variable> = { readonly [Each in Found as Each[0]]: Each[1] } & unknown;

type Space = " " | "\n" | "\r" | "\t";
type Quote = "'" | '"' | "`";
type Mark = "(" | ")" | "[" | "]" | "{" | "}" | ":" | "*" | "=" | "," | "/" | "$" | "-" | "<" | ">";

/** At the start, or between two elements. `Count` has an item for each so far, so that a long pattern stops the reading. */
type Between<Text, Found extends Variable, Count extends 0[]> = Count["length"] extends 60
  ? AnyRow
  : Text extends `${Space | "-" | "<" | ">" | ","}${infer Rest}`
    ? Between<Rest, Found, Count>
    : Text extends `${infer Opener extends "(" | "["}${infer Rest}`
      ? Word<Trimmed<Rest>> extends [infer Name extends string, infer After]
        ? Inside<After, [0], false> extends [infer Left, infer HasLength]
          ? Between<Left, Found | Named<Name, Element<Opener, HasLength>>, [...Count, 0]>
          : AnyRow
        : AnyRow
      : Word<Text> extends [infer Name extends string, infer After]
        ? Trimmed<After> extends `=${infer Rest}`
          ? Between<Rest, Found | Named<Name, Path>, [...Count, 0]>
          : Uppercase<Name> extends "WHERE"
            ? RowOf<Found>
            : Text extends ""
              ? RowOf<Found>
              : AnyRow
        : AnyRow;

type Element<Opener, HasLength> = Opener extends "("
  ? GraphNode
  : HasLength extends true
    ? readonly Relationship[]
    : Relationship;

type Named<Name extends string, Value> = Name extends "" ? never : [Name, Value];

type Trimmed<Text> = Text extends `${Space}${infer Rest}` ? Trimmed<Rest> : Text;

/** The name that a text starts with, and what follows it. */
type Word<Text, Name extends string = ""> = Text extends `${infer Next}${infer Rest}`
  ? Next extends Quote | "$" | "/"
    ? undefined
    : Next extends Space | Mark
      ? [Name, Text]
      : Word<Rest, `${Name}${Next}`>
  : [Name, Text];

/** What follows the bracket that closes an element, and whether the element has a `*` of its own. */
type Inside<Text, Open extends 0[], HasLength, Read extends 0[] = []> = Open extends []
  ? [Text, HasLength]
  : Read["length"] extends 200
    ? undefined
    : Text extends `${infer Next}${infer Rest}`
      ? Next extends Quote
        ? Rest extends `${infer Quoted}${Next}${infer After}`
          ? Quoted extends `${string}\\`
            ? undefined
            : Inside<After, Open, HasLength, [...Read, 0]>
          : undefined
        : Next extends "/"
          ? undefined
          : [Open, Next, Uppercase<Rest>] extends [[0], Space, `WHERE${string}`]
            ? undefined
            : Inside<
                Rest,
                Nested<Open, Next>,
                [Open, Next] extends [[0], "*"] ? true : HasLength,
                [...Read, 0]
              >
      : undefined;

type Nested<Open extends 0[], Next> = Next extends "(" | "[" | "{"
  ? [...Open, 0]
  : [Next, Open] extends [")" | "]" | "}", [0, ...infer Outer extends 0[]]]
    ? Outer
    : Open;
