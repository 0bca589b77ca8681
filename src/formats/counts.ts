import { LIMITS } from "../model/limits.js";
import { InvalidError } from "../model/results/errors.js";
import { count } from "../model/results/messages.js";

// A file's size says little of the memory that it needs, since two characters can make a node. So readers count too.

export function refuseManyItems(items: number, limit: number = LIMITS.items): void {
  if (items > limit) throw tooMany(limit, "node", " and relationships");
}

export function refuseManyValues(values: number): void {
  if (values > LIMITS.values) throw tooMany(LIMITS.values, "value");
}

export function tooMany(limit: number, noun: string, more = ""): InvalidError {
  return new InvalidError([`input: has more than the limit of ${count(limit, noun)}${more}; split it up`]);
}
