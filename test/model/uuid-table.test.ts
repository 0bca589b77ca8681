import fc from "fast-check";
import { expect, test } from "vitest";
import { isUuidV7, uuidFromName } from "../../src/index.js";
import { UuidTable } from "../../src/model/graph/uuid-table.js";

// Alike but for one digit, anywhere, as uuids that people number by hand are.
const alike = fc
  .tuple(fc.nat(35), fc.constantFrom(..."0189abf"))
  .map(([at, digit]) => [..."00000000-0000-7000-8000-000000000000"].with(at, digit).join(""))
  .filter(isUuidV7);
const uuids = fc.uniqueArray(
  fc.oneof(
    alike,
    fc.nat(40).map((n) => uuidFromName(`${n}`)),
  ),
  { maxLength: 40 },
);

function tableOf(list) {
  const table = new UuidTable(list.length);
  expect(list.map((uuid, i) => table.add(uuid, i))).not.toContain(false);
  return table;
}

test("a table takes exactly what is a lower-case UUIDv7", () => {
  const sound = uuidFromName("sound");
  for (let at = 0; at <= sound.length; at++) {
    for (const character of [..."078bcfgAF-/:` é\u0130", ""]) {
      const text = sound.slice(0, at) + character + sound.slice(at + 1);
      expect([text, new UuidTable(1).add(text, 0)]).toEqual([text, isUuidV7(text)]);
    }
  }
  for (const other of [undefined, null, 7, [sound]]) expect(tableOf([sound]).get(other)).toBeUndefined();
});

test("tables united again and again number their uuids as a Set would", () => {
  fc.assert(
    fc.property(fc.array(fc.array(uuids, { minLength: 1, maxLength: 3 }), { maxLength: 4 }), (rounds) => {
      let [table, known] = [tableOf([]), []];
      for (const lists of rounds) {
        const all = [...new Set([known, ...lists].flat())];
        const { union, slots } = UuidTable.unite([table, ...lists.map(tableOf)]);
        expect(slots.map((part) => [...part].map((slot) => all[slot]))).toEqual([known, ...lists]);
        expect(all.map((uuid) => union.get(uuid))).toEqual([...all.keys()]);
        expect([union.size, union.has(uuidFromName("absent"))]).toEqual([all.length, false]);
        expect(all.map((uuid) => table.has(uuid))).toEqual(all.map((uuid) => known.includes(uuid)));
        [table, known] = [union, all];
      }
    }),
  );
});
