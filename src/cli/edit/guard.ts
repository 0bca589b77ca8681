import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

const LARGEST_REQUEST_MIB = 32;

/** A request that gets no answer but this status and message. */
export class Rejection extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Keeps out other users of the machine, who lack the secret, and other sites in the browser, which have another origin. */
export class Guard {
  readonly secret = randomBytes(18).toString("base64url");

  /** What follows the secret in the path of a request that may be answered. */
  admit({ url = "", headers: { host, origin }, socket }: IncomingMessage): string {
    // A site can point its own name at 127.0.0.1, but cannot change the Host that the browser then sends.
    const [, name, port = "80"] = /^([^:]*)(?::(\d+))?$/.exec(host ?? "") ?? [];
    if (!["127.0.0.1", "localhost"].includes(name) || Number(port) !== socket.localPort)
      throw new Rejection(403, "The editor answers only at the address that it printed.");
    if (origin !== undefined && origin !== `http://${host}`)
      throw new Rejection(403, "The editor answers only its own page.");
    const [, secret = "", route = ""] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
    const [given, wanted] = [secret, this.secret].map((text) => Buffer.from(text));
    if (given.length !== wanted.length || !timingSafeEqual(given, wanted))
      throw new Rejection(403, 'Open the whole address that "artefact edit" printed. It is new each time.');
    return route;
  }
}

export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  const refuseOver = (size: number) => {
    if (size > LARGEST_REQUEST_MIB * 2 ** 20)
      throw new Rejection(413, `The editor takes at most ${LARGEST_REQUEST_MIB} MiB at a time.`);
  };
  refuseOver(Number(request.headers["content-length"]));
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += (chunk as Buffer).length;
    refuseOver(size);
    chunks.push(chunk as Buffer);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Rejection(400, "The request is not JSON.");
  }
}
