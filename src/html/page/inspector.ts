import { spokenNames } from "../../drawing/pictured-names.js";
import { UNTYPED } from "../../model/artefact.js";
import { stepsOf } from "../../model/provenance.js";
import type { Artefact, GraphNode, HistoryStep, Relationship } from "../../model/types.js";
import { isEmpty, valueText } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { typeAt } from "../../model/values/values.js";
import { byId, element } from "./dom.js";
import type { Item } from "./drawing.js";
import { Table } from "./table.js";

/** The artefact's facts and history, and its nodes and relationships as tables. */
export class Inspector {
  private readonly nodes: Table<GraphNode>;
  private readonly relationships: Table<Relationship>;

  constructor(
    private readonly artefact: Artefact,
    onChoose: (item: Item) => void,
  ) {
    const { nodes, relationships } = artefact.graph;
    const nameOf = spokenNames(nodes);
    const names = new Map(nodes.map((node) => [node.id, nameOf(node)]));
    const nodeCells = (node: GraphNode) => [
      nameOf(node),
      node.labels.join("\n"),
      valueLines(node, nameOf(node)),
    ];
    const relationshipCells = ({ type, fromId, toId, ...values }: Relationship) => [
      type === UNTYPED ? "(untyped)" : type,
      names.get(fromId) ?? "",
      names.get(toId) ?? "",
      valueLines(values),
    ];
    this.nodes = new Table(byId("nodes"), "Nodes", ["Name", "Labels", "Properties"], nodeCells, onChoose);
    this.relationships = new Table(
      byId("relationships"),
      "Relationships",
      ["Type", "From", "To", "Properties"],
      relationshipCells,
      onChoose,
    );
    this.nodes.show(nodes);
    this.relationships.show(relationships);
    showAbout(artefact);
  }

  /** Lists only these nodes; with none given, all. */
  listNodes(nodes: readonly GraphNode[] = this.artefact.graph.nodes): void {
    this.nodes.show(nodes);
  }

  select(item: Item | undefined, reveal: boolean): void {
    const node = item && "uuid" in item ? item : undefined;
    if (item && reveal) byId<HTMLDetailsElement>("inspector").open = true;
    if (node && !this.nodes.has(node)) this.listNodes();
    this.nodes.select(node, reveal);
    this.relationships.select(item && "type" in item ? item : undefined, reveal);
  }
}

function valueLines(values: Values, name?: string): string {
  return Object.entries(values.properties)
    .filter(([key, value]) => key !== "name" || value !== name)
    .map(([key, value]) => {
      const type = typeAt(values, key);
      return `${key}: ${valueText(value, type)}${type && type !== "float" ? ` (${type})` : ""}`;
    })
    .join("\n");
}

function showAbout(artefact: Artefact): void {
  const { provenance: _provenance, ...metadata } = artefact.metadata;
  const facts = {
    uuid: artefact.uuid,
    "Base label": artefact.baseLabel,
    Style: artefact.style,
    Metadata: isEmpty(metadata) ? null : JSON.stringify(metadata, null, 1),
  };
  for (const [name, value] of Object.entries(facts)) {
    if (value !== null) byId("facts").append(element("dt", name), element("dd", value));
  }
  const cells = ({ source, by, diagram, left, right, others, uuid }: HistoryStep) => [
    by ? `${source}, by ${by}` : source,
    [diagram, ...[left, right, others].flat().map((input) => input && (input.title ?? input.uuid))]
      .filter(Boolean)
      .join("\n"),
    uuid,
  ];
  new Table(byId("history"), "History", ["Step", "From", "Made"], cells).show(stepsOf(artefact));
}
