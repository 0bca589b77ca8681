import type { Driver } from "neo4j-driver";
import { StoreError } from "../model/results/errors.js";
import { err, ok, type Result } from "../model/results/result.js";
import { translate } from "./errors.js";
import { openStore } from "./open-store.js";
import type { Store } from "./store.js";

/** An address with credentials, or a driver that the caller owns and closes. */
export type ConnectOptions =
  | {
      /** Such as `bolt://localhost:7687`, or `neo4j://…` for a cluster. */
      readonly url: string;
      /** `"neo4j"` by default. */
      readonly username?: string;
      /** Leave it out for a server without authentication. */
      readonly password?: string;
    }
  | { readonly driver: Driver };

const PATIENCE = 4000;
const ADDRESS = /^(?:bolt|neo4j)(?:\+s|\+ssc)?:\/\/[^\s@]+$/;

/** Connects to Neo4j or DozerDB. A wrong address or password fails within five seconds. */
export async function connect(options: ConnectOptions): Promise<Result<Store, StoreError>> {
  let own: Driver | undefined;
  try {
    const given = "driver" in options ? options.driver : undefined;
    own = "url" in options && !given ? await createDriver(options) : undefined;
    const driver = given ?? own;
    if (!driver) throw new StoreError("unavailable", "Give connect either a url or a driver.");
    await withinPatience(driver.getServerInfo({ database: "system" }));
    return ok(
      openStore(driver, own !== undefined, {
        mayBeCluster: !own || ("url" in options && options.url.startsWith("neo4j")),
      }),
    );
  } catch (error) {
    // Not awaited: closing waits for a connection that may never answer.
    own?.close().catch(() => {});
    const failure = translate(error) as StoreError;
    const isUnexplained = failure.tag === "query_failed";
    return err(
      isUnexplained
        ? new StoreError("unavailable", failure.message.replace("The query", "Connecting"), error)
        : failure,
    );
  }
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
  return neo4j.driver(url, auth, { useBigInt: true, connectionTimeout: PATIENCE, telemetryDisabled: true });
}

/** The driver's own timeout does not cover a host that accepts a connection and then says nothing. */
async function withinPatience(work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const message = `No Neo4j server answered within ${PATIENCE / 1000} seconds. Check the address, and that it runs.`;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new StoreError("unavailable", message)), PATIENCE);
  });
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
}
