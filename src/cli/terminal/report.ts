import { InvalidError } from "../../model/results/errors.js";
import { visible } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";

const SHOWN_REASONS = 20;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** The library's messages name its options; a person at a shell needs the flags. */
const FLAGS: readonly (readonly [string, string])[] = [
  ["(matchOn)", "(--match-on name)"],
  ["(mergeVersions)", 'with "artefact merge"'],
  ["a new uuid (withDetails)", 'uuids of its own with "artefact stamp --fresh"'],
  ["pass a baseLabel", "add --base-label"],
  ['toArrows(artefact, { form: "drawing" })', "--to drawing"],
  ['"artefact push", the Neo4j store or toCypherBatches', '"artefact push"'],
  ['"artefact push" and the Neo4j store keep', '"artefact push" keeps'],
  ["Use combine to merge them", 'Use "artefact combine" to merge them'],
  ["Match on more keys, or bind the right ones by uuid", "Give --match-on more keys"],
  [" (uuidV7() and uuidFromName(name) make them)", ""],
  ["; use JSON.stringify(), or make it a node", ""],
  ["; use JSON.stringify()", ""],
  ["(sameLabel)", "(--same-label)"],
  ["(columns)", "(--columns)"],
  ["(columns: id, labels, from, to, type)", "(--columns id=…,labels=… or --columns from=…,to=…,type=…)"],
  ["(header: false)", "(--no-header)"],
  ["(delimiter)", "(--delimiter)"],
  ["(tidy)", "(--tidy)"],
  ["(onDrift)", "(--on-drift)"],
  ["(name)", "(--as)"],
  ["(timeout)", "(--timeout)"],
  ["(force)", "(--force)"],
  ["List its artefacts to see", 'Run "artefact pull" to see'],
  ["(onConflict)", "(--on-conflict)"],
  ["(allowSameBaseLabel)", "(--allow-same-base-label)"],
  ['captionAs "name" or "label"', "--caption-as name or --caption-as label"],
  ["filter or neighbourhood (--label, or --around and --depth)", "--label, or --around and --depth"],
];

/** A failure with the file, or the file and line, that it concerns. */
export class Located extends Error {
  constructor(place: string, cause: unknown) {
    super(place, { cause });
  }
}

/** Runs `work`, and says where any failure of it belongs. */
export async function at<T>(place: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new Located(place, error);
  }
}

export function warningsFor(place?: string): Required<WarningOptions> {
  return { onWarning: ({ message }) => say("warning", place ? `${place}: ${message}` : message) };
}

export function reportFailure(error: unknown, exitCode = 1): void {
  const places: string[] = [];
  let cause = error;
  for (; cause instanceof Located; cause = cause.cause) {
    // One file says more than the list that it is in.
    if (places.at(-1)?.split(", ").includes(cause.message)) places.pop();
    places.push(cause.message);
  }
  const place = places.map((each) => `${each}: `).join("");
  const problems = cause instanceof InvalidError ? cause.reasons : [explain(cause)];
  for (const problem of problems.slice(0, SHOWN_REASONS)) say("error", place + problem);
  if (problems.length > SHOWN_REASONS) say("error", `${place}and ${problems.length - SHOWN_REASONS} more`);
  process.exitCode = exitCode;
}

export function say(kind: "warning" | "error" | "conflict" | "matched", message: string): void {
  process.stderr.write(`${kind}: ${visible(withFlagNames(message))}\n`);
}

export function withFlagNames(message: string): string {
  return FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message);
}

/** Prints lines for people to read. */
export function print(lines: string | readonly string[]): void {
  process.stdout.write(
    [lines]
      .flat()
      .map((line) => `${visible(line)}\n`)
      .join(""),
  );
}

/** Several lines, with no control character but their ends. */
export function forTerminal(text: string): string {
  return text.split("\n").map(visible).join("\n");
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return ("code" in error && SYSTEM_ERRORS[String(error.code)]) || error.message;
}
