import { realpathSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, relative } from "node:path";
import { fingerprint } from "../../model/identity.js";
import type { CommandHooks } from "../../neo4j/command-hooks.js";
import type { Source } from "../../neo4j/records/record.js";
import { askGit } from "./git.js";

/**
 * What the database is to remember of the files of one graph, and how to tell whether they descend from the ones that
 * it remembers. `stamped` is what the first file is about to be replaced by.
 */
export function sourceHooks(
  given: readonly string[],
  stamped?: Uint8Array,
): Pick<CommandHooks, "source" | "descendsFrom" | "lacksChangesOf"> {
  if (given.some((path) => path === "-" || !statSync(path).isFile())) return {};
  const realPaths = given.map((path) => realpathSync(path));
  const checkout = fingerprint([hostname(), realPaths[0]]).slice(0, 16);
  const files = new SourceFiles(realPaths, checkout);
  const source = files.describe(stamped);
  if (!source) return { source: { file: realPaths[0], checkout } };
  return {
    source,
    descendsFrom: (earlier) => files.descendFrom(earlier),
    lacksChangesOf: (earlier) => files.lackChangesOf(earlier),
  };
}

/** Asks git about the files of one graph. */
class SourceFiles {
  private readonly folder: string;
  /** The files' paths from the first one's folder, in which git is run. */
  private readonly paths: readonly string[];

  constructor(
    realPaths: readonly string[],
    /** Tells this working copy of the files from any other. */
    private readonly checkout: string,
  ) {
    this.folder = dirname(realPaths[0]);
    this.paths = realPaths.map((path) => `./${relative(this.folder, path).replaceAll("\\", "/")}`);
  }

  /** Where the files stand in git's history, or undefined outside a repository. */
  describe(stamped: Uint8Array | undefined): Source | undefined {
    const [isShallow, prefix = ""] =
      this.ask(["rev-parse", "--is-shallow-repository", "--show-prefix"])?.split("\n") ?? [];
    if (isShallow === undefined) return undefined;
    const commit = this.resolve("HEAD");
    // A repository is known by its first commit, which a shallow clone does not have.
    const repository =
      commit && isShallow === "false"
        ? this.ask(["rev-list", "--first-parent", "--max-parents=0", "HEAD"])
        : undefined;
    const uncommitted = this.paths.flatMap(
      (path, i) => this.uncommittedBlob(path, i === 0 ? stamped : undefined) ?? [],
    );
    return {
      file: prefix + basename(this.paths[0]),
      checkout: this.checkout,
      repository,
      commit,
      uncommitted,
    };
  }

  /** Whether these files are a later version of the ones that were applied earlier. */
  descendFrom({ commit = "", uncommitted = [], checkout }: Source): boolean {
    if (![commit, ...uncommitted].every(isHash)) return false;
    if (this.ask(["merge-base", "--is-ancestor", commit, "HEAD"]) === undefined) return false;
    // What was applied before it was committed must have been committed since, or be this very file, edited further.
    if (uncommitted.every((blob) => this.isCommittedSince(commit, blob))) return true;
    return checkout === this.checkout && !this.areChangedOnOtherBranch();
  }

  /** Whether the version that was applied earlier has committed changes that these files have not been given. */
  lackChangesOf({ commit = "" }: Source): boolean {
    if (!isHash(commit) || !this.ask(["rev-list", "-1", commit, "^HEAD", "--", ...this.paths])) return false;
    // A commit that was amended is on no branch.
    if (!this.ask(["for-each-ref", "--count=1", "--contains", commit, "refs/heads", "refs/remotes"]))
      return false;
    // One that was squashed or rebased has left the same contents in another commit.
    return !this.paths.every((path) => this.isCommittedSince(commit, this.resolve(`${commit}:${path}`)));
  }

  /** git's hash of a file's contents, or of those that are about to replace them, unless HEAD has the same. */
  private uncommittedBlob(path: string, replacement: Uint8Array | undefined): string | undefined {
    const blob = replacement
      ? this.ask(["hash-object", "--stdin", `--path=${path}`], replacement)
      : this.ask(["hash-object", "--", path]);
    return blob === this.resolve(`HEAD:${path}`) ? undefined : blob;
  }

  private isCommittedSince(commit: string, blob: string | undefined): boolean {
    return Boolean(
      blob && this.ask(["log", "-1", "--format=%H", `--find-object=${blob}`, `${commit}..HEAD`]),
    );
  }

  private areChangedOnOtherBranch(): boolean {
    return this.ask(["rev-list", "-1", "--all", "^HEAD", "--", ...this.paths]) !== "";
  }

  private resolve(revision: string): string | undefined {
    return this.ask(["rev-parse", "--verify", "--quiet", revision]);
  }

  private ask(args: readonly string[], input?: Uint8Array): string | undefined {
    return askGit(this.folder, args, input)?.toString().trim();
  }
}

/** Text that comes from the database is checked before git gets it, so that it cannot pass for an option. */
function isHash(text: string): boolean {
  return /^[0-9a-f]+$/.test(text);
}
