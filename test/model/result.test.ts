import { expect, test } from "vitest";
import { fromCsv } from "../../src/formats/csv/index.js";
import { createArtefact, err, fromMermaid, ok, ReadError } from "../../src/index.js";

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

test("mapErr changes only an error", () => {
  const double = (n) => n * 2;
  expect([ok(1).mapErr(double), err(1).mapErr(double)]).toEqual([ok(1), err(2)]);
});

test("match calls the function for the side that there is", () => {
  const sides = [(value) => `got ${value}`, (error) => `failed with ${error}`];
  expect([ok(1).match(...sides), err(2).match(...sides)]).toEqual(["got 1", "failed with 2"]);
});

test("unwrapOr falls back only for an error", () => {
  expect([ok(undefined).unwrapOr(0), err("no").unwrapOr(0)]).toEqual([undefined, 0]);
});

test("every reader's syntax error is a ReadError, and other errors are not", () => {
  const errors = [fromCsv('id,name\n1,"Ada'), fromMermaid("graph LR; a -->"), createArtefact({ title: 1 })];
  expect(errors.map(({ error }) => error instanceof ReadError && error.format)).toEqual([
    "csv",
    "mermaid",
    false,
  ]);
});
