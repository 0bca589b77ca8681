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
  const whole = given.map((path) => realpathSync(path));
  const folder = dirname(whole[0]);
  const paths = whole.map((path) => `./${relative(folder, path).replaceAll("\\", "/")}`);
  const ask = (args: string[], input?: Uint8Array) => askGit(folder, args, input)?.toString().trim();
  const checkout = fingerprint([hostname(), whole[0]]).slice(0, 16);

  const [isShallow, prefix = ""] =
    ask(["rev-parse", "--is-shallow-repository", "--show-prefix"])?.split("\n") ?? [];
  if (isShallow === undefined) return { source: { file: whole[0], checkout } };
  const commit = ask(["rev-parse", "--verify", "--quiet", "HEAD"]);
  const repository =
    commit && isShallow === "false"
      ? ask(["rev-list", "--first-parent", "--max-parents=0", "HEAD"])
      : undefined;
  const uncommitted = paths.flatMap((path, i) => {
    const blob =
      i === 0 && stamped
        ? ask(["hash-object", "--stdin", `--path=${path}`], stamped)
        : ask(["hash-object", "--", path]);
    return blob === undefined || blob === ask(["rev-parse", "--verify", "--quiet", `HEAD:${path}`])
      ? []
      : blob;
  });

  const isCommittedSince = (since: string, blob: string | undefined) =>
    Boolean(blob && ask(["log", "-1", "--format=%H", `--find-object=${blob}`, `${since}..HEAD`]));

  const descendsFrom = (earlier: Source) => {
    const { commit: since = "", uncommitted: blobs = [] } = earlier;
    if (![since, ...blobs].every(isHash)) return false;
    if (ask(["merge-base", "--is-ancestor", since, "HEAD"]) === undefined) return false;
    // What was applied before it was committed must have been committed since, or be this very file, edited further.
    const isElsewhere = () => ask(["rev-list", "-1", "--all", "^HEAD", "--", ...paths]) !== "";
    return (
      blobs.every((blob) => isCommittedSince(since, blob)) ||
      (earlier.checkout === checkout && !isElsewhere())
    );
  };

  const lacksChangesOf = ({ commit: since = "" }: Source) => {
    if (!isHash(since) || !ask(["rev-list", "-1", since, "^HEAD", "--", ...paths])) return false;
    // A commit that was amended is on no branch. One that was squashed or rebased has left its files in another.
    const isOnBranch = Boolean(
      ask(["for-each-ref", "--count=1", "--contains", since, "refs/heads", "refs/remotes"]),
    );
    const blobAt = (path: string) => ask(["rev-parse", "--verify", "--quiet", `${since}:${path}`]);
    return isOnBranch && !paths.every((path) => isCommittedSince(since, blobAt(path)));
  };
  return {
    source: { file: prefix + basename(whole[0]), checkout, repository, commit, uncommitted },
    descendsFrom,
    lacksChangesOf,
  };
}

/** What comes from the database must not pass for an option of git's. */
const isHash = (text: string) => /^[0-9a-f]+$/.test(text);
