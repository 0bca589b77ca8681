import { Typed } from "../../model/values/typed.js";

const DAY = 86_400_000;
/** The day that a workbook counts from, in each of its two systems. */
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 31), 1904: Date.UTC(1904, 0, 1) };
const MARCH_1900 = Date.UTC(1900, 2, 1);

export type DateSystem = "1900" | "1904";

/** Whether a cell's format shows a time of day or a length of time, and no day. */
export function isClockFormat(format: string | undefined): boolean {
  const codes = format?.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, "") ?? "";
  return /[hs]|\[m/i.test(codes) && !/[dy]/i.test(codes);
}

/** A cell with such a format: a time of day, or a duration where it counts hours past one day. */
export function clockValue(date: Date, format: string, system: DateSystem): Typed {
  // Excel counts a 29 February 1900, which no Date has.
  const leapDay = system === "1900" && date.getTime() >= MARCH_1900 ? DAY : 0;
  const time = date.getTime() - DAY_ZERO[system] + leapDay;
  if (time >= 0 && time < DAY && !/\[[hms]+\]/i.test(format))
    return new Typed(isoText(new Date(time)).slice(11), "localtime");
  const [sign, length] = [time < 0 ? "-" : "", Math.abs(time)];
  const [hours, minutes, seconds] = [
    Math.floor(length / 3_600_000),
    Math.floor(length / 60_000) % 60,
    (length % 60_000) / 1000,
  ];
  return new Typed(`PT${sign}${hours}H${sign}${minutes}M${sign}${seconds}S`, "duration");
}

/** A date, or a date and time in a column that has times. */
export function dateValue(date: Date, hasTimes: boolean, system: DateSystem): Typed {
  // Only LibreOffice writes days before 1900, and it counts from a day earlier.
  const isBefore1900 = system === "1900" && date.getTime() < DAY_ZERO[1900] + DAY;
  const text = isoText(isBefore1900 ? new Date(date.getTime() - DAY) : date);
  return hasTimes ? new Typed(text, "localdatetime") : new Typed(text.replace(/T.*/, ""), "date");
}

export function hasTime(date: Date): boolean {
  return date.getTime() % DAY !== 0;
}

/** Whether a date is in the two months for which Excel and LibreOffice store different numbers. */
export function isAmbiguous1900Date(date: Date, system: DateSystem): boolean {
  return system === "1900" && date.getTime() > DAY_ZERO[1900] && date.getTime() < MARCH_1900;
}

function isoText(date: Date): string {
  return date.toISOString().replace(/(?:\.000)?Z$/, "");
}
