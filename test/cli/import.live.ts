import { expect, onTestFinished, test } from "vitest";
import * as app from "../support/arrows-app.js";
import { artefact } from "../support/cli.js";
import { commandEnv, freshName, run as query, stored } from "../support/neo4j.js";
import { env, repository } from "../support/repository.js";
import { factsOf, Year } from "../support/year.js";

const DRAWING = "arch.arrows";
const SEED = Number(process.env.TEST_SEED ?? 20260101);

function drawIn(canvas, edits) {
  const called = (name) => app.nodeCalled(canvas, name);
  for (const edit of edits) {
    if (edit.rename) called(edit.rename).caption = edit.to;
    if (edit.note) called(edit.note).properties.note = edit.text;
    if (edit.add) app.addLink(canvas, called(edit.beside), "SEE", app.addNode(canvas, edit.add));
    if (edit.delete) app.deleteNode(canvas, called(edit.delete));
  }
  return canvas;
}

test.each([SEED, SEED + 1])(
  "a year of imports, drawing, branches and applies ends as a plain model says (seed %i)",
  async (seed) => {
    const [year, name] = [new Year(seed), freshName()];
    const repo = repository({ "README.md": "" }, (cwd) => artefact(["git-setup"], { cwd, env }));
    const run = (line) => {
      const result = artefact(line.split(" "), { cwd: repo.cwd, env: { ...env, ...commandEnv } });
      expect(result, `${line}\n${result.stderr}`).toMatchObject({ status: 0 });
      return result.stdout;
    };
    const bring = (source) => {
      for (const [i, table] of year.tables(source).entries()) repo.write(table, `.git/${i}.csv`);
      return run(
        `import .git/0.csv .git/1.csv --as ${source} --namespace ${name}${source} --into ${DRAWING} --yes`,
      );
    };
    /** The uuid of each node that there has been, by the name that it began with. */
    const uuids = new Map();
    onTestFinished(() =>
      query("MATCH (n) WHERE n.uuid IN $all DETACH DELETE n", { all: [...uuids.values()] }),
    );
    bring("services");
    bring("teams");
    repo.commit();

    for (let month = 1; month <= 12; month++) {
      year.busy.clear();
      const branch = (topic, work) => {
        repo.git("checkout", "-b", `${topic}-${month}`, "main");
        work();
        repo.commit();
        return `${topic}-${month}`;
      };
      const importing = (source, change) => () => {
        change();
        bring(source);
      };
      const services = importing("services", () => year.changeServices());
      const branches = [
        branch("drawn", () => {
          repo.write(app.exported(drawIn(app.imported(repo.text(DRAWING)), year.changeByHand())), DRAWING);
          if (year.random(3) > 0) run(`fmt ${DRAWING}`);
        }),
        branch("services", services),
        // Now and then a second person imports a later version of the same source.
        month % 3 === 0
          ? branch("later", services)
          : branch(
              "teams",
              importing("teams", () => year.changeTeams()),
            ),
      ];
      repo.git("checkout", "main");
      for (const each of year.random(2) ? branches : branches.toReversed()) {
        const merge = repo.git("merge", "--no-edit", each);
        expect(merge.status, `${each}\n${merge.stderr}`).toBe(0);
      }
      expect(bring("services")).toContain("is up to date");
      run(`apply ${DRAWING} --as ${name} --yes`);
      repo.commit();

      const drawing = repo.read(DRAWING);
      expect(factsOf(drawing)).toEqual(year.expected());
      for (const { uuid, properties } of drawing.graph.nodes) {
        const first = properties.name.replace(/x+$/, "");
        expect(uuids.get(first) ?? uuid).toBe(uuid);
        uuids.set(first, uuid);
      }
      const everyNode = { graph: { nodes: [...uuids.values()].map((uuid) => ({ uuid })) } };
      expect(factsOf(await stored(everyNode))).toEqual(year.expected());
    }
  },
);
