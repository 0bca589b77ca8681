import { once } from "node:events";
import { readdirSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { patchBetween } from "../../src/html/editor-protocol.js";
import { artefact, folderWith } from "../support/cli.js";
import { FILE, formatted, serve, TEAM } from "../support/editor.js";

/** `fetch` would not send another Host. */
async function send(url, headers = {}, body) {
  const [response] = await once(
    request(url, { method: body ? "POST" : "GET", headers }).end(body),
    "response",
  );
  return { status: response.statusCode, body: await text(response) };
}

async function serving() {
  const file = await serve(folderWith({ [FILE]: formatted(TEAM) }));
  const sync = (message, headers) => send(`${file.url}sync`, headers, JSON.stringify(message));
  const { version, artefact: opened } = JSON.parse((await sync({})).body).file;
  const retitle = (title) => ({ version, patch: patchBetween(opened, { ...opened, title }) });
  return { file, sync, retitle };
}

test("the server answers only its own page, at its own address, with the secret", async () => {
  const { file, sync, retitle } = await serving();
  const { origin, hostname, port } = new URL(file.url);
  const before = file.text();
  const refused = await Promise.all([
    send(`${origin}/`),
    send(file.url.replace(/.\/$/, "!/")),
    send(`${origin}/sync`, {}, JSON.stringify(retitle("No secret"))),
    send(file.url, { host: `elsewhere.invalid:${port}` }),
    sync(retitle("Other host"), { host: `elsewhere.invalid:${port}` }),
    sync(retitle("Other site"), { origin: "http://elsewhere.invalid" }),
    sync(retitle("Sandbox"), { origin: "null" }),
  ]);
  expect(refused.map(({ status }) => status)).toEqual(Array(7).fill(403));
  expect((await send(`${file.url}${FILE}`)).status).toBe(404);
  expect([hostname, file.text()]).toEqual(["127.0.0.1", before]);

  await sync(retitle("Crew"), { origin });
  expect(file.read().title).toBe("Crew");
});

test("a request that is too large, malformed or out of date changes nothing", async () => {
  const { file, sync, retitle } = await serving();
  await sync(retitle("First"));
  const before = file.text();
  const huge = Buffer.alloc(33 * 2 ** 20, " ");
  for (const headers of [{}, { "transfer-encoding": "chunked" }])
    expect((await send(`${file.url}sync`, headers, huge)).status).toBe(413);
  for (const body of ["{", "[]"]) expect((await send(`${file.url}sync`, {}, body)).status).toBe(400);
  const { version, artefact: latest } = JSON.parse((await sync(retitle("Second"))).body).file;
  expect(latest.title).toBe("First");
  expect(JSON.parse((await sync({ version, patch: { nodes: 5 } })).body).problem).toMatch(/cannot be saved/);
  expect(file.text()).toBe(before);
});

test("a missing file is created in normal form, and a port in use is refused", async () => {
  const file = await serve(folderWith());
  expect(artefact(["fmt", "--check", FILE], { cwd: file.cwd }).status).toBe(0);
  const { port } = new URL(file.url);
  const second = artefact(["edit", "other.arrows", "--no-open", "--port", port], { cwd: file.cwd });
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining(`port ${port} is in use`)]);
  expect(readdirSync(file.cwd)).toEqual([FILE]);
  expect(await file.stop("SIGINT")).toEqual([0, null]);
});

test.each([
  ["broken.arrows", '{"nodes": [', /broken\.arrows.*JSON/],
  ["sketch.mmd", "graph LR; A --> B", /sketch\.mmd/],
])("%s is refused before anything is served", (name, content, message) => {
  const { status, stdout, stderr } = artefact(["edit", name, "--no-open"], {
    cwd: folderWith({ [name]: content }),
    timeout: 60_000,
  });
  expect([status, stdout, stderr]).toEqual([1, "", expect.stringMatching(message)]);
});
