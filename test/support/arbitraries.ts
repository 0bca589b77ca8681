import fc from "fast-check";
import { AWKWARD, make, TRICKY, uuid } from "./graphs.js";
import { typedValue } from "./typed.js";

const pieces = fc.constantFrom(
  ...AWKWARD,
  ...TRICKY,
  " ",
  "\n",
  ":",
  ";",
  "#",
  "_",
  "*",
  "$",
  "\\",
  "n",
  "x",
  "TB",
);
export const awkwardText = fc
  .array(fc.oneof(pieces, fc.string({ minLength: 1, maxLength: 4 })), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join(""));
export const text = fc.oneof(awkwardText, fc.string({ unit: "binary", maxLength: 8 }));
export const name = fc.oneof(
  fc.constantFrom("A", "B", "name"),
  text.filter((value) => value !== "" && !value.includes("\0")),
);

const number = fc.oneof(
  fc.integer(),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom(1e20, 2 ** 53, -(2 ** 63)),
);
const value = fc.oneof(
  text,
  number,
  fc.boolean(),
  fc.array(text, { maxLength: 2 }),
  fc.array(number, { maxLength: 3 }),
  fc.array(fc.boolean(), { maxLength: 2 }),
);
export const properties = fc.array(fc.tuple(name, value), { maxLength: 3 }).map(Object.fromEntries);
const typedValues = fc
  .tuple(properties, fc.array(fc.tuple(name, typedValue), { maxLength: 2 }))
  .map(([plain, typed]) => ({
    properties: { ...plain, ...Object.fromEntries(typed.map(([key, { value }]) => [key, value])) },
    types: Object.fromEntries(typed.map(([key, { type }]) => [key, type])),
  }));
const position = fc.record({ x: number, y: number });
const style = fc.dictionary(name, fc.oneof(text, fc.integer()), { maxKeys: 2 });
const appearance = fc.option(
  fc.record({ caption: text, style, extra: fc.constant({ note: [1] }) }, { requiredKeys: [] }),
  { nil: undefined },
);
const id = fc.oneof(
  fc.nat(12).map((n) => `n${n}`),
  fc.nat(12).map((n) => `r${n}`),
  name,
);

/** Small artefacts with odd ids and text, self-loops and parallels. Their uuids come from a pool, so two overlap. */
export function artefacts({ placed = false, firstUuid = 0, typed = false } = {}) {
  const values = typed ? typedValues : fc.record({ properties });
  const node = fc.record({
    id,
    uuid: fc.nat(7).map((n) => uuid(firstUuid + n)),
    labels: fc.array(name, { maxLength: 3 }),
    values,
    position: placed ? position : fc.option(position, { freq: 2 }),
    appearance,
  });
  const relationship = fc.record({
    id,
    type: fc.oneof(fc.constantFrom("A", "_RELATED"), name),
    from: fc.nat(3),
    to: fc.nat(3),
    values,
    appearance,
  });
  return fc
    .record({
      title: fc.option(text),
      description: fc.option(text),
      baseLabel: fc.option(name),
      style: fc.option(text),
      metadata: fc.dictionary(name, fc.oneof(text, fc.array(fc.integer(), { maxLength: 2 })), { maxKeys: 2 }),
      appearance,
      nodes: fc.uniqueArray(node, { maxLength: 6, comparator: (a, b) => a.id === b.id || a.uuid === b.uuid }),
      links: fc.uniqueArray(relationship, { maxLength: 10, selector: (each) => each.id }),
    })
    .map(({ nodes, links, ...details }) => {
      const end = (n) => nodes[n % nodes.length].id;
      const relationships =
        nodes.length === 0
          ? []
          : links.map(({ from, to, values, ...rest }) => ({
              ...rest,
              ...values,
              fromId: end(from),
              toId: end(to),
            }));
      return make({
        ...details,
        graph: { nodes: nodes.map(({ values, ...rest }) => ({ ...rest, ...values })), relationships },
      });
    });
}

export const anything = fc.anything({
  withBigInt: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
  withBoxedValues: true,
});

/** A copy of some JSON with one value, anywhere in it, replaced. */
export function damaged(json, pick, replacement) {
  const copy = JSON.parse(JSON.stringify(json));
  const places = (value) =>
    typeof value === "object" && value
      ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
      : [];
  const all = places(copy);
  const [holder, key] = all[pick % all.length];
  holder[key] = replacement;
  return copy;
}
