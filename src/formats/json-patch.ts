import { parseTree, type Node as Syntax } from "jsonc-parser";
import { getOwn, isRecord, sameJson } from "../model/values/properties.js";

/** A value that is written anew even where it equals the old one, whose spelling (`5.0`) may say something else. */
export class Respelled {
  constructor(private readonly value: unknown) {}

  toJSON(): unknown {
    return this.value;
  }
}

/** A list item that takes the place of another, and so keeps what it can of that one's text. */
export class Successor {
  constructor(
    readonly at: number,
    readonly value: unknown,
  ) {}

  toJSON(): unknown {
    return this.value;
  }
}

/**
 * JSON text changed to hold `after`, with every character kept that can be: white space, the order of keys, and the
 * spelling of numbers. `before` is what the text parses to. What is new is indented as the rest of the file is.
 */
export function patchJson(text: string, before: unknown, after: unknown): string {
  const root = parseTree(text) as Syntax;
  const [, lineEnd = "\n", step = ""] = /(\r\n?|\n)([ \t]*)\S/.exec(text.trim()) ?? [];
  const slice = ({ offset, length }: Syntax) => text.slice(offset, offset + length);
  const fresh = (value: unknown, indent: string | undefined) =>
    indent === undefined
      ? JSON.stringify(value)
      : JSON.stringify(value, null, step).replaceAll("\n", lineEnd + indent);

  function patch(syntax: Syntax, old: unknown, value: unknown, indent: string | undefined): string {
    if (sameJson(old, value)) return slice(syntax);
    const children = syntax.children ?? [];
    const isList =
      Array.isArray(old) && Array.isArray(value) && value.some((item) => item instanceof Successor);
    if (children.length === 0 || !(isList || (isRecord(old) && isRecord(value)))) return fresh(value, indent);

    const [first, second] = children;
    const last = children[children.length - 1];
    const opening = text.slice(syntax.offset, first.offset);
    const inner = /[\r\n]([ \t]*)$/.exec(opening)?.[1];
    const separator = second
      ? text.slice(first.offset + first.length, second.offset)
      : `,${opening.slice(1)}`;
    const parts = isList
      ? items(children, old as unknown[], value as unknown[], inner)
      : members(children, old as Record<string, unknown>, value as Record<string, unknown>, inner);
    if (parts.length === 0) return fresh(value, indent);
    const joined = parts.map(([at, part], i) => {
      const previous = children[at - 1];
      const gap = previous ? text.slice(previous.offset + previous.length, children[at].offset) : separator;
      return i === 0 ? part : gap + part;
    });
    return opening + joined.join("") + text.slice(last.offset + last.length, syntax.offset + syntax.length);
  }

  function items(
    children: Syntax[],
    old: unknown[],
    list: unknown[],
    indent: string | undefined,
  ): [number, string][] {
    return list.map((item) =>
      item instanceof Successor
        ? [item.at, patch(children[item.at], old[item.at], item.value, indent)]
        : [-1, fresh(item, indent)],
    );
  }

  function members(
    children: Syntax[],
    old: Record<string, unknown>,
    record: Record<string, unknown>,
    indent: string | undefined,
  ): [number, string][] {
    const pairs = children.map((child) => child.children as Syntax[]);
    const colon = text.slice(pairs[0][0].offset + pairs[0][0].length, pairs[0][1].offset);
    // Of a key that is there twice, JSON.parse took the last.
    const latest = new Map(pairs.map(([key], at) => [key.value, at]));
    const kept = pairs.flatMap(([key, syntax], at): [number, string][] => {
      const value = getOwn(record, key.value);
      if (value === undefined) return [];
      const written =
        latest.get(key.value) === at ? patch(syntax, old[key.value], value, indent) : slice(syntax);
      return [[at, text.slice(key.offset, syntax.offset) + written]];
    });
    const added = Object.entries(record).filter(([key, value]) => value !== undefined && !latest.has(key));
    return [
      ...kept,
      ...added.map(([key, value]): [number, string] => [
        -1,
        JSON.stringify(key) + colon + fresh(value, indent),
      ]),
    ];
  }

  return text.slice(0, root.offset) + patch(root, before, after, "") + text.slice(root.offset + root.length);
}
