import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { SyncRequest } from "../../html/editor-protocol.js";
import { isRecord } from "../../model/values/properties.js";
import { failureInWords } from "../terminal/report.js";
import { Answers, positionsFor } from "./answers.js";
import { DrawingFile } from "./drawing-file.js";
import { Guard, Rejection, readJsonBody } from "./guard.js";

const HEADERS = {
  "cache-control": "no-store",
  // The rest of the policy is in the page, where this part is not allowed.
  "content-security-policy": "frame-ancestors 'none'",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

/** Serves the editor for one file on 127.0.0.1, and gives the address of its page. */
export async function serveEditor(path: string, port: number): Promise<string> {
  const server = createServer().listen(port, "127.0.0.1");
  try {
    await once(server, "listening");
    const guard = new Guard();
    server.on("request", handlerFor(new Answers(await DrawingFile.open(path)), guard));
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/${guard.secret}/`;
  } catch (error) {
    server.close();
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new Error(`port ${port} is in use; give another --port, or none`);
  }
}

function handlerFor(answers: Answers, guard: Guard) {
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => {
    const done = queue.then(work);
    queue = done.catch(() => {});
    return done;
  };

  const answer = async (request: IncomingMessage): Promise<[type: string, body: string]> => {
    const route = `${request.method} /${guard.admit(request)}`;
    if (route === "GET /") return ["text/html", await inTurn(() => answers.page())];
    if (route !== "POST /sync" && route !== "POST /layout")
      throw new Rejection(404, "There is nothing here.");
    const body = await readJsonBody(request);
    if (!isRecord(body)) throw new Rejection(400, "The request is not a JSON object.");
    const reply =
      route === "POST /layout"
        ? positionsFor(body)
        : inTurn(() => answers.sync(body as unknown as SyncRequest));
    return ["application/json", JSON.stringify(await reply)];
  };

  return (request: IncomingMessage, response: ServerResponse) => {
    const send = (status: number, type: string, body: string) =>
      response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
    answer(request).then(
      ([type, body]) => send(200, type, body),
      (error: unknown) => {
        // What is left of the request is thrown away as it comes, so that its sender gets to read the answer.
        request.resume();
        send(error instanceof Rejection ? error.status : 400, "text/plain", failureInWords(error));
      },
    );
  };
}
