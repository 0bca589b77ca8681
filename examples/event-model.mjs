// An event model of an order process: labels for its parts, a schema for what may follow what.
import { checkSchema, createArtefact, toMermaid } from "artefact-graph";
import { z } from "zod";

const step = (label, name, lane) => ({ labels: [label], properties: { name, lane } });
const flow = (...keys) => keys.slice(1).map((to, i) => ({ from: keys[i], type: "THEN", to }));

const orders = createArtefact({
  title: "Ordering",
  nodes: {
    checkout: step("Trigger", "Checkout page", "Screens"),
    place: step("Command", "Place order", "Services"),
    placed: step("Event", "Order placed", "Event stream"),
    charge: step("Policy", "Charge each new order", "Services"),
    pay: step("Command", "Take payment", "Services"),
    paid: step("Event", "Payment taken", "Event stream"),
    queue: step("ReadModel", "Orders to pack", "Services"),
    bench: step("Trigger", "Packing screen", "Screens"),
    ship: step("Command", "Ship order", "Services"),
    shipped: step("Event", "Order shipped", "Event stream"),
  },
  relationships: flow(
    "checkout",
    "place",
    "placed",
    "charge",
    "pay",
    "paid",
    "queue",
    "bench",
    "ship",
    "shipped",
  ),
}).unwrap();

const named = z.object({ name: z.string(), lane: z.string() });
export const schema = {
  closed: true,
  nodes: { Trigger: named, Command: named, Event: named, ReadModel: named, Policy: named },
  relationships: {
    THEN: {
      between: [
        ["Trigger", "Command"],
        ["Command", "Event"],
        ["Event", "ReadModel"],
        ["Event", "Policy"],
        ["Policy", "Command"],
        ["ReadModel", "Trigger"],
      ],
    },
  },
};

export const model = checkSchema(orders, schema).unwrap();
const colours = { Command: "blue", Event: "orange", ReadModel: "green", Policy: "lilac", Trigger: "grey" };
console.log(toMermaid(model, { tidy: true, direction: "TB", groupBy: "lane", colours }));
