import { picturedNames, spokenNames } from "../../drawing/pictured-names.js";
import { graphOf } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import { subgraph } from "../../model/graph/subgraph.js";
import { count, graphSize, shorten } from "../../model/results/messages.js";
import type { GraphNode } from "../../model/types.js";
import { coloursOf } from "./colours.js";
import { byId } from "./dom.js";
import { Drawing, type Item } from "./drawing.js";
import { setUpExport } from "./export.js";
import { around, isLarge } from "./focus.js";
import { Inspector } from "./inspector.js";
import { firstLayout, type LayoutName, positionsFor } from "./layouts.js";

const artefact = trusted(JSON.parse(byId("artefact").textContent ?? ""));
const whole = graphOf(artefact);
const nameOf = spokenNames(whole.nodes);
const large = isLarge(whole);
const size = graphSize(whole.nodes.length, whole.relationships.length);
const search = byId<HTMLInputElement>("search");
const layout = byId<HTMLSelectElement>("layout");

let shown = large ? subgraph(whole, () => false) : whole;
let summary = large ? `${size}: too many to draw at once. Choose one to see its neighbourhood.` : size;
let matches: GraphNode[] = [];
let latestLayout = 0;
let isDrawn = false;

showHeader();
const colours = coloursOf(artefact);
byId("legend").append(...colours.legend);
const inspector = new Inspector(artefact, (item) => choose(item, "table"));
const drawing = new Drawing(byId("canvas"), colours, picturedNames(whole.nodes), (item) =>
  choose(item, "graph"),
);
setUpExport(artefact, () => drawing.picture());

layout.value = large ? "force" : firstLayout(whole);
if (!whole.nodes.some((node) => node.position)) layout.querySelector('[value="drawn"]')?.remove();
layout.addEventListener("change", arrange);
search.addEventListener("input", find);
search.addEventListener("keydown", ({ key }) => {
  if (key !== "Enter" || matches.length === 0) return;
  matches.push(matches[0]);
  void choose(matches.shift(), "search");
});
byId("fit").addEventListener("click", () => drawing.fit());
byId("zoom-in").addEventListener("click", () => drawing.zoomBy(1.3));
byId("zoom-out").addEventListener("click", () => drawing.zoomBy(1 / 1.3));
void arrange().then(() => document.body.setAttribute("data-ready", ""));

function showHeader(): void {
  const description = byId("description");
  description.textContent = artefact.description;
  // A description long enough to scroll must be within the keyboard's reach.
  if (description.scrollHeight > description.clientHeight) description.tabIndex = 0;
  document.querySelector("main")?.classList.toggle("large", large);
}

function say(message = summary): void {
  byId("status").textContent = message;
}

async function arrange(): Promise<void> {
  const ticket = ++latestLayout;
  say("Laying out…");
  const positions = await positionsFor(layout.value as LayoutName, shown, () => ticket === latestLayout);
  if (ticket !== latestLayout) return;
  say();
  if (isDrawn) drawing.move(positions);
  else drawing.show(shown, positions);
  isDrawn = true;
}

async function choose(item: Item | undefined, origin: "graph" | "table" | "search"): Promise<void> {
  inspector.select(item, origin !== "table");
  if (large && item && (origin !== "graph" || "uuid" in item)) {
    const { part, centre, total } = around(whole, item);
    const extent = part.relationships.length < total ? `${part.relationships.length} of its ` : "its ";
    [shown, isDrawn] = [part, false];
    summary = `${shorten(nameOf(centre), 40)} and ${extent}${count(total, "relationship")}, out of ${size}`;
    await arrange();
  }
  drawing.select(item, origin !== "graph" && !large);
  if (item)
    say(
      "uuid" in item
        ? `${large ? summary : `Selected ${shorten(nameOf(item), 40)}`} (${item.uuid})`
        : `Selected ${shorten(item.type, 40)}`,
    );
  else say();
}

function find(): void {
  const folded = (text: string) => text.normalize().toLowerCase();
  const wanted = folded(search.value.trim());
  matches = wanted === "" ? [] : whole.nodes.filter((node) => folded(nameOf(node)).includes(wanted));
  inspector.listNodes(wanted === "" ? undefined : [...matches]);
  drawing.highlight(wanted === "" ? undefined : new Set(matches));
  if (wanted === "") say();
  else
    say(
      matches.length === 0
        ? "No node has that name."
        : `${count(matches.length, "node")} found. Press Enter to go to each.`,
    );
}
