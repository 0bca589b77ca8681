import { InvalidError } from "../../model/results/errors.js";
import { firstFew, visible } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { forCommand, type Message, messageOf, reasonsOf, retryFlags } from "../../model/results/wording.js";

const SHOWN_REASONS = 20;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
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

/** The option that sends the library's warnings to stderr, each after `place` if that is given. */
export function warningsFor(place?: string): Required<WarningOptions> {
  return { onWarning: (warning) => say("warning", (place ? `${place}: ` : "") + inCommandWords(warning)) };
}

/** The message of one of the library's errors, warnings or cautions, with flags where it names options. */
export function inCommandWords(holder: { readonly message: string }): string {
  return forCommand(messageOf(holder));
}

/** Prints an error with the places that it concerns, and sets the exit code. The command goes on. */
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
  for (const problem of problems.slice(0, SHOWN_REASONS))
    say("error", place + forCommand(problem) + howToRetry(retryFlags(problem)));
  if (problems.length > SHOWN_REASONS) say("error", `${place}and ${problems.length - SHOWN_REASONS} more`);
  process.exitCode = exitCode;
}

/** Why something failed, in one line. */
export function failureInWords(error: unknown): string {
  return firstFew(
    (error instanceof InvalidError ? reasonsOf(error) : [explain(error)]).map(forCommand),
    "; ",
  );
}

/** The command that was run, with the flags that make it work. */
function howToRetry(flags: readonly string[] | undefined): string {
  if (!flags) return "";
  const given = process.argv.slice(2);
  if (given[0] === "docs") return `add to the marker: ${shellWords(flags)}`;
  if (given[0] === "merge")
    return `first convert it to a drawing with "artefact convert" and: ${shellWords(flags)}`;
  const end = given.includes("--") ? given.indexOf("--") : given.length;
  return `run: artefact ${shellWords(given.toSpliced(end, 0, ...flags))}`;
}

/** Words as they are typed at a shell. */
export function shellWords(words: readonly string[]): string {
  const typed = (word: string) =>
    /^[\p{L}\d_./,:=+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map(typed).join(" ");
}

/** Prints one line on stderr, with control characters made visible. */
export function say(kind: "warning" | "error" | "conflict" | "matched" | "layout", message: string): void {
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
