import { quote } from "../../../../model/results/messages.js";
import type { Tokens } from "./tokens.js";

/** The slot of a named path, which nothing here can use. */
export const PATH = -2;

/** The variables of one statement. */
export class Scope {
  readonly names: string[] = [];
  visible = new Map<string, number>();
  /** What each name meant before it was declared, to go back to when an inner scope ends. */
  private readonly hidden: [name: string, slot: number | undefined][] = [];

  constructor(private readonly tokens: Tokens) {}

  /** A new slot, whose name is not visible yet. */
  reserve(name: string): number {
    return this.names.push(name) - 1;
  }

  declare(name: string, slot = this.reserve(name)): number {
    this.hidden.push([name, this.visible.get(name)]);
    this.visible.set(name, slot);
    return slot;
  }

  slotOf(name: string, at: number): number {
    const slot = this.visible.get(name);
    if (slot === undefined) this.tokens.fail(`the variable ${quote(name)} is not defined`, at);
    if (slot === PATH) this.tokens.fail(`the path ${quote(name)} cannot be used here`, at);
    return slot;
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
