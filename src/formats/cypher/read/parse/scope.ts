import { quote } from "../../../../model/results/messages.js";
import type { Value } from "../values.js";
import type { Tokens } from "./tokens.js";

/** What a variable or an expression is known to stand for. */
export type Kind = "node" | "relationship" | "path" | "list of nodes" | "list of relationships";

/** Whose properties a key is looked for in. */
export type KeyRole = "node key" | "relationship key";

/** A name that is looked for in the graph. */
export type NameRole = "label" | "type" | KeyRole;

/** What the parser is given beside the text. */
export interface Context {
  readonly parameters: ReadonlyMap<string, Value>;
  readonly onName?: (role: NameRole, name: string) => void;
  /** Hears of each property that is compared with a literal or a parameter. */
  readonly onCompared?: (role: KeyRole, key: string, value: Value) => void;
}

/** The variables of one statement. */
export class Scope {
  readonly names: string[] = [];
  readonly kinds: (Kind | undefined)[] = [];
  visible = new Map<string, number>();
  /** What each name meant before it was declared, to go back to when an inner scope ends. */
  private readonly hidden: [name: string, slot: number | undefined][] = [];

  constructor(
    private readonly tokens: Tokens,
    readonly context: Context,
  ) {}

  /** A new slot, whose name is not visible yet. */
  reserve(name: string, kind?: Kind): number {
    this.kinds.push(kind);
    return this.names.push(name) - 1;
  }

  declare(name: string, slot = this.reserve(name)): number {
    this.hidden.push([name, this.visible.get(name)]);
    this.visible.set(name, slot);
    return slot;
  }

  slotOf(name: string, at: number): number {
    return this.visible.get(name) ?? this.tokens.fail(`the variable ${quote(name)} is not defined`, at);
  }

  /** Parses something whose variables end with it. */
  within<T>(parse: () => T): T {
    const { length } = this.hidden;
    const parsed = parse();
    for (const [name, slot] of this.hidden.splice(length).reverse()) {
      if (slot === undefined) this.visible.delete(name);
      else this.visible.set(name, slot);
    }
    return parsed;
  }
}
