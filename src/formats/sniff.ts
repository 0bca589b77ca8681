const SAMPLE = 65_536;
const COMMENTS = /^(?:\s+|\/\/.*|#.*|\/\*[\s\S]*?\*\/)*/;
const MERMAID =
  /^\s*(?:---|%%|(?:graph|flowchart(?:-\w+)?)(?:[\s;]|$)|\w+(?:Diagram|Chart|-beta|-v2)\b|(?:pie|gantt|journey|mindmap|timeline|gitGraph)\b(?![,;\t]))/;

/** The start of a text, after any comments. */
export function opening(text: string): string {
  return text.slice(0, SAMPLE).replace(COMMENTS, "");
}

export function isGraphml(text: string): boolean {
  return (
    /^\s*</.test(text) &&
    /<(?:\w+:)?graphml[\s>]/.test(text.slice(0, SAMPLE)) &&
    !/^[ \t>]*(?:```|~~~)/m.test(text)
  );
}

/** Mermaid's `graph` has no brace after its name. */
export function isDot(text: string): boolean {
  return /^(?:strict\s|digraph[\s"{<]|graph\s*(?:"[^"]*"|[^\s{;]*)\s*\{)/i.test(opening(text));
}

export function isCypher(text: string): boolean {
  return /^(?::(?:begin|param|use|auto)\b|begin\s*;?\s*\n|(?:CREATE|MERGE|MATCH|FOREACH)\s*(?:\(|\w+\s*=|\/[/*])|(?:CREATE|DROP)\s+(?:\w+\s+){0,3}(?:INDEX|CONSTRAINT)\b|(?:UNWIND|WITH)\s[\s\S]*\sAS\s|OPTIONAL\s+MATCH|LOAD\s+CSV|CALL\s)/i.test(
    opening(text),
  );
}

/** Whether most of the first lines have a delimiter, or are two or three words. */
export function isTable(text: string): boolean {
  const lines = opening(text)
    .split(/[\r\n]+/, 10)
    .filter((line) => line.trim() !== "");
  const most = (pattern: RegExp) => lines.filter((line) => pattern.test(line)).length * 2 > lines.length;
  return (
    lines.length > 1 &&
    !MERMAID.test(text.slice(0, SAMPLE)) &&
    !most(/-->|---/) &&
    (most(/[,;\t]\S*/) || most(/^\s*\S+(?: +\S+){1,2}\s*$/))
  );
}
