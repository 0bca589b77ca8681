import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exportsOf, flagsOf, outputsOf } from "../../scripts/observe-release.mjs";
import { fromArrows } from "../../src/index.js";
import { memoise, once } from "../../src/model/collections.js";
import { fixture } from "../support/graphs.js";

const { ARTEFACT_CORPUS } = process.env;
const missing = (wanted, found) => wanted.filter((item) => !found.includes(item));
const now = {
  exports: once(() => exportsOf(".")),
  flags: once(() => flagsOf(".")),
  outputs: memoise((file) => outputsOf(".", file)),
};

/** What does not show a relationship's style. */
const UNSTYLED = [
  "uuid",
  "Mermaid",
  "CypherCreate",
  "CypherMerge",
  "CypherCreateParams",
  "CypherMergeParams",
  "CypherBatches",
  "Csv",
  "adminCsv",
];

/** All but the pictures that show a property where a node has no name. */
const UNPICTURED = [
  ...UNSTYLED,
  "artefact",
  "withOptions",
  "Arrows",
  "ArrowsLink",
  "NodeLink",
  "Graphology",
  "Dot",
  "lossless",
  "drawing",
  "convert",
];

/** Files whose results a later release corrected, each with the outputs that must still be the same. */
const CORRECTED = {
  // A long integer was rounded.
  "0.1.0": { "arrows/odd-values.json": ["uuid", "Mermaid"] },
  "0.2.0": {
    // That edges are undirected was lost.
    "dot/er-undirected.dot": UNSTYLED,
    "graphml/gephi-miserables.graphml": UNSTYLED,
    "graphml/mixed-directions-defaults.graphml": UNSTYLED,
    "graphml/networkx-karate.graphml": UNSTYLED,
    // Nodes without a name showed only their labels.
    "arrows/empty-names.json": UNPICTURED,
    "arrows/odd-names.json": UNPICTURED,
    "arrows/odd-values.json": UNPICTURED,
    "arrows/text-numbers.json": UNPICTURED,
    "cases/bigint.json": UNPICTURED,
    "cases/typed-values.cypher": UNPICTURED,
    "cases/typed.json": UNPICTURED,
    "csv/admin-import-bank.edges.csv": UNPICTURED,
    "csv/admin-import-typed.edges.tsv": UNPICTURED,
    "csv/neptune.edges.csv": UNPICTURED,
    "cypher/apoc-export-shop.cypher": UNPICTURED,
    "cypher/forms-datetime.cypher": UNPICTURED,
    "cypher/german-states-one-create.cypher": UNPICTURED,
    "cypher/merge-per-line.cypher": UNPICTURED,
    "cypher/satellites-shell-dump.cypher": UNPICTURED,
  },
  "0.3.0": {},
};

/** Files in whose SVG a line missed its text. */
const ADRIFT = [
  "cases/arrows-app-create.cypher",
  "format-1/database.cypher",
  "garden/plants.mmd",
  "csv/triples-no-header.edges.csv",
  "cypher/backtick-variables.cypher",
  "cypher/org-optional-match.cypher",
  "cypher/two-actors-return.cypher",
  "dot/state-machine-clusters.dot",
  "graphml/apoc-labels-lists.graphml",
  "graphml/blueprints-duplicate-key.graphml",
  "mermaid/JakeSteam__Mermaid__1.mmd",
  "mermaid/JakeSteam__Mermaid__3.mmd",
  "mermaid/Snailclimb__JavaGuide__1.mmd",
  "mermaid/Snailclimb__JavaGuide__2.mmd",
  "mermaid/Snailclimb__JavaGuide__3.mmd",
  "mermaid/neo4j-field__neo4j-mcp-workspace-template__2.mmd",
];

/** Outputs that were corrected for every file. TinkerPop and Gephi lost what GraphML held under ids such as `d1`. */
const CORRECTED_OUTPUTS = ["Graphml"];

describe.each(Object.keys(CORRECTED))("against %s", (version) => {
  // Recorded from a build of the released commit, and never regenerated.
  const released = JSON.parse(fixture(`release-${version}/observed.json`));
  const wasCorrected = (name, key) =>
    version < "0.3.0" && (CORRECTED_OUTPUTS.includes(key) || (key === "Svg" && ADRIFT.includes(name)));
  const lasting = (name, outputs) =>
    Object.fromEntries(
      Object.entries(outputs).filter(
        ([key]) => !wasCorrected(name, key) && (CORRECTED[version][name]?.includes(key) ?? true),
      ),
    );

  test("every export is still there", () => {
    expect(missing(released.exports, now.exports())).toEqual([]);
  });

  test("every command, flag and choice is still there", () => {
    expect(missing(released.flags, now.flags())).toEqual([]);
  });

  test.each(Object.entries(released.fixtures))("%s gives the same uuids and bytes", async (name, outputs) => {
    expect(await now.outputs(join("fixtures", name))).toMatchObject(lasting(name, outputs));
  });

  test.each(ARTEFACT_CORPUS ? Object.entries(released.corpus) : [])(
    "the public file %s gives the same uuids and bytes",
    async (name, outputs) => {
      expect(await now.outputs(join(ARTEFACT_CORPUS, name))).toMatchObject(lasting(name, outputs));
    },
  );
});

test("a drawing whose long integer is now exact keeps the uuids of 0.1.0", () => {
  expect(fromArrows(fixture("arrows/odd-values.json")).unwrap().graph.nodes[0].uuid).toBe(
    "cefcb56d-769e-7007-b9f9-2d076aef5d2d",
  );
});
