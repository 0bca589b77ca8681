import fc from "fast-check";
import { expect } from "vitest";

/** Values of every type, as `[value, what the server says it is]`, in more spellings than the server writes. */
export const SAMPLES = {
  float: ["FLOAT", 5, 0, -3, 2 ** 53 - 1],
  integer: [
    "INTEGER",
    "9007199254740992",
    "-9007199254740993",
    "9223372036854775807",
    "-9223372036854775808",
  ],
  date: ["DATE", "2024-02-29", "0000-01-01", "-0001-12-31", "+999999999-12-31"],
  time: ["ZONED TIME", "09:30Z", "23:59:59.999999999-00:30", "00:00:00.5+18:00", "10:00:00+0530"],
  localtime: ["LOCAL TIME", "09:30", "23:59:59.999999999", "00:00:00.000000001", "10:00:00,25"],
  datetime: [
    "ZONED DATETIME",
    "2024-03-01T09:30:00.000Z",
    "1969-12-31T23:59:59.999999999-09:30",
    "2024-03-01T09:30[Australia/Perth]",
    "2024-10-27T02:30:00+02:00[Europe/Paris]",
    "2024-10-27T02:30:00+01:00[Europe/Paris]",
    "2024-03-31T02:30[Europe/Paris]",
    "1800-01-01T00:00:00+00:09:21[Europe/Paris]",
    "2040-07-01T12:00:00.123456789[America/Port-au-Prince]",
    "2024-01-01T00:00Z[UTC]",
  ],
  localdatetime: ["LOCAL DATETIME", "2024-03-01T09:30", "-999999999-01-01T00:00:00.000000001"],
  duration: [
    "DURATION",
    "P1Y2M3DT4H5M6.000000007S",
    "-P1Y2M3W4DT5H6M7.5S",
    "P-1M2DT-0.000000001S",
    "PT0S",
    "P14M",
    "P2W",
    "PT1.5H",
    "PT9223372036854775807S",
  ],
  point: [
    "POINT",
    "Point{srid=7203, x=1.0, y=-2.5}",
    "Point{srid=7203, x=1e+21.0, y=1e-7}",
    "Point{srid=9157, x=1.0, y=2.0, z=3.0}",
    "Point{srid=4326, x=-180.0, y=90.0}",
    "Point{srid=4979, x=151.2093, y=-33.8688, z=58.0}",
  ],
};

/** Every sample alone and in a list, as `{ type, value, stored }`, where `stored` is the server's `valueType()`. */
export const TYPED = [
  ...Object.entries(SAMPLES).flatMap(([type, [kind, ...values]]) => [
    ...values.map((value) => ({ type, value, stored: `${kind} NOT NULL` })),
    ...(type === "point" ? values.map((value) => [value, value]) : [values]).map((value) => ({
      type,
      value,
      stored: `LIST<${kind} NOT NULL> NOT NULL`,
    })),
  ]),
  { type: "integer", value: ["1", "9007199254740993"], stored: "LIST<INTEGER NOT NULL> NOT NULL" },
  { type: "bytes", value: [-128, 0, 127], stored: "LIST<INTEGER NOT NULL> NOT NULL" },
  { type: "bytes", value: [], stored: expect.stringMatching(/^LIST</) },
];

/** `{ properties, types }` that hold all of them. */
export const ALL_TYPES = {
  properties: Object.fromEntries(TYPED.map(({ value }, i) => [`k${i}`, value])),
  types: Object.fromEntries(TYPED.map(({ type }, i) => [`k${i}`, type])),
};

const two = (most, least = 0) => fc.integer({ min: least, max: most }).map((n) => `${n}`.padStart(2, "0"));
const day = fc.tuple(two(9999, 1000), two(12, 1), two(28, 1)).map((parts) => parts.join("-"));
const clock = fc
  .tuple(two(23), two(59), two(59), fc.nat(999_999_999))
  .map(([h, m, s, fraction]) => `${h}:${m}:${s}.${fraction}`);
const offset = fc
  .tuple(fc.constantFrom("+", "-"), two(17), two(59))
  .map(([sign, h, m]) => `${sign}${h}:${m}`);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (part.map ? part : fc.constant(part)))).map((all) => all.join(""));
const coordinate = fc.double({ min: -90, max: 90, noNaN: true });
const RANDOM = {
  float: fc.integer(),
  integer: fc.bigInt(2n ** 53n, 2n ** 63n - 1n).map(String),
  date: day,
  time: joined(clock, offset),
  localtime: clock,
  datetime: joined(day, "T", clock, offset),
  localdatetime: joined(day, "T", clock),
  duration: joined("P", fc.integer(), "M", fc.integer(), "DT", fc.integer(), ".", fc.nat(999_999_999), "S"),
  point: joined("Point{srid=4979, x=", coordinate, ", y=", coordinate, ", z=", coordinate, "}"),
};

/** A value of any type, as `{ type, value }`. */
export const typedValue = fc.oneof(
  fc.constantFrom(...TYPED),
  fc.oneof(
    ...Object.entries(RANDOM).map(([type, one]) =>
      fc.oneof(one, fc.array(one, { minLength: 1, maxLength: 3 })).map((value) => ({ type, value })),
    ),
  ),
);
