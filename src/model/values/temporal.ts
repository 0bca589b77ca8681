const DATE = /^(\d{4}|[+-]\d{4,9})-(\d\d)-(\d\d)$/;
const CLOCK =
  /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(Z|[+-]\d\d(?::?[0-5]\d(?::[0-5]\d)?)?)?(?:\[([\w/+-]{1,64})\])?$/;
const DAY = 86_400;
const WIDEST_OFFSET = 18 * 3600;
/** Outside these years, runtimes and servers disagree on zones' rules, so an offset is taken as written. */
const SETTLED_YEARS = [1970, 2024];

export type TemporalType = "date" | "time" | "localtime" | "datetime" | "localdatetime";

interface Clock {
  readonly seconds: number;
  readonly nanoseconds: number;
  readonly offset: number | undefined;
  readonly zone: string | undefined;
}

/** A text that all ISO 8601 spellings of one value share; undefined if the text is no value of the type. */
export function temporalMeaning(text: string, type: TemporalType): string | undefined {
  if (type === "date") return dateOf(text)?.join();
  const hasDate = type.endsWith("datetime");
  const date = hasDate ? dateOf(text.split("T", 1)[0]) : [];
  const clock = clockOf(hasDate ? text.slice(text.indexOf("T") + 1) : text);
  if (!date || !clock) return undefined;
  const { seconds, nanoseconds, offset, zone } = clock;
  if (zone !== undefined) return type === "datetime" ? zonedMeaning(date, clock, zone) : undefined;
  const fits = type.startsWith("local") ? offset === undefined : offset !== undefined && offset % 60 === 0;
  return fits ? [date, seconds, nanoseconds, offset].join() : undefined;
}

function dateOf(text: string): number[] | undefined {
  const [year, month, day] = DATE.exec(text)?.slice(1).map(Number) ?? [];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1];
  return day >= 1 && day <= days ? [year, month, day] : undefined;
}

function clockOf(text: string): Clock | undefined {
  const [, hour, minute, second = 0, fraction = "", written, zone] = CLOCK.exec(text) ?? [];
  const offset = written === undefined ? undefined : offsetOf(written);
  if (hour === undefined || Math.abs(offset ?? 0) > WIDEST_OFFSET) return undefined;
  const seconds = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
  return { seconds, nanoseconds: Number(fraction.padEnd(9, "0")), offset, zone };
}

function offsetOf(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.match(/\d\d/g)?.map(Number) ?? [];
  return (text.includes("-") ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

function zonedMeaning([year, month, day]: number[], clock: Clock, zone: string): string | undefined {
  const local = new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + clock.seconds;
  const offsetAt = Math.abs(year) < 200_000 ? rulesOf(zone) : undefined;
  if (!offsetAt) return undefined;
  const holds = (offset: number) => offsetAt(local - offset) === offset;
  let { offset } = clock;
  if (offset === undefined) {
    // As on the server, an hour that comes twice, or never, takes the offset from before the change.
    const [before, after] = [offsetAt(local - DAY), offsetAt(local + DAY)];
    offset = holds(before) || !holds(after) ? before : after;
  } else if (year >= SETTLED_YEARS[0] && year <= SETTLED_YEARS[1] && !holds(offset)) return undefined;
  return [local - offset, clock.nanoseconds, zone].join();
}

const zones = new Map<string, (instant: number) => number>();

/** A zone's offset at each instant, in seconds. Intl also takes abbreviations and any case, which Neo4j does not. */
function rulesOf(timeZone: string): ((instant: number) => number) | undefined {
  if (zones.has(timeZone)) return zones.get(timeZone);
  if (!/^[A-Z]/.test(timeZone) || /^(?!UTC|UCT|GMT|[CEMW]ET|PRC|ROK)[A-Z]{3}$/.test(timeZone))
    return undefined;
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    const known = format.resolvedOptions().timeZone;
    if (known !== timeZone && known.toLowerCase() === timeZone.toLowerCase()) return undefined;
    zones.set(timeZone, (instant) => offsetOf(format.format(instant * 1000).split("GMT")[1]));
  } catch {}
  return zones.get(timeZone);
}

/** Neo4j reads no offset with seconds, which the zone beside it implies. */
export function withoutImpliedOffset(text: string): string {
  return text.replace(/[+-]\d\d:?\d\d:\d\d(?=\[)/, "");
}
