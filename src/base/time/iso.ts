const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;

export const MILLISECOND = 1_000_000n;
/** The last time that fits SQLite's integers, in the year 2262. */
export const LATEST_NS = 2n ** 63n - 1n;

/** The zone of a time of day that names none. */
export type DefaultZone = "utc" | "local";

export const fractionNs = (digits = ""): bigint => BigInt(digits.slice(0, 9).padEnd(9, "0"));

/** ISO 8601 as nanoseconds since 1970, or undefined. A date alone is midnight in UTC. */
export function parseIsoTime(text: string, defaultZone: DefaultZone = "utc"): bigint | undefined {
  const [, date, time, fraction, zone] = ISO.exec(text) ?? [];
  const isLocal = defaultZone === "local" && time && !zone;
  const offset = zone && /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  const milliseconds = Date.parse(`${date}T${time ?? "00:00"}${isLocal ? "" : offset}`);
  return date && !Number.isNaN(milliseconds) ? BigInt(milliseconds) * MILLISECOND + fractionNs(fraction) : undefined;
}
