import ts from "typescript";
import { expect, test } from "vitest";

test("a mistyped node key does not compile, and tags narrow details", () => {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram(["test/types.check.ts"], options));
  expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options))).toBe("");
});
