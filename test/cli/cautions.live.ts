import { describe, expect, test } from "vitest";
import { toArrows, updateNode } from "../../src/index.js";
import { folderWith } from "../support/cli.js";
import { freshName, freshWorld, run } from "../support/neo4j.js";
import { asking, DONE, withEmail, withoutCy, workplace } from "../support/workplace.js";

describe("which graph a name means", () => {
  test.each(["outside git", "in git", "as 0.2.0 recorded it"])(
    "a second file with the first one's name is asked about, %s",
    async (where) => {
      const here = workplace();
      const [billing, auth] = ["billing", "auth"].map((folder) => `${folder}/${here.name}.mmd`);
      here.write(billing, here.chart("A[Invoice] --> B[Payment]"));
      here.write(auth, here.chart("A[Login] --> B[Token]"));
      if (where === "in git") here.git("init");
      here.run("apply", billing);
      if (where.includes("0.2.0"))
        await run("MATCH (r:_Artefact {name: $name}) REMOVE r.notes", { name: here.name });
      expect(here.run("apply", auth)).toMatchObject(asking("give it a name of its own with --as"));
      expect(here.run("apply", auth, "--as", freshName())).toMatchObject(DONE);
      expect(await here.values("name")).toEqual(["Invoice", "Login", "Payment", "Token"]);
    },
  );

  test.each([
    ["this release", "RETURN 1"],
    ["0.2.0", "REMOVE r.sketch, r.notes"],
  ])("a renamed flowchart that %s applied is not added a second time unasked", async (_, asRecorded) => {
    const here = workplace();
    const renamed = `${freshName()}.mmd`;
    here.write(`${here.name}.mmd`, here.chart("A[Design] --> B[Build]"));
    here.run("apply", `${here.name}.mmd`);
    await run(`MATCH (r:_Artefact {name: $name}) ${asRecorded}`, { name: here.name });
    here.write(renamed, here.chart("A[Design] --> B[Build] --> C[Ship]"));
    expect(here.run("apply", renamed)).toMatchObject(asking(`seems to be stored as "${here.name}"`));
    expect(here.run("apply", renamed, "--as", here.name)).toMatchObject(DONE);
    expect(await here.values("name")).toEqual(["Build", "Design", "Ship"]);

    const other = `${freshName()}.mmd`;
    here.write(other, here.chart("A[Design] --> B[Test] --> C[Ship]"));
    expect(here.run("apply", other)).toMatchObject(DONE);
  });
});

test("a copy that changes nothing does not take the name from the original", () => {
  const here = workplace();
  const [original, copy] = ["a", "b"].map((folder) => `${folder}/${here.name}.mmd`);
  for (const path of [original, copy]) {
    here.write(path, here.chart("A[Design] --> B[Build]"));
    expect(here.run("apply", path)).toMatchObject(DONE);
  }
  for (const path of [original, copy]) here.write(path, here.chart("A[Design] --> B[Build] --> C[Ship]"));
  expect(here.run("apply", copy)).toMatchObject(asking("was last applied from"));
  expect(here.run("apply", original)).toMatchObject(DONE);
});

test("a push of an applied flowchart does not add it a second time unasked", async () => {
  const here = workplace();
  const file = `${here.name}.mmd`;
  here.write(file, here.chart("A[Design] --> B[Build]"));
  here.run("apply", file);
  expect(here.run("push", file)).toMatchObject(asking(`seems to be stored as "${here.name}"`));
  expect(await here.values("name")).toEqual(["Build", "Design"]);
});

test("a pulled node that has no uuid, and has changed since, is not added a second time unasked", async () => {
  const here = workplace();
  await run(`CREATE (:${here.label} {name: 'Ada', email: 'tbd'})`);
  here.run("pull", "--query", `MATCH (n:${here.label}) RETURN n`, "-o", here.file);
  await here.set("Ada", "SET n.email = 'new'");
  expect(here.apply()).toMatchObject(asking('"Ada" would be added beside the node that it was pulled from'));
  expect(here.apply("--match-on", "name", "--ignore", "email")).toMatchObject(DONE);
  expect(await here.values("email")).toEqual(["new"]);
});

describe("a value that the last apply did not write is not replaced unasked", () => {
  const REPLACING = asking('"email" of "Ada" is "ada@example.org" in the database, and would become "tbd"');
  const correct = (here) => here.set("Ada", "SET n.email = 'ada@example.org'");

  test("on a first apply with --match-on", async () => {
    const here = workplace();
    await run(`CREATE (:${here.label} {name: 'Ada', email: 'ada@example.org'})`);
    here.save(here.team());
    expect(here.apply("--match-on", "name")).toMatchObject(REPLACING);
    expect(await here.values("email")).toEqual(["ada@example.org"]);
    expect(here.apply("--match-on", "name", "--yes")).toMatchObject(DONE);
    expect(await here.values("email")).toEqual(["tbd", "tbd", "tbd"]);
  });

  test("in a file that was pulled by a query before the database changed", async () => {
    const here = workplace();
    await run(`CREATE (:${here.label} {name: 'Ada', email: 'tbd', uuid: $uuid})`, { uuid: here.team().uuid });
    here.run("pull", "--query", `MATCH (n:${here.label}) RETURN n`, "-o", here.file);
    await correct(here);
    expect(here.apply()).toMatchObject(REPLACING);
  });

  test("on the first apply after a push", async () => {
    const here = workplace();
    here.save(here.team());
    here.run("push", here.file);
    await correct(here);
    expect(here.apply()).toMatchObject(REPLACING);
  });

  test("after a push over an apply", () => {
    const here = workplace();
    const made = here.team();
    here.save(withEmail(made, "first"));
    here.apply();
    here.write("pushed.json", toArrows(withEmail(made, "ada@example.org")));
    expect(here.run("push", "pushed.json")).toMatchObject(DONE);
    here.save(made);
    expect(here.apply()).toMatchObject(REPLACING);
  });

  test("once a clean-up has deleted the record, and what is left behind is named", async () => {
    const here = workplace();
    const made = here.team();
    here.save(made);
    here.apply();
    await run("MATCH (n {name: $name}) WHERE NOT (n)--() DELETE n", { name: here.name });
    expect(here.apply("--check")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no whole record"),
    });
    here.save(withoutCy(made));
    expect(here.apply()).toMatchObject(asking('although the graph may have dropped them: "Cy"'));
    await correct(here);
    expect(here.apply()).toMatchObject(REPLACING);
  });

  test.each([
    ["the applied file", (made) => made],
    ["another graph with its nodes", (made) => ({ ...made, uuid: freshWorld()(made).uuid })],
  ])("by a push of %s", async (_, asPushed) => {
    const here = workplace();
    const made = here.team();
    here.save(made);
    here.apply();
    await correct(here);
    here.write("pushed.json", toArrows(asPushed(made)));
    expect(here.run("push", "pushed.json")).toMatchObject(asking('"ada@example.org" in the database'));
    expect((await here.values("email"))[0]).toBe("ada@example.org");
    expect(here.run("push", "pushed.json", "--yes")).toMatchObject(DONE);
    expect((await here.values("email"))[0]).toBe("tbd");
  });
});

describe("an older checkout", () => {
  const PUTTING_BACK = asking('"Ada" would have "email" put back from "new" to "tbd"');

  /** A repository in which a first version is committed and applied, and a teammate's clone of it. */
  function twoClones() {
    const mine = workplace();
    const made = mine.team();
    mine.git("init", "-b", "main");
    mine.save(made);
    mine.commit();
    expect(mine.apply()).toMatchObject(DONE);
    const theirs = workplace(folderWith(), mine.name, mine.label);
    theirs.git("clone", mine.cwd, ".");
    return { mine, theirs, made };
  }

  test.each([
    ["committed and applied", (there) => [there.commit(), there.apply()][1]],
    ["applied and then committed", (there) => [there.apply(), there.commit()][0]],
  ])("does not put back unasked what a teammate has %s, but a descendant may", async (_, publish) => {
    const { mine, theirs, made } = twoClones();
    theirs.save(withEmail(made, "new"));
    expect(publish(theirs)).toMatchObject(DONE);
    expect(mine.apply()).toMatchObject(PUTTING_BACK);
    theirs.git("checkout", "HEAD~");
    expect(theirs.apply()).toMatchObject(PUTTING_BACK);
    expect((await mine.values("email"))[0]).toBe("new");

    mine.git("pull", theirs.cwd, "main");
    mine.git("checkout", "-b", "undo");
    mine.git("revert", "--no-edit", "HEAD");
    expect(mine.apply()).toMatchObject(DONE);
    expect((await mine.values("email"))[0]).toBe("tbd");
  });

  const adaWith = (made, changes) =>
    updateNode(made, made.graph.nodes[0].uuid, changes, { uuid: made.uuid }).unwrap();

  test.each([
    ["a value", "SET n.email = 'new'", (made) => withEmail(made, "new"), "put back"],
    ["a key", "REMOVE n.email", (made) => adaWith(made, { properties: { email: null } }), "put back"],
    ["a label", "REMOVE n:Boss", (made, label) => adaWith(made, { labels: [label] }), "label"],
    ["a node", "MATCH (n)-->()-->(cy) DETACH DELETE cy", withoutCy, '"Cy" would be added again'],
    [
      "a relationship",
      "MATCH (n)-[r]->() DELETE r",
      (made) => ({ ...made, graph: { ...made.graph, relationships: made.graph.relationships.slice(1) } }),
      "would be added again",
    ],
  ])("does not put back %s unasked that the database changed first", async (_, clause, edit, words) => {
    const here = workplace();
    const made = adaWith(here.team(), { labels: [here.label, "Boss"] });
    here.save(made);
    here.apply();
    await here.set("Ada", clause);
    here.save(edit(made, here.label));
    expect(here.apply()).toMatchObject({ ...DONE, stdout: expect.stringContaining("No differences") });
    here.save(made);
    expect(here.apply()).toMatchObject(asking(words));
  });

  test("is asked about even if its own values were never applied, and so is a branch that lacks the last apply", () => {
    const { mine, made } = twoClones();
    const commitEmail = (email) => [mine.save(withEmail(made, email)), mine.commit()];
    const LACKING = asking("this checkout lacks changes");
    commitEmail("one");
    commitEmail("two");
    mine.apply();
    mine.git("checkout", "-b", "other", "HEAD~");
    expect(mine.apply()).toMatchObject(LACKING);
    commitEmail("three");
    expect(mine.apply()).toMatchObject(LACKING);
  });

  test.each([
    ["amended", (here) => here.git("commit", "--amend", "-m", "Reworded")],
    [
      "squashed",
      (here) => [here.git("checkout", "main"), here.git("merge", "--squash", "topic"), here.commit()],
    ],
  ])("is not what someone has whose applied commit was %s", (_, rewrite) => {
    const { mine, made } = twoClones();
    mine.git("checkout", "-b", "topic");
    for (const email of ["one", "two"]) {
      mine.save(withEmail(made, email));
      mine.commit();
    }
    mine.apply();
    rewrite(mine);
    mine.save(withEmail(made, "three"));
    expect(mine.apply()).toMatchObject(DONE);
  });

  test("does not bring back a deleted node unasked", () => {
    const { mine, theirs, made } = twoClones();
    theirs.save(withoutCy(made));
    theirs.commit();
    theirs.apply("--yes");
    expect(mine.apply()).toMatchObject(asking('"Cy" would be added again'));
  });

  test("is not what someone has who tries a value and takes it back, or makes an ordinary edit", () => {
    const { mine, theirs, made } = twoClones();
    for (const email of ["new", "tbd"]) {
      mine.save(withEmail(made, email));
      expect(mine.apply()).toMatchObject(DONE);
    }
    theirs.save(withEmail(made, "other", 1));
    expect(theirs.apply()).toMatchObject(DONE);
  });
});
