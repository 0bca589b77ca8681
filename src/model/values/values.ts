import type { Properties, PropertyValue, ValueType, ValueTypes } from "../types.js";
import { FreeKeys, getOwn, isEmpty, NO_PROPERTIES, sameValue, setOwn } from "./properties.js";
import { meaningOf, sameTyped, Typed } from "./typed.js";

/** Properties with their types. Every node and relationship has these two fields, so it can be passed as its values. */
export interface Values {
  readonly properties: Properties;
  readonly types?: ValueTypes | undefined;
}

export const NO_VALUES: Values = Object.freeze({ properties: NO_PROPERTIES });

export function typeAt({ types }: Values, key: string): ValueType | undefined {
  return types && getOwn(types, key);
}

export function typedAt(values: Values, key: string): Typed | undefined {
  const value = getOwn(values.properties, key);
  return value === undefined ? undefined : new Typed(value, typeAt(values, key));
}

export function sameAt(a: Values, b: Values, key: string): boolean {
  if (a.types || b.types) return sameTyped(typedAt(a, key), typedAt(b, key));
  return sameValue(getOwn(a.properties, key), getOwn(b.properties, key));
}

export function sameValues(a: Values, b: Values): boolean {
  let keys = 0;
  for (const key in a.properties) {
    if (!sameAt(a, b, key)) return false;
    keys++;
  }
  for (const _ in b.properties) keys--;
  return keys === 0;
}

/** A text that two sets of values share exactly when they are equal. */
export function valuesKey(values: Values): string {
  const keys = Object.keys(values.properties).sort();
  return JSON.stringify(keys.map((key) => [key, meaningOf(typedAt(values, key) as Typed)]));
}

/** The keys of several sets of values, each once, in order of first appearance. */
export function keysOf(...all: readonly Values[]): string[] {
  return [...new Set(all.flatMap(({ properties }) => Object.keys(properties)))];
}

/** Values under construction, which keeps each type with its value. */
export class ValuesBuilder {
  properties: Record<string, PropertyValue> | undefined;
  private types: Record<string, ValueType> | undefined;
  private freeKeys: FreeKeys | undefined;

  constructor(start?: Values) {
    this.properties = start && { ...start.properties };
    this.types = start?.types && { ...start.types };
  }

  /** Sets a value, with or without a type. `undefined` removes it. */
  set(key: string, given: PropertyValue | Typed | undefined): this {
    this.properties ??= {};
    if (this.types) delete this.types[key];
    if (given === undefined) {
      delete this.properties[key];
      this.freeKeys = undefined;
    } else if (!(given instanceof Typed)) setOwn(this.properties, key, given);
    else {
      setOwn(this.properties, key, given.value);
      if (given.type === undefined) return this;
      this.types ??= {};
      setOwn(this.types, key, given.type);
    }
    return this;
  }

  /** Sets a value under `key`, or under `key2`, `key3`, … where that is taken. */
  setUnderFreeKey(key: string, given: PropertyValue | Typed): this {
    const { properties } = this;
    if (!properties || !Object.hasOwn(properties, key)) return this.set(key, given);
    this.freeKeys ??= new FreeKeys((each) => Object.hasOwn(properties, each));
    return this.set(this.freeKeys.like(key), given);
  }

  get(key: string): Typed | undefined {
    return typedAt({ properties: this.properties ?? NO_PROPERTIES, types: this.types }, key);
  }

  /** Moves a value, with its type, to a free key. */
  rename(key: string, wanted: string): this {
    const value = this.get(key);
    return value ? this.set(key, undefined).setUnderFreeKey(wanted, value) : this;
  }

  build(): Values {
    const { properties, types } = this;
    if (!properties) return NO_VALUES;
    return {
      properties: Object.freeze(properties),
      types: types && !isEmpty(types) ? Object.freeze(types) : undefined,
    };
  }
}
