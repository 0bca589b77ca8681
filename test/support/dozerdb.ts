const failure = (code, message) =>
  Object.assign(new Error(message), { code: code.includes(".") ? `Neo.${code}` : code });

/** A server that answers as DozerDB 5.26 was seen to, for its databases. What one holds is a list of artefacts' titles. */
export class ScriptedDozerDb {
  databases = new Map([["neo4j", { status: "online", transactions: 0 }]]);
  /** Data stays on disk until a drop deletes it. */
  files = new Map();
  fullHeap = false;

  restart() {
    for (const database of this.databases.values()) {
      database.isCold = database.status !== "online";
      if (database.isCold) database.status = "offline";
    }
  }

  /** A driver for it. Over `neo4j://`, only the first query on a stopped database is told so. */
  driver({ routed = false } = {}) {
    const told = new Set();
    const managed = new Map();
    return {
      executeQueryBookmarkManager: managed,
      session: ({ database: name = "neo4j", bookmarks = [], bookmarkManager }) => {
        let last;
        return {
          close: async () => {},
          lastBookmarks: () => [last],
          beginTransaction: async () => {
            const database =
              name === "system" ? { status: "online", transactions: Infinity } : this.databases.get(name);
            if (!database) throw failure("ClientError.Database.DatabaseNotFound", "Database does not exist");
            if (database.status !== "online") {
              if (routed && told.size === told.add(name).size)
                throw failure(
                  "ServiceUnavailable",
                  "Could not perform discovery. No routing servers available.",
                );
              throw failure("TransientError.General.DatabaseUnavailable", "Database is unavailable");
            }
            if (
              [...bookmarks, bookmarkManager?.get(name)].some((bookmark) => bookmark > database.transactions)
            ) {
              throw failure(
                "TransientError.Transaction.BookmarkTimeout",
                "Not up to the requested version, after 60 s",
              );
            }
            let hasWritten = false;
            return {
              rollback: async () => {},
              commit: async () => {
                last = hasWritten ? ++database.transactions : database.transactions;
                bookmarkManager?.set(name, last);
              },
              run: async (text, parameters) => {
                hasWritten ||= /^(?:CREATE|MERGE)/.test(text);
                const rows =
                  name === "system" ? await this.administer(text) : this.answer(name, text, parameters);
                return { records: (rows ?? []).map((row) => ({ keys: row, get: (i) => row[i] })) };
              },
            };
          },
        };
      },
    };
  }

  async administer(text) {
    if (text.startsWith("SHOW")) {
      return [...this.databases].map(([name, { status }]) => [
        name,
        status,
        status === "unknown" ? "offline" : status,
        name === "neo4j",
        "",
      ]);
    }
    const [, verb, name] = /^(\w+) DATABASE `(.*)`/.exec(text);
    const database = this.databases.get(name);
    if (verb === "CREATE" && !database) {
      await new Promise((resolve) => setImmediate(resolve));
      if (this.databases.has(name)) {
        throw failure(
          "DatabaseError.Statement.ExecutionFailed",
          `Could not create new gdb called String("${name}"). It most likely already exists.`,
        );
      }
      if (this.databases.size > 97)
        throw failure(
          "DatabaseError.Database.DatabaseLimitReached",
          "To create more, change dbms.max_databases",
        );
      this.databases.set(name, { status: "online", transactions: 0 });
    } else if (verb === "STOP") {
      if (!database)
        throw failure("DatabaseError.Statement.ExecutionFailed", `Database not found:  '${name}'.`);
      database.status = "offline";
    } else if (verb === "START" && database && database.status !== "unknown") {
      // What START does to a database whose drop has failed has not been seen, so here it does nothing.
      Object.assign(database, { status: "online", isCold: false });
    } else if (verb === "DROP" && database) {
      if (database.isCold && database.status !== "unknown") {
        database.status = "unknown";
        throw failure("DatabaseError.Database.Unknown", "Failed to drop the database.");
      }
      this.databases.delete(name);
      if (!database.isCold) this.files.delete(name);
    }
  }

  answer(name, text, parameters) {
    const titles = this.files.get(name) ?? [];
    if (text.startsWith("OPTIONAL MATCH")) return [[null, 1n]];
    if (text.includes("UNION ALL")) return [0, 1, 2, 3].map((i) => [i, 0]);
    if (text.includes("ORDER BY r.artefact"))
      return titles.map((title) => ["", null, title, null, null, 0, 0]);
    if (!text.startsWith("MERGE")) return [];
    if (this.fullHeap)
      throw failure(
        "TransientError.General.MemoryPoolOutOfMemoryError",
        "The allocation would use more than the limit",
      );
    this.files.set(name, [...titles, parameters.fields.title]);
  }
}
