import type { Driver } from "neo4j-driver";
import { StoreError } from "../model/results/errors.js";
import type { Result } from "../model/results/result.js";
import { err, ok } from "../model/results/result.js";
import { fromDriverError } from "./errors.js";
import { openStore } from "./open-store.js";
import type { Store } from "./store.js";

/** What `connect` takes: an address with credentials, or a driver that you own and close yourself. */
export type ConnectOptions =
  | {
      /** The server's address, such as `bolt://localhost:7687`, or `neo4j://…` for a cluster. */
      readonly url: string;
      /** The default is `"neo4j"`. */
      readonly username?: string;
      /** Leave it out for a server without authentication. */
      readonly password?: string;
    }
  | {
      /** A driver of your own. For `plan`, `apply` and `refresh`, it must not have `disableLosslessIntegers`. */
      readonly driver: Driver;
    };

const CONNECT_TIMEOUT = 4000;
const ADDRESS = /^(?:bolt|neo4j)(?:\+s|\+ssc)?:\/\/[^\s@]+$/;

/**
 * Connects to Neo4j or DozerDB, and returns a store to keep artefacts in. A wrong address or password fails within five
 * seconds. Close the store when you are done.
 *
 * @example
 * ```ts
 * import { connect } from "artefact-graph/neo4j";
 *
 * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
 * const store = (await connect({ url, password })).unwrap();
 * const databases = (await store.listDatabases()).unwrap();
 * console.log(databases.some(({ name }) => name === "system")); // => true
 * await store.close();
 * ```
 */
export async function connect(options: ConnectOptions): Promise<Result<Store, StoreError>> {
  let own: Driver | undefined;
  try {
    const given = "driver" in options ? options.driver : undefined;
    own = "url" in options && !given ? await createDriver(options) : undefined;
    const driver = given ?? own;
    if (!driver) throw new StoreError("unavailable", "Give connect either a url or a driver.");
    await withConnectTimeout(driver.getServerInfo({ database: "system" }));
    // A caller's driver does not tell us its address, so it may lead to a cluster.
    const mayBeCluster = !own || ("url" in options && options.url.startsWith("neo4j"));
    return ok(openStore(driver, own !== undefined, { mayBeCluster }));
  } catch (error) {
    // This is not awaited, because closing waits for a connection that may never answer.
    own?.close().catch(() => {});
    return err(connectionFailure(error));
  }
}

/** While connecting there is no query to blame, so an error with no known cause counts as `unavailable`. */
function connectionFailure(error: unknown): StoreError {
  const failure = fromDriverError(error) as StoreError;
  if (failure.tag !== "query_failed") return failure;
  return new StoreError("unavailable", failure.message.replace("The query", "Connecting"), error);
}

async function createDriver({ url, username = "neo4j", password }: Extract<ConnectOptions, { url: string }>) {
  // The address is never repeated in a message, since people put passwords in addresses.
  if (typeof url !== "string" || !ADDRESS.test(url)) {
    const message =
      "The address must look like bolt://localhost:7687 or neo4j://host, with the username and password given apart.";
    throw new StoreError("unavailable", message);
  }
  const { default: neo4j } = await import("neo4j-driver").catch((cause: unknown) => {
    throw new StoreError(
      "unsupported",
      'Databases need the package neo4j-driver. Run "npm install neo4j-driver".',
      cause,
    );
  });
  const auth = password === undefined ? undefined : neo4j.auth.basic(username, password);
  return neo4j.driver(url, auth, {
    useBigInt: true,
    connectionTimeout: CONNECT_TIMEOUT,
    telemetryDisabled: true,
  });
}

/** The driver's own timeout does not cover a host that accepts a connection and then says nothing. */
async function withConnectTimeout(work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const message = `No Neo4j server answered within ${CONNECT_TIMEOUT / 1000} seconds. Check the address, and that it runs.`;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new StoreError("unavailable", message)), CONNECT_TIMEOUT);
  });
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
}
