import { ArtefactError, StoreError } from "../model/results/errors.js";
import { visible } from "../model/results/messages.js";

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** An error, and each error that caused it. */
export function causesOf(error: unknown): Error[] {
  const causes: Error[] = [];
  for (let cause = error; cause instanceof Error && !causes.includes(cause); cause = cause.cause)
    causes.push(cause);
  return causes;
}

/** The library's error for whatever the driver threw. Codes are matched, since messages vary by version. */
export function fromDriverError(error: unknown, database?: string): ArtefactError {
  if (error instanceof ArtefactError) return error;
  const code = codeOf(error);
  const firstLine = visible((error instanceof Error ? error.message : String(error)).split("\n")[0]);

  if (code.startsWith("Neo.ClientError.Security.")) {
    const message = /Unauthorized|RateLimit/.test(code)
      ? "The server refused the username or password. Check both; three wrong tries lock a user out for a few seconds."
      : `The server does not allow this user to do that: ${firstLine}`;
    return new StoreError("unauthorised", message, error);
  }
  // DozerDB has no code of its own for stopping a database that is not there.
  if (
    code.endsWith(".DatabaseNotFound") ||
    (code.endsWith(".ExecutionFailed") && /Database not found/.test(firstLine))
  ) {
    return databaseNotFound(database, error);
  }
  if (code.endsWith(".DatabaseUnavailable")) return databaseNotOnline(database, error);
  if (code.endsWith(".DatabaseLimitReached")) {
    const message =
      "The server has as many databases as it allows (97 of your own, on DozerDB). Drop one, or use a second server.";
    return new StoreError("query_failed", message, error);
  }
  if (/OutOfMemory|MemoryLimit/.test(code)) {
    const message =
      "The server ran out of memory, and nothing was changed. Give it a larger heap (server.memory.heap.max_size), or split the graph into several artefacts.";
    return new StoreError("query_failed", message, error);
  }
  if (code.endsWith(".UnsupportedAdministrationCommand")) {
    const message =
      "Neo4j Community has a single database. To create, drop, stop or start one, DozerDB or Enterprise is needed.";
    return new StoreError("unsupported", message, error);
  }
  // The driver gives no code of its own for this. Over neo4j://, it is the cause of a failed discovery.
  const certificateError = causesOf(error).find(({ message }) =>
    message.includes("Server certificate is not trusted"),
  );
  if (certificateError) {
    const reason = /Socket responded with: (\w+)/.exec(certificateError.message)?.[1];
    const message = `The server answered, but its certificate is not trusted${reason ? ` (${reason})` : ""}. Name the file of its authority's certificate in NODE_EXTRA_CA_CERTS, or use bolt+ssc:// or neo4j+ssc:// to accept any certificate.`;
    return new StoreError("unavailable", message, error);
  }
  if (/^(?:ServiceUnavailable|SessionExpired|E[A-Z]+)$/.test(code) || /Pool is closed/.test(firstLine)) {
    const message =
      "The server cannot be reached, or the connection was lost. Check that it runs at that address, and try again.";
    return new StoreError("unavailable", message, error);
  }
  return new StoreError("query_failed", `The query failed: ${firstLine}`, error);
}

export function databaseNotFound(database: string | undefined, cause?: unknown): StoreError {
  return new StoreError(
    "database_not_found",
    `${databaseInWords(database)} does not exist. Create it, or check its name.`,
    cause,
  );
}

export function databaseNotOnline(database: string | undefined, cause: unknown): StoreError {
  return new StoreError(
    "database_unavailable",
    `${databaseInWords(database)} is stopped or still starting. Start it, and try again.`,
    cause,
  );
}

function databaseInWords(database: string | undefined): string {
  return database === undefined ? "The default database" : `The database "${database}"`;
}
