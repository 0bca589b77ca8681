// A script lists the services, people draw the rest, and each run of the script brings the drawing up to date.
import {
  createArtefact,
  endsOf,
  findNodes,
  fromMermaid,
  importInto,
  updateNode,
  uuidFromName,
} from "artefact-graph";

/** The graph of an inventory. A node's uuid comes from its name, so it is the same on every run. */
function generated(services) {
  const nodes = Object.entries(services).map(([name, { tier }]) => ({
    key: name,
    uuid: uuidFromName(`inventory/${name}`),
    labels: ["Service"],
    properties: { name, tier },
  }));
  const relationships = Object.entries(services).flatMap(([from, { calls = [] }]) =>
    calls.map((to) => ({ from, type: "CALLS", to })),
  );
  return createArtefact({ nodes, relationships }).unwrap();
}

const bringIn = (drawing, services) =>
  importInto(drawing, generated(services), { name: "inventory" }).unwrap();
const named = (drawing, name) => findNodes(drawing, { properties: { name } })[0];

// The first import finds the drawn "checkout" by its name.
const drawn = fromMermaid("graph LR; Storefront -->|OWNS| checkout").unwrap();
const march = bringIn(drawn, {
  checkout: { tier: 1, calls: ["ledger", "fax"] },
  ledger: { tier: 3 },
  fax: { tier: 3 },
});

// Someone adds a note. By April the fax is gone, the ledger matters more, and there is a new service.
const noted = updateNode(march, named(march, "checkout").uuid, {
  properties: { note: "Split this up" },
}).unwrap();
const april = bringIn(noted, {
  checkout: { tier: 1, calls: ["ledger", "loyalty"] },
  ledger: { tier: 1 },
  loyalty: { tier: 2 },
});

for (const relationship of april.graph.relationships) {
  const { from, to } = endsOf(april, relationship);
  console.log(
    `${from.properties.name} -${relationship.type}-> ${to.properties.name} (tier ${to.properties.tier})`,
  );
}
console.log(`checkout has the note: ${named(april, "checkout").properties.note}`);
