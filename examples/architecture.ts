// One model of a system: typed by a schema, held to a rule, and published as a view for one team.
import {
  createArtefact,
  defineSchema,
  edit,
  filterByPattern,
  findMatches,
  findNodes,
  hasLabel,
  neighbours,
  type TypedArtefact,
  toMermaid,
  type Warning,
} from "artefact-graph";
import { z } from "zod";

const schema = defineSchema({
  nodes: {
    Team: z.object({ name: z.string(), channel: z.string() }),
    Frontend: z.object({ name: z.string() }),
    Service: z.object({ name: z.string(), tier: z.number() }),
    Database: z.object({ name: z.string(), pii: z.boolean() }),
  },
  relationships: {
    OWNS: {
      between: [
        ["Team", "Frontend"],
        ["Team", "Service"],
      ],
    },
    CALLS: {
      between: [
        ["Frontend", "Service"],
        ["Service", "Service"],
      ],
    },
    USES: {
      between: [
        ["Frontend", "Database"],
        ["Service", "Database"],
      ],
    },
  },
  unique: { Service: ["name"], Database: ["name"] },
  closed: true,
});

const model = createArtefact({
  schema,
  namespace: "architecture",
  nodes: {
    storefront: { labels: ["Team"], properties: { name: "Storefront", channel: "#storefront" } },
    payments: { labels: ["Team"], properties: { name: "Payments", channel: "#payments" } },
    shop: { labels: ["Frontend"], properties: { name: "Shop" } },
    billing: { labels: ["Service"], properties: { name: "Billing", tier: 1 } },
    ledger: { labels: ["Service"], properties: { name: "Ledger", tier: 2 } },
    accounts: { labels: ["Database"], properties: { name: "Accounts", pii: true } },
  },
  relationships: [
    { from: "storefront", type: "OWNS", to: "shop" },
    { from: "payments", type: "OWNS", to: "billing" },
    { from: "shop", type: "CALLS", to: "billing" },
    { from: "billing", type: "CALLS", to: "ledger" },
    { from: "ledger", type: "USES", to: "accounts" },
    { from: "shop", type: "USES", to: "accounts" },
  ],
}).unwrap();

/** A misspelt name in a pattern matches nothing, which would pass any rule. */
function onWarning({ message }: Warning): never {
  throw new Error(message);
}

/** The rule: no frontend reads personal data itself. */
function breaches(system: TypedArtefact<typeof schema>) {
  return findMatches(system, "(app:Frontend)-[use:USES]->(db:Database) WHERE db.pii", { onWarning }).unwrap();
}

const found = breaches(model);
for (const { app, db } of found) {
  const [owner] = neighbours(model, app.uuid, { type: "OWNS", direction: "in" });
  if (hasLabel(model, app, "Frontend") && hasLabel(model, db, "Database")) {
    console.log(`${app.properties.name} reads ${db.properties.name}: tell ${owner.properties.channel}`);
  }
}

const mended = edit(
  model,
  (draft) => {
    for (const { use } of found) draft.removeRelationship(use.id);
  },
  { schema },
).unwrap();
console.log(`Breaches once mended: ${breaches(mended).length}`);

const view = filterByPattern(mended, "(:Team {name: $team})-[:OWNS]->()-[:CALLS|USES*]->()", {
  parameters: { team: "Payments" },
  title: "What Payments depends on",
  onWarning,
}).unwrap();

for (const { properties } of findNodes(view, { labels: ["Service"] })) {
  console.log(`${properties.name} is in tier ${properties.tier.toFixed()}`);
}
console.log(`\n${toMermaid(view)}`);
