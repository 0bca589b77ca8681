import { once } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { Column } from "../headers.js";
import { trimmed } from "../table.js";
import { isDirection } from "./direction.js";
import { namedColumn } from "./header-roles.js";
import type { Layout } from "./layout.js";
import { columnWith, freeColumns, giveRole, holds } from "./layout.js";
import { allValues, eachDataRow, everyCell, isNumeric } from "./values.js";
import { areAlike, END_WORDS, findByTitle, normalised, TYPE_WORDS } from "./words.js";

/** No one means to give a graph more labels than this from a column in which most values occur once. */
const MOST_LABELS = 10;

/** Once a table's id or ends are known, finds its type, labels and names, and the key of each value. */
export function giveOtherRoles(layout: Layout): void {
  if (holds(layout) === "relationships") giveType(layout);
  else if (holds(layout) === "nodes" && !layout.dialect) giveNamesAndLabels(layout);
  for (const column of layout.columns) {
    if (column.role && column.role !== "id" && column.role !== "name") column.key = undefined;
    if (column.kind === "float" && !column.isList)
      column.hasDecimalComma = once(() => hasDecimalComma(layout, column));
  }
}

function giveType(layout: Layout): void {
  if (layout.dialect === "neptune") Object.assign(columnWith(layout, "labels") ?? {}, { role: "type" });
  if (layout.dialect) return;
  const type = findByTitle(freeColumns(layout), "type");
  if (type && !layout.isOwnExport && isDirection(layout, type)) type.role = "direction";
  if (layout.settings.columns?.type === null || isNumberedWithoutType(layout)) return;
  // Gephi heads a column with its GraphML key, and `edge.type` is ours for a property.
  const isProperty = ({ title }: Column) =>
    title === "edge.type" && columnWith(layout, "direction") !== undefined;
  const column = findByTitle(
    freeColumns(layout).filter((each) => !isProperty(each)),
    ...TYPE_WORDS,
  );
  // Beside ends that no header names, a column of numbers is more likely a value than a type.
  if (column && !(layout.hasEndsFromValues && isNumeric(allValues(layout, column))))
    giveRole(layout, column, "type");
}

/** Release 0.2.0 kept the `type` of `person1,person2,type` as a property where only the ends were named, by number. */
function isNumberedWithoutType({ settings, columns }: Layout): boolean {
  const isNumbered = typeof settings.columns?.from === "number" && settings.header === undefined;
  const [first, second] = columns.map(({ title }) => title);
  return (
    isNumbered && areAlike(first, second ?? "") && !END_WORDS.some(([word]) => word === normalised(first))
  );
}

function giveNamesAndLabels(layout: Layout): void {
  const named = layout.settings.columns ?? {};
  const id = columnWith(layout, "id") as Column;
  const name = layout.columns.find(({ title }) => /^name$/i.test(title));
  if (name?.key && !layout.isOwnExport && !layout.columns.some(({ key }) => key === "name"))
    name.key = "name";
  if (layout.header === "none") id.key = "id";
  if (layout.isOwnExport && id.title === "id") id.key = undefined;

  const label = findByTitle(freeColumns(layout), "label");
  const isNamedByLabel = normalised(id.title) === "label";
  const isLabelName =
    label &&
    !isNamedByLabel &&
    named.name === undefined &&
    named.labels === undefined &&
    holdsNames(layout, label);
  const usual = isLabelName ? label : undefined;
  const naming = namedColumn(layout, named.name) ?? (isNamedByLabel ? id : usual);
  if (naming) nameNodesBy(naming, name);
  if (named.labels === null) return;
  // Kumu has the columns Label and Type.
  const type =
    isNamedByLabel && !name && named.id === undefined && !findByTitle(layout.columns, "id") ? ["type"] : [];
  const free = freeColumns(layout).filter((column) => column !== naming);
  giveRole(layout, findByTitle(free, "labels", "label", ...type), "labels");
}

function nameNodesBy(column: Column, name: Column | undefined): void {
  if (name && name !== column && name.role !== "labels" && column.role !== "id") column.role = "name";
  else column.key = "name";
}

/** Whether a column `Label` is what Gephi shows for a node, and not what Neo4j calls a label. */
function holdsNames(layout: Layout, label: Column): boolean {
  const id = columnWith(layout, "id") as Column;
  const name = findByTitle([id, ...freeColumns(layout)], "name");
  if (findByTitle(layout.columns, "labels")) return !name;
  if (!name) return !hasFewRecurringValues(layout, label);
  const { distinct, filled } = allValues(layout, label);
  let copies = 0;
  eachDataRow(layout, (row) => {
    const [text, ...own] = [label, name, id].map(({ at }) => trimmed(row[at]).toLowerCase());
    if (text !== "" && own.some((each) => each === text || each.split(" ").includes(text))) copies++;
  });
  if (copies * 2 >= filled && copies > 0) return true;
  if (distinct.size * 2 <= filled) return false;
  if (distinct.size > MOST_LABELS) return true;
  const arePhrases = [...distinct].every((text) => text.includes(" "));
  if (arePhrases)
    layout.guesses.push(`column ${label.at + 1} (${quote(label.title)}) holds names, and no labels`);
  return arePhrases;
}

/** Whether a few words recur down a whole column, which names do not. */
function hasFewRecurringValues(layout: Layout, label: Column): boolean {
  const values = allValues(layout, label);
  const { size } = values.distinct;
  if (
    size === 0 ||
    size > MOST_LABELS ||
    values.filled < Math.max(MOST_LABELS, size * 5) ||
    isNumeric(values)
  )
    return false;
  layout.guesses.push(
    `column ${label.at + 1} (${quote(label.title)}) holds labels, since its few values recur`,
  );
  return true;
}

/** `1,720` may be over a thousand. It has a decimal comma only if another value shows that, and none has a point. */
function hasDecimalComma(layout: Layout, column: Column): boolean {
  return (
    everyCell(layout, column, (cell) => !cell.includes(".")) &&
    !everyCell(layout, column, (cell) => !cell.includes(",") || /^[+-]?[1-9]\d{0,2}(?:,\d{3})+$/.test(cell))
  );
}
