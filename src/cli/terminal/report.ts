import { InvalidError } from "../../model/results/errors.js";
import { visible } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { forCommand, type Message, messageOf, reasonsOf } from "../../model/results/wording.js";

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
  return { onWarning: (warning) => say("warning", (place ? `${place}: ` : "") + inCommandWords(warning)) };
}

/** The message of one of the library's errors, warnings or cautions, with flags where it names options. */
export function inCommandWords(holder: { readonly message: string }): string {
  return forCommand(messageOf(holder));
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
  const problems = cause instanceof InvalidError ? reasonsOf(cause) : [explain(cause)];
  for (const problem of problems.slice(0, SHOWN_REASONS)) say("error", place + forCommand(problem));
  if (problems.length > SHOWN_REASONS) say("error", `${place}and ${problems.length - SHOWN_REASONS} more`);
  process.exitCode = exitCode;
}

export function say(kind: "warning" | "error" | "conflict" | "matched", message: string): void {
  process.stderr.write(`${kind}: ${visible(message)}\n`);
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

function explain(error: unknown): Message {
  if (!(error instanceof Error)) return String(error);
  return ("code" in error && SYSTEM_ERRORS[String(error.code)]) || messageOf(error);
}
