const SHOWN = 5;
const QUOTED_LENGTH = 60;

/** Shows control characters as escapes, so that users' text cannot steer a terminal. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, unicodeEscape);
}

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

export function shorten(text: string, length: number): string {
  return text.length > length
    ? `${text
        .slice(0, length - 1)
        .toWellFormed()
        .replace(/\ufffd$/, "")}…`
    : text;
}

/** Users' text as it appears inside a message. */
export function quote(text: string): string {
  return visible(JSON.stringify(shorten(text, QUOTED_LENGTH)));
}

/** Any value as it appears inside a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint" || typeof value === "symbol" || typeof value === "function") {
    return `a ${typeof value}`;
  }
  if (value === undefined) return "nothing";
  if (value === null || typeof value !== "object") return String(value);
  if (Array.isArray(value)) return "a list";
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return kind === "Object" ? "an object" : `a ${kind}`;
}

export function firstFew(items: readonly string[], separator = ", ", total = items.length): string {
  const shown = items.slice(0, SHOWN).join(separator);
  return total > SHOWN ? `${shown}${separator}and ${total - SHOWN} more` : shown;
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ",")} ${amount === 1 ? noun : plural}`;
}

export function graphSize(nodes: number, relationships: number): string {
  return `${count(nodes, "node")} and ${count(relationships, "relationship")}`;
}

/** Extends a path by one key or index: `nodes[0]`, `properties.name`, `properties["first name"]`. */
export function pathTo(path: string, step: string | number): string {
  if (typeof step === "number") return `${path}[${step}]`;
  if (!/^[A-Za-z_]\w{0,59}$/.test(step)) return `${path}[${quote(step)}]`;
  return path === "" ? step : `${path}.${step}`;
}
