import { unescapeFormula } from "./formula-escape.js";
import { QUOTED_EMPTY } from "./table.js";

/** A column with the role `matrix` stands for the node in its header. */
export type Role =
  "id" | "name" | "labels" | "from" | "to" | "type" | "caption" | "direction" | "matrix" | "ignored";

export interface Column {
  readonly at: number;
  /** As it was written. */
  readonly title: string;
  /** The key of its property. A column that only has a role has none. */
  key: string | undefined;
  role?: Role;
  /** The kind of its values, where the header declares one. */
  readonly kind?: string;
  readonly isList?: boolean;
  /** It holds the true value of what the column before it had to change for `neo4j-admin`. */
  readonly isExact?: boolean;
  /** The group that its ids belong to, where two tables use the same ids for different nodes. */
  idSpace?: string;
  /** Whether it holds dates, although its header is a word for an end. */
  holdsDates?: boolean;
  /** Whether its id `1.0` is the `1` of other columns. */
  hasFloatIds?: boolean;
  /** Whether its `1,720` is less than two. That takes a reading of every row, so it is asked only of such a cell. */
  hasDecimalComma?: () => boolean;
  /** For `neo4j-admin`: a label for the whole table. */
  readonly label?: string;
  /** The zone or system of values that name none. */
  readonly zone?: string;
  readonly crs?: string;
}

/** This library's own columns in `neo4j-csv`, which the importer passes over. */
export const CAPTION_COLUMN = "artefact caption:IGNORE";
export const exactColumn = (key: string, kind: string) =>
  `artefact exact ${encodeURIComponent(key).replace(/[()]/g, (mark) => (mark === "(" ? "%28" : "%29"))} ${kind.replace("[]", " list")}:IGNORE`;
export const delimiterColumn = (code: string) => `artefact array delimiter ${code}:IGNORE`;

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
const TYPED = /^(.*):(\w+)(?:\(([^()]*)\))?(\[\])?(?:\{([^{}]*)\})?$/s;

/** What one header cell says by itself, in the spellings of `neo4j-admin`, APOC and Neptune. */
export function columnOf(cell: string, at: number, escapesFormulas: boolean): Column {
  const written = cell === QUOTED_EMPTY ? "" : escapesFormulas ? unescapeFormula(cell) : cell;
  const title = written.trim();
  const bare = ROLES.get(title.toLowerCase());
  if (bare) return { at, title, key: title === "~id" ? "id" : undefined, role: bare };
  const [, key, word = "", idSpace, list, settings = ""] = TYPED.exec(written.trimEnd()) ?? [];
  const setting = (name: string) =>
    new RegExp(`(?:^|,)\\s*${name}\\s*:\\s*['"]?([^,'"]+)`, "i").exec(settings)?.[1].trim();
  const exact = /^artefact exact ((?:[\w.!~*'-]|%[\dA-F]{2})+) (\w+)( list)?:IGNORE$/.exec(title);
  if (exact)
    return {
      at,
      title,
      key: decoded(exact[1]),
      kind: exact[2],
      isExact: true,
      isList: exact[3] !== undefined || exact[2] === "bytes",
    };
  if (title === CAPTION_COLUMN) return { at, title, key: undefined, role: "caption" };

  // "dc:type" and "db:id" are names: only capitals, or no name at all, make a role of those words.
  const role = key === "" || word === word.toUpperCase() ? ROLES.get(`:${word.toLowerCase()}`) : undefined;
  if (role) {
    const kind = KINDS.get(setting("id-type")?.toLowerCase() ?? "string");
    return {
      at,
      title,
      key: (role === "id" && key.trim()) || undefined,
      role,
      idSpace,
      kind,
      label: setting("label"),
    };
  }
  const kind = KINDS.get(word.toLowerCase());
  if (!kind || key === "") return { at, title, key: title };
  return /^byte$/i.test(word) && list
    ? { at, title, key, kind: "bytes", isList: true }
    : { at, title, key, kind, isList: list !== undefined, zone: setting("timezone"), crs: setting("crs") };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
