import { resolve } from "node:path";
import ts from "typescript";

/** How a strict user's project is compiled. `declaration` finds types that such a project could not export. */
const STRICT = {
  strict: true,
  declaration: true,
  skipLibCheck: true,
  types: ["node"],
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
};

/** What an editor says of a project that has these texts, by their paths. */
export function inEditor(texts) {
  const files = new Map(Object.entries(texts).map(([path, text]) => [fullPath(path), text]));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => STRICT,
    getScriptFileNames: () => [...files.keys()],
    getScriptVersion: () => "1",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(files.get(path) ?? ts.sys.readFile(path) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return {
    /** Each error of a file, with its line, counted from 1. */
    errors: (path) =>
      [
        ...service.getSyntacticDiagnostics(fullPath(path)),
        ...service.getSemanticDiagnostics(fullPath(path)),
      ].map(({ file, start, messageText }) => ({
        line: file.getLineAndCharacterOfPosition(start).line + 1,
        message: ts.flattenDiagnosticMessageText(messageText, "\n"),
      })),
    /** The hover of the first place in a file that has `code`, on one line. */
    hover: (path, code) =>
      ts
        .displayPartsToString(
          service.getQuickInfoAtPosition(fullPath(path), texts[path].indexOf(code)).displayParts,
        )
        .replace(/\s+/g, " "),
  };
}

function fullPath(path) {
  return resolve(path).replaceAll("\\", "/");
}
