import ts from "typescript";
import { expect, test } from "vitest";

test.each([
  ["a mistyped node key does not compile, and tags narrow details", "test/types.check.ts"],
  ["a strictly typed program for 0.1.0 still compiles", "test/release/program-0.1.0.check.ts"],
  ["a strictly typed program for 0.2.0 still compiles", "test/release/program-0.2.0.check.ts"],
  ["the catalogue compiles as strict TypeScript", "examples/catalogue.ts"],
])("%s", (_, file) => {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: file.startsWith("examples") ? ["node"] : [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options))).toBe("");
});
