import { TIDY_MARK } from "../look.js";

const ID = String.raw`[A-Za-z]\w*`;
const HEAD =
  /^(?:---\ntitle: .*\n---\n)?graph \w\w(?:\n {2}acc\w+: .*)*(?:\n {2}accDescr \{(?:\n {4}.*)*\n {2}\})?/;
const NODE = new RegExp(String.raw`^ {2}(?: {2})?(${ID})([([{]+)"[^"]*"[)\]}]+$`);
const LINK = new RegExp(
  String.raw`^ {2}(${ID}) (?:-->|(?:==>|-\.->)(?=\|"(?:added|removed)))(?:\|[^|]*\|)? (${ID})$`,
);
const OTHER =
  /^ {2}(?:subgraph group\d+\["[^"]*"\]$|end$|%% artefact\b|(?:classDef|class \S+) (?:colour\d+|added|removed|changed)\b)/;

/** Whether `toMermaid` could have written a flowchart. A person's comment, styling or mix of shapes shows that it did not. */
export function isWrittenFlowchart(text: string): boolean {
  const head = HEAD.exec(text)?.[0];
  if (head === undefined) return false;
  if (text.includes(`\n  ${TIDY_MARK}`)) return true;
  const ids = new Set<string>();
  const shapes = new Set<string>();
  const isWritten = (line: string) => {
    const [, id, shape] = NODE.exec(line) ?? [];
    if (id) return ids.add(id) && shapes.add(shape).size === 1;
    const ends = LINK.exec(line)?.slice(1);
    return ends ? ends.every((end) => ids.has(end)) : line === "" || OTHER.test(line);
  };
  return text.slice(head.length).split("\n").every(isWritten);
}
