import {
  appendFileSync,
  existsSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { isAbsolute, join, parse, posix, relative, sep } from "node:path";
import { Located } from "../terminal/report.js";
import { askGit, attributeOf } from "./git.js";

const ATTRIBUTES = "merge=artefact diff=artefact";

/** A pattern as the .gitattributes at the top of a repository must spell it, and a path that it should match. */
interface Pattern {
  readonly given: string;
  readonly spelled: string;
  readonly example: string;
}

/** Whether the .gitattributes at the top of a repository names any drawings. */
export function namesDrawings(top: string): boolean {
  return readIfThere(join(top, ".gitattributes"))?.includes("merge=artefact") ?? false;
}

/** Those of the patterns that no file matches, which may be mistyped. */
export function unusedPatterns(top: string, prefix: string, given: readonly string[]): string[] {
  return given.filter((each) => {
    const { spelled } = patternOf(top, prefix, each);
    const exclude = `--exclude=${spelled.startsWith('"') ? JSON.parse(spelled) : spelled}`;
    return askGit(top, ["ls-files", "--cached", "--others", "--ignored", exclude])?.length === 0;
  });
}

/**
 * Names drawings in .gitattributes, and returns the lines that it added. The patterns were typed in the folder
 * `prefix`. If git would not apply one of them to a file that it seems to match, .gitattributes stays as it was.
 */
export function addPatterns(top: string, prefix: string, given: readonly string[]): string[] {
  const patterns = given.map((each) => patternOf(top, prefix, each));
  const path = join(top, ".gitattributes");
  const before = readIfThere(path);
  const added = addLines(
    path,
    before?.toString() ?? "",
    patterns.map(({ spelled }) => `${spelled} ${ATTRIBUTES}`),
  );
  const ineffective = patterns.find(({ example }) => attributeOf(top, example, "merge") !== "artefact");
  if (!ineffective) return added;
  if (before) writeFileSync(path, before);
  else rmSync(path);
  throw new Located(
    ineffective.given,
    `git would not merge ${ineffective.example} as a drawing, so nothing was set up. Check the pattern, and that no other line of a .gitattributes overrides it.`,
  );
}

/** Turns a pattern, path or folder, as it was typed in the folder `prefix`, into a pattern for .gitattributes. */
function patternOf(top: string, prefix: string, given: string): Pattern {
  // A backslash before a wildcard escapes it. Any other stands between folders, as on Windows.
  const typed = given.replace(/\\(?![[\]?!#\\ ])/g, "/");
  const [folder, rest] = anchored(top, prefix, typed);
  if (folder.startsWith("../")) throw new Located(given, "lies outside this repository");
  // A name that exists means just that file or folder, whatever wildcards it seems to hold.
  const existing = statSync(join(top, folder, rest), { throwIfNoEntry: false });
  if (!existing && /\{.*,.*\}/.test(rest))
    throw new Located(given, "git has no braces in patterns; give each pattern by itself");

  const [name, example] = existing ? [escaped(rest), rest] : [rest, exampleOf(rest)];
  const isWholeFolder = rest === "" || rest.endsWith("/") || existing?.isDirectory();
  const matchesAtAnyDepth = !typed.includes("/") && !isFolder(join(top, prefix, typed));
  return {
    given,
    spelled: spelledFromTop(folder, isWholeFolder ? posix.join(name, "**") : name, matchesAtAnyDepth),
    example: folder + (isWholeFolder ? posix.join(example, "x") : example),
  };
}

/** To git, a pattern without a slash matches at any depth, and one with a slash starts from the top. */
function spelledFromTop(folder: string, name: string, matchesAtAnyDepth: boolean): string {
  const whole = escaped(folder) + (matchesAtAnyDepth && folder !== "" ? `**/${name}` : name);
  const pattern = matchesAtAnyDepth || whole.includes("/") ? whole : `/${whole}`;
  const needsQuotes = /^[#"]|\s/.test(pattern);
  return needsQuotes ? JSON.stringify(pattern) : pattern;
}

/** The folder of the repository that a pattern starts from, and the rest of the pattern. */
function anchored(top: string, prefix: string, typed: string): [folder: string, rest: string] {
  // Folders that exist are taken by their names, whatever wildcards those seem to hold.
  const split = (from: string, path: string): [string, string] => {
    const [step, ...others] = path.split("/");
    const isStep = others.length > 0 || step === "." || step === "..";
    return isStep && isFolder(join(from, step)) ? split(join(from, step), others.join("/")) : [from, path];
  };
  const fromHere = split(join(top, prefix), typed);
  const fromRoot = isAbsolute(typed)
    ? split(parse(typed).root, typed.slice(parse(typed).root.length))
    : undefined;
  // A slash in front may start an absolute path or, as in .gitattributes, mean the current folder. The reading under
  // which more of the folders exist wins.
  const [folder, rest] = fromRoot && fromRoot[1].length < fromHere[1].length ? fromRoot : fromHere;
  const within = relative(top, realpathSync(folder)).split(sep).join("/");
  return [within === "" ? "" : `${within}/`, rest];
}

function escaped(path: string): string {
  return path.replace(/[[\]*?\\]|^!/g, "\\$&");
}

/** A name that a pattern with wildcards stands for. */
function exampleOf(pattern: string): string {
  return pattern.replace(
    /\\(.)|\*+|\?|\[([!^]?)(.)[^\]]*\]/g,
    (_, plain, not, first) => plain ?? (not ? "~" : (first ?? "x")),
  );
}

function addLines(path: string, text: string, lines: readonly string[]): string[] {
  const present = new Set(text.split(/\r?\n/).map((line) => line.trim()));
  const added = [...new Set(lines)].filter((line) => !present.has(line));
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const start = text === "" || text.endsWith("\n") ? "" : lineEnd;
  if (added.length > 0) appendFileSync(path, start + added.join(lineEnd) + lineEnd);
  return added;
}

function readIfThere(path: string): Buffer | undefined {
  return existsSync(path) ? readFileSync(path) : undefined;
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
