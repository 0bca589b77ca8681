import { expect, test } from "vitest";
import { Databases } from "../../src/neo4j/databases.js";

/** Answers each SHOW DATABASES with the next status of `team-notes`, repeating the last. Null is no row. */
function scripted(...statuses) {
  const sent = [];
  const databases = new Databases(
    async (text) => {
      sent.push(text.startsWith("SHOW") ? "SHOW" : text);
      if (!text.startsWith("SHOW")) return [];
      const status = statuses.length > 1 ? statuses.shift() : statuses[0];
      const [current, requested = "online"] = status?.split(" ") ?? [];
      return [
        ["neo4j", "online", "online", true, ""],
        ...(status ? [["team-notes", current, requested, false, "disk full"]] : []),
      ];
    },
    async () => {},
  );
  return { databases, sent };
}

test.each([
  [
    "create",
    [null, "starting", "online"],
    ["CREATE DATABASE `team-notes` IF NOT EXISTS", "SHOW", "SHOW", "SHOW"],
  ],
  ["create", ["offline offline"], ["CREATE DATABASE `team-notes` IF NOT EXISTS", "SHOW"]],
  ["drop", ["online", "stopping", null], ["SHOW", "DROP DATABASE `team-notes` IF EXISTS", "SHOW", "SHOW"]],
  ["stop", ["online", "online", "offline"], ["SHOW", "STOP DATABASE `team-notes`", "SHOW", "SHOW"]],
  ["start", ["offline", "online"], ["START DATABASE `team-notes`", "SHOW", "SHOW"]],
])("%s sends its statement, and polls through %j", async (verb, statuses, expected) => {
  const { databases, sent } = scripted(...statuses);
  await databases[verb]("Team_Notes");
  expect(sent).toEqual(expected);
});

test("a name like Aura's is only refused for creating a database", async () => {
  const { databases, sent } = scripted(null);
  await expect(databases.create("63211822")).rejects.toMatchObject({ tag: "invalid_database_name" });
  await databases.drop("63211822");
  expect(sent).toContain("DROP DATABASE `63211822` IF EXISTS");
});

test("a database that never gets there, or is not there, is an error", async () => {
  await expect(scripted("offline").databases.start("team_notes")).rejects.toMatchObject({
    tag: "database_unavailable",
    message: expect.stringContaining("offline (disk full)"),
  });
  await expect(scripted(null).databases.start("team_notes")).rejects.toMatchObject({
    tag: "database_not_found",
  });
});

test.each([
  "ab",
  "1st",
  "ends-",
  "a b c",
  "a`b`c",
  "Kelvin\u212a",
  "x".repeat(64),
  "system",
  "systematic",
  undefined,
])("%j is refused before anything is sent", async (name) => {
  const { databases, sent } = scripted(null);
  for (const verb of ["create", "drop", "stop", "start"])
    await expect(databases[verb](name)).rejects.toMatchObject({ tag: "invalid_database_name" });
  expect(sent).toEqual([]);
});
