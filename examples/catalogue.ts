// A service catalogue: built from records, joined with a drawing, mended, questioned and drawn.
import { readFileSync } from "node:fs";
import {
  checkSchema,
  combine,
  createArtefact,
  edit,
  findCycles,
  findNodes,
  fromArrows,
  neighbourhood,
  neighbours,
  shortestPath,
  squash,
  toMermaid,
} from "artefact-graph";
import { z } from "zod";

interface Team {
  name: string;
  formed: Date;
}

interface Service {
  name: string;
  team: string;
  tier: number;
  launched: Date;
}

const teams: Team[] = [
  { name: "Payments", formed: new Date("2021-03-01") },
  { name: "Storefront", formed: new Date("2019-08-12") },
];
const services: Service[] = [
  { name: "Checkout", team: "Storefront", tier: 1, launched: new Date("2020-01-20") },
  { name: "Search", team: "Storefront", tier: 2, launched: new Date("2020-06-02") },
  { name: "Billing", team: "Payments", tier: 1, launched: new Date("2021-05-17") },
  { name: "Ledger", team: "Payments", tier: 1, launched: new Date("2021-09-06") },
];

const records = createArtefact({
  namespace: "catalogue", // the same uuids on every run
  nodes: {
    ...Object.fromEntries(teams.map((team) => [team.name, { labels: ["Team"], properties: team }])),
    ...Object.fromEntries(services.map((each) => [each.name, { labels: ["Service"], properties: each }])),
    company: { labels: ["Company"], properties: { name: "The shop" } },
  },
  relationships: [
    ...teams.map(({ name }) => ({ from: name, type: "PART_OF", to: "company" })),
    ...services.map(({ name, team }) => ({ from: team, type: "OWNS", to: name })),
  ],
}).unwrap();

// Who depends on whom was drawn by hand, where Ledger is also called "ledger-db".
const drawing = fromArrows(readFileSync("examples/dependencies.json"), { captionAs: "name" }).unwrap();
const joined = combine(records, drawing, { matchOn: ["name"], sameLabel: true, keepUuid: "left" }).unwrap();
const [ledger] = findNodes(joined, { name: "Ledger" });
const [duplicate] = findNodes(joined, { name: "ledger-db" });

const catalogue = edit(joined, (draft) => draft.fuseNodes(ledger.uuid, duplicate.uuid))
  .andThen((mended) => squash(mended, { title: "Services" }))
  .andThen((whole) =>
    checkSchema(whole, { nodes: { Service: z.object({ name: z.string(), tier: z.number() }) } }),
  )
  .unwrap();

const outage = neighbourhood(catalogue, ledger.uuid, {
  direction: "in",
  type: "DEPENDS_ON",
  depth: Infinity,
}).unwrap();
const hit = new Set(outage.graph.nodes);

console.log("An outage of Ledger reaches:");
for (const service of findNodes(catalogue, { labels: ["Service"] })) {
  if (!hit.has(service) || service.uuid === ledger.uuid) continue;
  const [owner] = neighbours(catalogue, service.uuid, { direction: "in", type: "OWNS" });
  const path = shortestPath(catalogue, service.uuid, ledger.uuid, { type: "DEPENDS_ON" });
  const route = path?.nodes.map((node) => node.properties.name).join(" > ");
  console.log(`  tier ${service.properties.tier.toFixed()}: ${route} (call ${owner.properties.name})`);
}
console.log(`Cycles: ${findCycles(catalogue, { type: "DEPENDS_ON" }).length}\n`);
console.log(toMermaid(catalogue, { lossless: true }));
