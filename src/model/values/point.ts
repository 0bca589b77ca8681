/** The driver adds `.0` to any whole number, even after an exponent. */
const NUMBER = String.raw`(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)(?:\.0)?`;
const POINT = new RegExp(
  String.raw`^Point\{srid=(\d{4})(?:\.0)?, ?x=${NUMBER}, ?y=${NUMBER}(?:, ?z=${NUMBER})?\}$`,
);
export const SYSTEMS: Readonly<Record<string, string>> = {
  7203: "cartesian",
  9157: "cartesian-3d",
  4326: "wgs-84",
  4979: "wgs-84-3d",
};

/** What Cypher's `point()` takes. */
export type Point = { readonly crs: string } & Readonly<Record<"x" | "y", number>> & { readonly z?: number };

/** The point in a text such as `Point{srid=7203, x=1.0, y=2.0}`, if Neo4j would hold it unchanged. */
export function pointOf(text: string): Point | undefined {
  const [, srid, ...written] = POINT.exec(text) ?? [];
  const crs = SYSTEMS[srid];
  const coordinates = written.flatMap((part) => (part === undefined ? [] : Number(part) + 0));
  if (!crs || coordinates.length !== (crs.endsWith("3d") ? 3 : 2)) return undefined;
  const [x, y, z] = coordinates;
  const isOffTheGlobe = crs.startsWith("wgs") && (Math.abs(x) > 180 || Math.abs(y) > 90);
  if (isOffTheGlobe || !coordinates.every(Number.isFinite)) return undefined;
  return z === undefined ? { crs, x, y } : { crs, x, y, z };
}
