import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freePort, ready } from "../../scripts/neo4j/server.mjs";
import { artefact, BIN, folderWith } from "../support/cli.js";

const QUIET = { NEO4J_URL: "", NEO4J_PASSWORD: "", NEO4J_HEAP: "1g" };

/** Starts the command as a terminal would, in a process group that Ctrl-C reaches as a whole. */
async function serving(data, port, env) {
  const args = [BIN, "db", "serve", "--data", data, "--port", `${port}`];
  const command = spawn(process.execPath, args, {
    env: { ...process.env, ...QUIET, ...env },
    detached: true,
  });
  const closed = once(command, "close");
  onTestFinished(() => command.exitCode === null && process.kill(-command.pid, "SIGKILL"));
  const printed = await ready(command);
  const interrupt = async () => {
    process.kill(-command.pid, "SIGINT");
    return (await closed)[0];
  };
  return { printed, interrupt };
}

test("it makes a password, says how to use it, stops on Ctrl-C, and keeps its data", async () => {
  const [cwd, port] = [folderWith({ "plan.mmd": "graph LR; a --> b" }), await freePort()];
  const data = join(cwd, "my data");
  const first = await serving(data, port);
  const advice = /export (.*)/.exec(first.printed)[1];
  const env = { ...QUIET, ...Object.fromEntries(advice.split(" ").map((pair) => pair.split("="))) };
  expect(artefact(["apply", "plan.mmd"], { cwd, env }).status).toBe(0);
  const again = (...flags) => artefact(["db", "serve", "--data", data, ...flags], { env: QUIET });
  expect(again("--port", `${port}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is in use"),
  });
  expect(await first.interrupt()).toBe(0);
  expect(await freePort(port)).toBe(port);

  const second = await serving(data, port);
  expect([second.printed.includes(advice), artefact(["pull"], { env }).stdout]).toEqual([
    true,
    expect.stringContaining("plan: 2 nodes"),
  ]);
  expect(again("--port", `${await freePort()}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Another server is using"),
  });
  await second.interrupt();

  const third = await serving(data, port, { NEO4J_PASSWORD: "another one" });
  expect(third.printed).toContain("this data was started with another");
  expect(third.printed).toContain(advice);
  expect(
    artefact(["db", "serve", "--data", join(cwd, "plan.mmd"), "--port", `${await freePort()}`], {
      env: QUIET,
    }).stderr,
  ).toContain("is a file");
  await third.interrupt();
});

test("it says what to install, and a fetch that fails leaves nothing", async () => {
  const [bin, cache, data] = [folderWith(), folderWith(), join(folderWith(), "data")];
  const port = `${await freePort()}`;
  const serve = (env) =>
    artefact(["db", "serve", "--data", data, "--port", port], {
      env: { ...QUIET, PATH: bin, JAVA_HOME: "", XDG_CACHE_HOME: cache, ...env },
    });
  expect(serve()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/needs Java 17 or later.*apt install/),
  });
  symlinkSync(
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, "java"))
      .find(existsSync),
    join(bin, "java"),
  );
  expect(serve()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Maven is needed once.*apt install maven/),
  });
  expect(serve({ NEO4J_HEAP: "2GB" }).stderr).toContain("NEO4J_HEAP must be a size");
  expect(serve({ NEO4J_PASSWORD: "short" }).stderr).toContain("8 characters");
  expect([readdirSync(join(cache, "artefact-graph")), existsSync(data)]).toEqual([[], false]);
});
