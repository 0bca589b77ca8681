import { once } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import { END_HEADERS } from "../../end-words.js";
import type { Column } from "../headers.js";
import { trimmed } from "../table.js";
import { isDirection } from "./direction.js";
import { namedColumn } from "./header-roles.js";
import type { Layout } from "./layout.js";
import { columnWith, contentOf, freeColumns, giveRole } from "./layout.js";
import { allValues, eachDataRow, everyCell, isNumeric } from "./values.js";
import { areAlike, findByTitle, normalised, TYPE_WORDS } from "./words.js";

/** A column with more distinct values than this is not taken for labels, unless most of its values recur. */
const MOST_LABELS = 10;

/** Once a table's id or ends are known, finds its type, labels and names, and the key of each value. */
export function giveOtherRoles(layout: Layout): void {
  if (contentOf(layout) === "relationships") giveType(layout);
  else if (contentOf(layout) === "nodes" && !layout.dialect) giveNamesAndLabels(layout);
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
  // Gephi heads each column with the id of its GraphML key, and `toGraphml` gives the id `edge.type` to a property
  // `type`.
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

/**
 * Whether the user named only the ends, by number, of a table such as `person1,person2,type`. Release 0.2.0 kept
 * `type` as a property there, and the same input must still give the same graph.
 */
function isNumberedWithoutType({ settings, columns }: Layout): boolean {
  const isNumbered = typeof settings.columns?.from === "number" && settings.header === undefined;
  const [first, second] = columns.map(({ title }) => title);
  return (
    isNumbered && areAlike(first, second ?? "") && !END_HEADERS.some(([word]) => word === normalised(first))
  );
}

function giveNamesAndLabels(layout: Layout): void {
  const named = layout.settings.columns ?? {};
  const id = columnWith(layout, "id") as Column;
  const name = layout.columns.find(({ title }) => /^name$/i.test(title));
  // A header `Name` gives the key `name`, unless another column has that key.
  if (name?.key && !layout.isOwnExport && !layout.columns.some(({ key }) => key === "name"))
    name.key = "name";
  if (layout.header === "none") id.key = "id";
  if (layout.isOwnExport && id.title === "id") id.key = undefined;

  const naming = columnOfNames(layout, id);
  if (naming) nameNodesBy(naming, name);
  if (named.labels === null) return;
  // Kumu's tables have no id or name. Their column `Label` names a node, and `Type` gives its label.
  const isFromKumu =
    normalised(id.title) === "label" && !name && named.id === undefined && !findByTitle(layout.columns, "id");
  const free = freeColumns(layout).filter((column) => column !== naming);
  giveRole(layout, findByTitle(free, "labels", "label", ...(isFromKumu ? ["type"] : [])), "labels");
}

/** The column that names the nodes, if the user chose one, or if a column `label` does so. */
function columnOfNames(layout: Layout, id: Column): Column | undefined {
  const named = layout.settings.columns ?? {};
  const chosen = namedColumn(layout, named.name);
  if (chosen) return chosen;
  if (normalised(id.title) === "label") return id;
  if (named.name !== undefined || named.labels !== undefined) return undefined;
  const label = findByTitle(freeColumns(layout), "label");
  return label && holdsNames(layout, label) ? label : undefined;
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
  const copies = countCopies(layout, label, [name, id]);
  if (copies * 2 >= filled && copies > 0) return true;
  if (distinct.size * 2 <= filled) return false;
  if (distinct.size > MOST_LABELS) return true;
  const arePhrases = [...distinct].every((text) => text.includes(" "));
  if (arePhrases)
    layout.guesses.push(`column ${label.at + 1} (${quote(label.title)}) holds names, and no labels`);
  return arePhrases;
}

/** How many rows have a `label` that repeats one of some other cells, or one word of it. */
function countCopies(layout: Layout, label: Column, others: readonly Column[]): number {
  let copies = 0;
  eachDataRow(layout, (row) => {
    const [text, ...own] = [label, ...others].map(({ at }) => trimmed(row[at]).toLowerCase());
    if (text !== "" && own.some((each) => each === text || each.split(" ").includes(text))) copies++;
  });
  return copies;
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

/**
 * `1,720` may mean 1720 or 1.72. A column has decimal commas only if none of its values has a point, and one has a
 * comma that cannot separate thousands.
 */
function hasDecimalComma(layout: Layout, column: Column): boolean {
  return (
    everyCell(layout, column, (cell) => !cell.includes(".")) &&
    !everyCell(layout, column, (cell) => !cell.includes(",") || /^[+-]?[1-9]\d{0,2}(?:,\d{3})+$/.test(cell))
  );
}
