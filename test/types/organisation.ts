// The schema and graph that the other files in this folder are compiled against.
import { createArtefact, defineSchema } from "artefact-graph";
import { z } from "zod";

export const nodes = {
  Person: z.object({ name: z.string(), age: z.number().optional() }),
  Manager: z.object({ reports: z.number() }),
  Team: z.object({ name: z.string(), tags: z.array(z.string()).optional() }),
  Retired: z.object({}),
};

export const schema = defineSchema({
  nodes,
  relationships: {
    KNOWS: { between: [["Person", "Person"]], properties: z.object({ since: z.number() }) },
    IN: { between: [["Person", "Team"]] },
    LEADS: {
      between: [
        ["Manager", "Team"],
        ["Person", "Person"],
      ],
    },
    SEES: {},
  },
  unique: { Person: ["name"] },
  closed: true,
});

export const org = createArtefact({
  schema,
  nodes: {
    ada: { labels: ["Person", "Manager"], properties: { name: "Ada", age: 36, reports: 1 } },
    bo: { labels: ["Person", "Retired"], properties: { name: "Bo", age: null } },
    core: { labels: ["Team"], properties: { name: "Core", tags: ["a"] } },
  },
  relationships: [
    { from: "ada", type: "KNOWS", to: "bo", properties: { since: 2020 }, types: { since: "float" } },
    { from: "ada", type: "LEADS", to: "core" },
    { from: "core", type: "SEES", to: "bo" },
  ],
}).unwrap();
