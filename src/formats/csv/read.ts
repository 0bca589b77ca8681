import * as z from "zod/mini";
import { UNTYPED } from "../../model/artefact.js";
import { parseShape } from "../../model/checks/shape.js";
import { memoise } from "../../model/collections.js";
import type { ReadError } from "../../model/results/errors.js";
import { InvalidError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact, PropertyValue } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { sameTyped, type Typed } from "../../model/values/typed.js";
import { typedAt, ValuesBuilder } from "../../model/values/values.js";
import type { FoundItem, FoundNode } from "../foreign/found.js";
import { Found } from "../foreign/found.js";
import type { InferringOptions } from "../foreign/settle.js";
import { infersTypes, settle } from "../foreign/settle.js";
import type { TextInput } from "../text.js";
import { readWellFormed } from "../text.js";
import { Cells } from "./cells.js";
import type { CsvColumns, Layout } from "./columns.js";
import { isBlank, layoutOf } from "./columns.js";
import type { Column, Role } from "./headers.js";
import { arePlain, isPlainCell, isPlainRow, PlainColumns } from "./plain-rows.js";
import { Rows } from "./rows.js";
import type { CsvTables } from "./write.js";

/** One table, a list of them, or tables by the names that messages give them. */
export type CsvInput = TextInput | readonly TextInput[] | CsvTables | { readonly [name: string]: TextInput };

/** Options of `fromCsv`. */
export interface CsvOptions extends InferringOptions {
  /** Names the columns, where the headers do not. */
  readonly columns?: CsvColumns;
  /** Whether the first row is a header, where that is not plain. */
  readonly header?: boolean;
  /** One character. By default a comma, semicolon, tab, bar or space, whichever the table has. */
  readonly delimiter?: string;
}

const column = z.optional(z.union([z.string(), z.int().check(z.positive())]));
const schema = z.object({
  columns: z.optional(z.strictObject({ id: column, labels: column, from: column, to: column, type: column })),
  header: z.optional(z.boolean()),
  delimiter: z.optional(z.string().check(z.regex(/^[^"\r\n\ud800-\udfff]$/, "expected one character"))),
});

/** Reads node and relationship tables, told apart by their headers, as one graph. */
export function fromCsv(
  input: CsvInput,
  options: CsvOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const choices = parseShape(schema, options);
    const texts = namedTables(input).map(([name, text]) => [name, readWellFormed(text, "csv", options)]);
    const found = new Found(Math.max(...texts.map(([, text]) => text.length)) >> 5);
    const tables: Table[] = [];
    for (const [name, text] of texts) {
      const rows = new Rows(name, text, choices.delimiter);
      const last = tables.at(-1);
      const layout = layoutOf(rows, choices, found, last?.lendsHeader() ? last.layout : undefined);
      tables.push(new Table(rows, layout, found, infersTypes(options)));
    }
    for (const [role, wanted] of Object.entries(choices.columns ?? {})) {
      if (wanted !== undefined && !tables.some((table) => table.hasColumn(role as Role, wanted)))
        throw new InvalidError([`columns.${role}: no table has the column ${quote(String(wanted))}`]);
    }
    for (const table of tables) table.readNodes();
    const hasNodeTable = found.nodes.length > 0;
    for (const table of tables) table.readRelationships(hasNodeTable);
    return settle(found, "csv", options, ["inferTypes", ...Object.keys(schema.shape)]);
  });
}

function namedTables(input: unknown): [string, unknown][] {
  const tables = Array.isArray(input)
    ? Array.from(input, (text, i): [string, unknown] => [`table ${i + 1}`, text])
    : isRecord(input)
      ? Object.entries(input)
      : [];
  return tables.length > 1 ? tables : [["", tables[0]?.[1] ?? input]];
}

/** "#tag" may be an id, so a comment is a line that is no row, or whose mark has a space after it. */
function isComment(row: readonly string[], width: number): boolean {
  const first = row[0];
  return /^(?:[#%]|\/\/|```$)/.test(first) && (row.length !== width || /^(?:[#%]+|\/\/)(?: |$)/.test(first));
}

class Table {
  private readonly cells: Cells;
  private readonly valued: Column[];
  private readonly hasTwins: boolean;
  private readonly plain: PlainColumns | undefined;
  private readonly caption: Column | undefined;
  private readonly labelsIn = memoise((cell: string) => this.cells.labels(cell));

  constructor(
    private readonly rows: Rows,
    readonly layout: Layout,
    private readonly found: Found,
    inferTypes: boolean,
  ) {
    this.cells = new Cells(layout, inferTypes);
    this.caption = this.withRole("caption");
    this.valued = layout.columns.filter(({ key, at }) => key !== undefined && !(layout.isOwn && at === 0));
    this.hasTwins = new Set(this.valued.map(({ key }) => key)).size < this.valued.length;
    const isPlain = !this.hasTwins && !this.caption && arePlain(this.valued, inferTypes);
    this.plain = isPlain ? new PlainColumns(this.valued) : undefined;
  }

  /** `neo4j-admin` takes a header in a file of its own, before the files of data. */
  lendsHeader(): boolean {
    return this.layout.dialect === "admin";
  }

  hasColumn(role: Role, wanted: string | number): boolean {
    const own = this.withRole(role);
    return (
      own !== undefined &&
      (typeof wanted === "number"
        ? own.at === wanted - 1
        : own.title.toLowerCase().startsWith(wanted.toLowerCase()))
    );
  }

  readNodes(): void {
    const { found, cells, layout } = this;
    const [id, from] = [this.withRole("id"), this.withRole("from")];
    if (!id || (from && layout.dialect !== "apoc")) return;
    const labelColumns = layout.columns.filter(({ role }) => role === "labels");
    this.rows.each((row, r) => {
      if (!this.isData(row, r) || (from && cells.text(row[from.at]) !== "")) return;
      const key = this.keyIn(row, id, r);
      const known = found.find(key);
      const node = known ?? found.add(key);
      if (/^(?:grand |sub)?totals?:?$/i.test(key)) found.warnings.add("total_row", this.rows.place(r));
      for (const { at } of labelColumns) {
        const labels = this.labelsIn(row[at] ?? "");
        node.labels = node.labels.length === 0 ? labels : [...new Set([...node.labels, ...labels])];
      }
      if (id.label && !node.labels.includes(id.label)) node.labels = [...node.labels, id.label];
      if (known) this.repeat(known, row, r);
      else if (!this.plain?.fill(node, row)) this.fill(node, row, r, node);
      if (!node.values.properties && node.uuid === undefined && layout.dialect !== "apoc")
        node.values.set("name", cells.text(row[id.at]).trim());
    });
  }

  readRelationships(hasNodeTable: boolean): void {
    const { found, cells, layout } = this;
    const [from, to, type] = [this.withRole("from"), this.withRole("to"), this.withRole("type")];
    if (!from || !to) return;
    const end = (row: string[], own: Column, r: number) => {
      const cell = row[own.at];
      const asWritten = !own.space && isPlainCell(cell) ? found.positionOf(cell) : -1;
      if (asWritten >= 0) return asWritten;
      const key = this.keyIn(row, own, r);
      const known = found.positionOf(key);
      if (known >= 0) return known;
      const name = cells.text(row[own.at]).trim();
      if (hasNodeTable) found.warnings.add("unknown_end", quote(name));
      const node = found.add(key);
      node.values.set("name", name);
      return node.at;
    };
    // ", KNOWS" has a space for the eye. This library's own tables have none.
    const isExact = layout.dialect !== undefined || layout.isOwn;
    const typeIn = memoise(
      (cell: string) => (isExact ? cells.text(cell) : cells.text(cell).trim()) || UNTYPED,
    );
    this.rows.each((row, r) => {
      if (!this.isData(row, r) || (layout.dialect === "apoc" && cells.text(row[from.at]) === "")) return;
      const start = end(row, from, r);
      const finish = end(row, to, r);
      const name = typeIn((type && row[type.at]) ?? "");
      const properties = this.plain ? this.plain.values(row) : null;
      if (properties === null) this.fill(found.link(start, finish, name), row, r);
      else found.linkPlain(start, finish, name, properties);
    });
  }

  /** Whether a row holds data, and is no header, blank or comment. One that is too wide is refused. */
  private isData(row: string[], r: number): boolean {
    const { rows, layout } = this;
    const width = layout.columns.length;
    if (r < layout.firstRow) return false;
    if (isPlainRow(row, width)) return true;
    if (isBlank(row)) return false;
    if (isComment(row, width)) {
      this.found.warnings.add("lines_skipped", rows.place(r));
      return false;
    }
    if (isBlank(row.slice(width))) return true;
    throw rows.error(
      r,
      `this row has ${row.length} cells, and the table ${width} columns; put quotes around a cell that holds ${quote(rows.delimiter)}`,
    );
  }

  private keyIn(row: string[], { at, space, title }: Column, r: number): string {
    const id = this.cells.text(row[at]).trim();
    if (id === "")
      throw this.rows.error(r, `column ${at + 1} (${quote(title)}) is empty, where a node's id must be`);
    return space ? `${space}/${id}` : id;
  }

  private fill(item: FoundItem, row: string[], r: number, node?: FoundNode): void {
    const { values } = item;
    for (const own of this.valued) {
      const key = own.key as string;
      let value = this.cells.value(row[own.at], own);
      if (value === undefined) continue;
      if (value === null) {
        this.found.warnings.add("kind_changed", `${quote(own.title)} in ${this.rows.place(r)}`);
        value = this.cells.text(row[own.at]);
      }
      if (node && key === "uuid") node.uuid = value;
      else if (own.isExact) values.set(key, value);
      else if (this.hasTwins) values.setUnderFreeKey(key, value);
      else values.set(key, value);
    }
    const caption = this.caption && this.cells.text(row[this.caption.at]);
    if (caption) item.appearance = { caption };
  }

  /** A later row with a node's id adds what the node lacks. */
  private repeat(node: FoundNode, row: string[], r: number): void {
    const later: FoundNode = { ...node, uuid: undefined, values: new ValuesBuilder() };
    this.fill(later, row, r, later);
    const values = later.values.build();
    const differs = (key: string, lost: PropertyValue) =>
      this.found.warnings.add(
        "repeated_id",
        `${quote(key)} of ${quote(node.key)} is ${quote(String(lost))} in ${this.rows.place(r)}`,
      );
    for (const key in values.properties) {
      const [kept, given] = [node.values.get(key), typedAt(values, key) as Typed];
      if (!kept) node.values.set(key, given);
      else if (!sameTyped(kept, given)) differs(key, given.value);
    }
    node.uuid ??= later.uuid;
    if (later.uuid !== undefined && later.uuid !== node.uuid) differs("uuid", String(later.uuid));
  }

  private withRole(role: Role): Column | undefined {
    return this.layout.columns.find((each) => each.role === role);
  }
}
