import { DO_NOTHING } from "./statement.js";

const FIRST = /^(?:MERGE \(\w+ \{uuid: '[\w-]{36}'\}\)|CREATE \(\w+.*\buuid: '[\w-]{36}'.*\}\),?)$/;
const LATER =
  /^(?:MERGE \(\w+(?: \{uuid: '[\w-]{36}'\}|\)-\[.*\]->\(\w+)\)|SET \w+(?::.*[\w`]| \+= \{.*\})| {7}\(.*\),?)$/;
const PARALLEL =
  /^(?:FOREACH \(_left | +(?:FOREACH \(_|\[_m IN |\{spare: |\+ \[_r IN |CREATE \(\w+\)-\[_new:))/;

/** Whether a script is one statement as the exporters write it, with nothing of a person's around it. */
export function isWrittenStatement(text: string): boolean {
  const [first, ...rest] = text.trimEnd().split("\n");
  return (
    (first === DO_NOTHING || FIRST.test(first)) &&
    rest.every((line) => LATER.test(line) || PARALLEL.test(line))
  );
}
