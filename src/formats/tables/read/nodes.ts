import { memoise } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { PropertyValue } from "../../../model/types.js";
import { sameTyped, type Typed } from "../../../model/values/typed.js";
import { typedAt, ValuesBuilder } from "../../../model/values/values.js";
import type { ParsedNode } from "../../foreign/parsed-graph.js";
import type { Column } from "../headers.js";
import { columnWith } from "../layout/layout.js";
import type { Row } from "../table.js";
import { placeOf } from "../table.js";
import { OWN_ID } from "../write.js";
import type { RowReader } from "./row-reader.js";

/** This has fewer words than the test for a row of totals that lacks an id, since a node may well be called `Sum`. */
const MAY_BE_TOTALS = /^(?:grand |sub)?totals?:?$/i;

/** Adds the nodes that a table lists, if it lists any. */
export function readNodes(reader: RowReader): void {
  const { parsed, cells, layout, warnings } = reader;
  const [id, from, name] = (["id", "from", "name"] as const).map((role) => columnWith(layout, role));
  if (!id || (from && layout.dialect !== "apoc")) return;
  const labelColumns = layout.columns.filter(({ role }) => role === "labels");
  const labelsIn = memoise((cell: string) => cells.labels(cell));
  const earlierNodes = parsed.nodes.length;

  const addLabels = (node: ParsedNode, row: Row) => {
    for (const { at } of labelColumns) {
      const labels = labelsIn(row[at] ?? "");
      node.labels = node.labels.length === 0 ? labels : [...new Set([...node.labels, ...labels])];
    }
    if (id.label && !node.labels.includes(id.label)) node.labels = [...node.labels, id.label];
  };
  const isRelationshipRow = (row: Row) => from !== undefined && cells.text(row[from.at]) !== "";
  // This library's own tables only number their rows, but an id that a person has typed there is worth keeping.
  const isTypedByHand = (own: string) => layout.isOwnExport && id.key === undefined && !OWN_ID.test(own);

  layout.table.each((row, r) => {
    if (!reader.isData(row, r) || isRelationshipRow(row) || !reader.hasId(row, id, r)) return;
    const own = reader.idIn(row, id);
    const key = reader.keyOf(own, id);
    const known = parsed.find(key);
    const node = known ?? parsed.add(key);
    if (MAY_BE_TOTALS.test(key)) warnings.add("total_row", placeOf(layout.table, r));
    if (node.at < earlierNodes) warnings.add("shared_ids", `${quote(own)} in ${placeOf(layout.table, r)}`);
    addLabels(node, row);
    if (known) addWhatItLacks(reader, known, row, r);
    else if (!reader.plain?.fill(node, row)) reader.fill(node, row, r, node);
    if (!known && isTypedByHand(own)) node.values.setUnderFreeKey("id", own);
    if (name) keepName(node, cells.text(row[name.at]), name);
    const isAnonymous = !node.values.properties && node.uuid === undefined;
    if (isAnonymous && layout.dialect !== "apoc") node.values.set("name", own);
  });
}

/** A second column of names gives the name where there is none, and is kept beside a name that differs. */
function keepName({ values }: ParsedNode, text: string, { key }: Column): void {
  const name = values.get("name")?.value;
  if (text === "" || String(name) === text || values.get(key as string)?.value === text) return;
  values.setUnderFreeKey(name === undefined ? "name" : (key as string), text);
}

/** Reads a later row with the same id. It adds the values that the node lacks, and warns of those that differ. */
function addWhatItLacks(reader: RowReader, node: ParsedNode, row: Row, r: number): void {
  const later: ParsedNode = { ...node, uuid: undefined, values: new ValuesBuilder() };
  reader.fill(later, row, r, later);
  const values = later.values.build();
  const differs = (key: string, lost: PropertyValue) =>
    reader.warnings.add(
      "repeated_id",
      `${quote(key)} of ${quote(node.key)} is ${quote(String(lost))} in ${placeOf(reader.layout.table, r)}`,
    );
  for (const key in values.properties) {
    const [kept, given] = [node.values.get(key), typedAt(values, key) as Typed];
    if (!kept) node.values.set(key, given);
    else if (!sameTyped(kept, given)) differs(key, given.value);
  }
  node.uuid ??= later.uuid;
  if (later.uuid !== undefined && later.uuid !== node.uuid) differs("uuid", String(later.uuid));
}
