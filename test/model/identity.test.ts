import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { isUuidV7, uuidFromName, uuidV7 } from "../../src/index.js";

test("a name gives the uuid that the Elixir library derives", () => {
  expect(uuidFromName("std_ulogic")).toBe("6a8fca22-2773-753e-9ae6-b2945465f6ed");
  expect(uuidFromName("café")).toBe("850f7dc4-3910-7ff8-a43e-21e703b49bf9");
});

test("a name of any length and script starts its uuid with its SHA-256", () => {
  const names = [0, 1, 55, 56, 341, 342, 1025].flatMap((length) =>
    ["", "\x7f", "\x80", "日", "😀"].flatMap((last) => ["a".repeat(length) + last, last.repeat(length)]),
  );
  expect(names.map((name) => uuidFromName(name).replace("-", "").slice(0, 12))).toEqual(
    names.map((name) => createHash("sha256").update(name).digest("hex").slice(0, 12)),
  );
});

test("minted uuids are distinct and in order", () => {
  const minted = Array.from({ length: 1000 }, uuidV7);
  expect([...new Set(minted)].sort()).toEqual(minted);
  expect(minted.every(isUuidV7)).toBe(true);
});

test.each([null, "3b241101-e2bb-4255-8caf-4136c566a962", "6A8FCA22-2773-753E-9AE6-B2945465F6ED"])(
  "%s is no UUIDv7",
  (value) => {
    expect(isUuidV7(value)).toBe(false);
  },
);
