import { unescapeFormula } from "./formula-escape.js";
import { QUOTED_EMPTY } from "./table.js";

/**
 * What a column is for. In an adjacency matrix, a column with the role `matrix` stands for the node that heads it.
 */
export type Role =
  "id" | "name" | "labels" | "from" | "to" | "type" | "caption" | "direction" | "matrix" | "ignored";

/** One column of a table. Its header gives the read-only fields, and finding the table's layout sets the others. */
export interface Column {
  readonly at: number;
  /** The header's text, without the space around it. */
  readonly title: string;
  /** The key of its property. A column that only has a role has none. */
  key: string | undefined;
  role?: Role;
  /** The kind of its values, where the header declares one. */
  readonly kind?: string;
  readonly isList?: boolean;
  /** Whether it holds the true values of a property that another column had to change for `neo4j-admin`. */
  readonly isExact?: boolean;
  /** The group that its ids belong to, where two tables use the same ids for different nodes. */
  idSpace?: string;
  /** Whether it holds dates, although its header is a word for an end. */
  holdsDates?: boolean;
  /** Whether its id `1.0` is the `1` of other columns. */
  hasFloatIds?: boolean;
  /**
   * Whether `1,720` in this column means 1.72. Finding out reads every row, so it is done only when such a cell is
   * met.
   */
  hasDecimalComma?: () => boolean;
  /** For `neo4j-admin`: a label for the whole table. */
  readonly label?: string;
  /** The time zone and the coordinate system for values that name none of their own. */
  readonly zone?: string;
  readonly crs?: string;
}

/** The headers of this library's own columns in `neo4j-csv`. `:IGNORE` makes the importer skip them. */
export const CAPTION_COLUMN = "artefact caption:IGNORE";
const EXACT_COLUMN = /^artefact exact ((?:[\w.!~*'-]|%[\dA-F]{2})+) (\w+)( list)?:IGNORE$/;
const DELIMITER_COLUMN = /^artefact array delimiter U\+([\dA-F]{4}):/;

export function exactColumn(key: string, kind: string): string {
  const encoded = encodeURIComponent(key).replaceAll("(", "%28").replaceAll(")", "%29");
  return `artefact exact ${encoded} ${kind.replace("[]", " list")}:IGNORE`;
}

export function delimiterColumn(code: string): string {
  return `artefact array delimiter ${code}:IGNORE`;
}

/** The character between the items of a list: the one that a header names, or else a semicolon. */
export function arrayDelimiterOf(columns: readonly Column[]): string {
  const code = columns.map(({ title }) => DELIMITER_COLUMN.exec(title)?.[1]).find(Boolean);
  return code ? String.fromCharCode(Number.parseInt(code, 16)) : ";";
}

const ROLES = new Map<string, Role>(
  Object.entries({
    ":id": "id",
    ":label": "labels",
    ":start_id": "from",
    ":end_id": "to",
    ":type": "type",
    ":ignore": "ignored",
    ":caption": "caption",
    _id: "id",
    _labels: "labels",
    _start: "from",
    _end: "to",
    _type: "type",
    "~id": "id",
    "~label": "labels",
    "~from": "from",
    "~to": "to",
  } as const),
);
const KINDS = new Map<string, string>([
  ...["int", "integer", "long", "short", "byte"].map((name) => [name, "integer"] as const),
  ...["float", "double"].map((name) => [name, "float"] as const),
  ...["bool", "boolean"].map((name) => [name, "boolean"] as const),
  ...["string", "char"].map((name) => [name, "text"] as const),
  ...["date", "time", "localtime", "datetime", "localdatetime", "duration", "point"].map(
    (name) => [name, name] as const,
  ),
]);
/** The parts of `key:word(idSpace)[]{settings}`, where the word is a role or a type. */
const TYPED = /^(.*):(\w+)(?:\(([^()]*)\))?(\[\])?(?:\{([^{}]*)\})?$/s;

/** Reads one header cell by itself, in the spellings of `neo4j-admin`, APOC and Neptune. */
export function columnOf(cell: string, at: number, escapesFormulas: boolean): Column {
  const text = cell === QUOTED_EMPTY ? "" : cell;
  const written = escapesFormulas ? unescapeFormula(text) : text;
  const title = written.trim();
  const meaning = roleHeader(title) ?? ownHeader(title) ?? typedHeader(written.trimEnd()) ?? { key: title };
  return { at, title, ...meaning };
}

type Meaning = Omit<Column, "at" | "title">;

/** A header that is only a role, such as `:ID`, `_start` or `~label`. */
function roleHeader(title: string): Meaning | undefined {
  const role = ROLES.get(title.toLowerCase());
  return role && { key: title === "~id" ? "id" : undefined, role };
}

/** A header that this library adds to `neo4j-csv`. */
function ownHeader(title: string): Meaning | undefined {
  if (title === CAPTION_COLUMN) return { key: undefined, role: "caption" };
  const [, key, kind, list] = EXACT_COLUMN.exec(title) ?? [];
  if (key === undefined) return undefined;
  return { key: decoded(key), kind, isExact: true, isList: list !== undefined || kind === "bytes" };
}

/** A header with a role or a type after a colon, such as `code:ID(airports)` or `tags:string[]`. */
function typedHeader(written: string): Meaning | undefined {
  const [, key, word = "", idSpace, list, settings = ""] = TYPED.exec(written) ?? [];
  const setting = (name: string) =>
    new RegExp(`(?:^|,)\\s*${name}\\s*:\\s*['"]?([^,'"]+)`, "i").exec(settings)?.[1].trim();

  // "dc:type" and "db:id" are ordinary keys. Such a word is a role only in capitals, or with no key before it.
  const role = key === "" || word === word.toUpperCase() ? ROLES.get(`:${word.toLowerCase()}`) : undefined;
  if (role) {
    const kind = KINDS.get(setting("id-type")?.toLowerCase() ?? "string");
    return { key: (role === "id" && key.trim()) || undefined, role, idSpace, kind, label: setting("label") };
  }
  const kind = KINDS.get(word.toLowerCase());
  if (!kind || key === "") return undefined;
  if (/^byte$/i.test(word) && list) return { key, kind: "bytes", isList: true };
  return { key, kind, isList: list !== undefined, zone: setting("timezone"), crs: setting("crs") };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
