import { expect, test } from "vitest";
import { err, ok } from "../../src/index.js";

test("a value passes through map and andThen, and skips orElse", () => {
  expect(
    ok(1)
      .map((n) => n + 1)
      .andThen((n) => ok(n * 2))
      .orElse(() => ok(0)),
  ).toEqual({ ok: true, value: 4 });
});

test("an error skips to orElse, and unwrap throws it", () => {
  const error = new Error("no");
  const failed = err(error)
    .map(() => 1)
    .andThen(() => ok(2));
  expect(failed).toEqual({ ok: false, error });
  expect(failed.orElse(({ message }) => ok(message)).unwrap()).toBe("no");
  expect(() => failed.unwrap()).toThrow(error);
});
