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
 * Names drawings in .gitattributes, and gives the lines that it added. The patterns were typed in the folder `prefix`.
 * If git does not take one of them to mean what it seems to, the file stays as it was.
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
  const idle = patterns.find(({ example }) => attributeOf(top, example, "merge") !== "artefact");
  if (!idle) return added;
  if (before) writeFileSync(path, before);
  else rmSync(path);
  throw new Located(
    idle.given,
    `git would not merge ${idle.example} as a drawing, so nothing was set up. Check the pattern, and that no other line of a .gitattributes overrides it.`,
  );
}

function patternOf(top: string, prefix: string, given: string): Pattern {
  // A backslash either keeps a wildcard from being one, or stands between folders as on Windows.
  const typed = given.replace(/\\(?![[\]?!#\\ ])/g, "/");
  const isAnywhere = !typed.includes("/") && !isFolder(join(top, prefix, typed));
  const [folder, rest] = anchored(top, prefix, typed);
  if (folder.startsWith("../")) throw new Located(given, "lies outside this repository");
  const literal = statSync(join(top, folder, rest), { throwIfNoEntry: false });
  if (!literal && /\{.*,.*\}/.test(rest))
    throw new Located(given, "git has no braces in patterns; give each pattern by itself");

  const isWholeFolder = rest === "" || rest.endsWith("/") || literal?.isDirectory();
  const within = (name: string, all: string) => (isWholeFolder ? posix.join(name, all) : name);
  const name = within(literal ? escaped(rest) : rest, "**");
  const whole = escaped(folder) + (isAnywhere && folder !== "" ? `**/${name}` : name);
  const placed = isAnywhere || whole.includes("/") ? whole : `/${whole}`;
  return {
    given,
    spelled: /^[#"]|\s/.test(placed) ? JSON.stringify(placed) : placed,
    example: folder + within(literal ? rest : exampleOf(rest), "x"),
  };
}

/** The folder of the repository that a pattern starts from, and the rest of the pattern. */
function anchored(top: string, prefix: string, typed: string): [folder: string, rest: string] {
  // Folders that exist are taken by their names, whatever wildcards those seem to hold.
  const split = (from: string, path: string): [string, string] => {
    const [step, ...others] = path.split("/");
    const isStep = others.length > 0 || step === "." || step === "..";
    return isStep && isFolder(join(from, step)) ? split(join(from, step), others.join("/")) : [from, path];
  };
  const inHere = split(join(top, prefix), typed);
  const inRoot = isAbsolute(typed)
    ? split(parse(typed).root, typed.slice(parse(typed).root.length))
    : undefined;
  // In .gitattributes, a slash in front means the folder that the pattern is given in.
  const [folder, rest] = inRoot && inRoot[1].length < inHere[1].length ? inRoot : inHere;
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
