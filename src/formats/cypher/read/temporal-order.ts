import { lazily } from "../../../model/collections.js";
import { temporalMeaning } from "../../../model/values/temporal.js";
import type { Typed } from "../../../model/values/typed.js";

const DAY = 86_400;

/** Below or above 0 as one temporal value is before or after another of its type; undefined if that cannot be told. */
export function compareTemporal(a: Typed, b: Typed): number | undefined {
  const [x, y] = [momentOf(a), momentOf(b)];
  if (!x || !y) return undefined;
  // Neo4j orders one instant in two zones by the zones.
  return x.seconds - y.seconds || x.nanoseconds - y.nanoseconds || (x.zone === y.zone ? 0 : undefined);
}

const momentOf = lazily(({ value, type }: Typed) => {
  if (
    type !== "date" &&
    type !== "time" &&
    type !== "localtime" &&
    type !== "datetime" &&
    type !== "localdatetime"
  )
    return undefined;
  const parts = (temporalMeaning(value as string, type) as string).split(",");
  if (String(value).endsWith("]"))
    return { seconds: Number(parts[0]), nanoseconds: Number(parts[1]), zone: parts[2] };
  const [year, month, day] = type.includes("date") ? parts.splice(0, 3).map(Number) : [1970, 1, 1];
  const [seconds = 0, nanoseconds = 0, offset = 0] = parts.slice(type.includes("date") ? 0 : 1).map(Number);
  const days = new Date(0).setUTCFullYear(year, month - 1, day) / 1000 / DAY;
  return Number.isNaN(days)
    ? undefined
    : { seconds: days * DAY + seconds - offset, nanoseconds, zone: String(offset) };
});
