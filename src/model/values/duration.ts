const WHOLE = String.raw`([+-]?\d{1,19})`;
const DECIMAL = String.raw`([+-]?\d{1,19}(?:[.,]\d{1,9})?)`;
/** A `T` with nothing after it is how the Neo4j driver writes whole days. */
const DURATION = new RegExp(
  `^([+-]?)P(?=.*\\d)(?:${WHOLE}Y)?(?:${WHOLE}M)?(?:${WHOLE}W)?(?:${WHOLE}D)?(?:T(?:${DECIMAL}H)?(?:${DECIMAL}M)?(?:${DECIMAL}S)?)?$`,
);
const BILLION = 1_000_000_000n;
const AVERAGE_MONTH = 2_629_746n;

/** The canonical spelling of an ISO 8601 duration, which Neo4j holds as months, days and nanoseconds. Undefined if invalid. */
export function durationMeaning(text: string): string | undefined {
  const match = DURATION.exec(text);
  if (!match) return undefined;
  const sign = match[1] === "-" ? -1n : 1n;
  const [years, ownMonths, weeks, ownDays] = match.slice(2, 6).map((part = "0") => sign * BigInt(part));
  const [hours, minutes, seconds] = match.slice(6).map((part = "0") => sign * billionths(part));
  const months = years * 12n + ownMonths;
  const days = weeks * 7n + ownDays;
  const nanoseconds = hours * 3600n + minutes * 60n + seconds;
  const spans = [months * AVERAGE_MONTH, days * 86_400n, nanoseconds / BILLION];
  const fitsNeo4j = [...spans, spans[0] + spans[1] + spans[2]].every(
    (span) => BigInt.asIntN(64, span) === span,
  );
  return fitsNeo4j ? spell(months, days, nanoseconds) : undefined;
}

function billionths(decimal: string): bigint {
  const [whole, fraction = ""] = decimal.split(/[.,]/);
  return BigInt(whole + fraction.padEnd(9, "0"));
}

function spell(months: bigint, days: bigint, nanoseconds: bigint): string {
  const part = (amount: bigint, unit: string) => (amount === 0n ? "" : amount + unit);
  const minutes = nanoseconds / (60n * BILLION);
  const seconds = part(nanoseconds % (60n * BILLION), "S").replace(/\d+/, (digits) => {
    const padded = digits.padStart(10, "0");
    return `${padded.slice(0, -9)}.${padded.slice(-9)}`.replace(/\.?0*$/, "");
  });
  const date = part(months / 12n, "Y") + part(months % 12n, "M") + part(days, "D");
  const time = part(minutes / 60n, "H") + part(minutes % 60n, "M") + seconds;
  return date + time === "" ? "PT0S" : `P${date}${time && `T${time}`}`;
}
