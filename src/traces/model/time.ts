import { isObject } from "../../base/data/json.ts";
import { BadRecord } from "./span.ts";
import { isPresent, quoted } from "./values.ts";

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;
const DECIMAL = /^(\d+)(?:\.(\d*))?$/;
const LATEST_NS = 2n ** 63n - 1n;

const SECOND = 1_000_000_000n;
export const MILLISECOND = 1_000_000n;
/** The step between spans whose format gives only an order. Phoenix keeps nothing finer. */
export const MICROSECOND = 1000n;

const fractionNs = (digits = ""): bigint => BigInt(digits.slice(0, 9).padEnd(9, "0"));

/** Any date from 1974 on has a different number of digits in each unit. */
const unitOf = (count: bigint): bigint =>
  count < 10n ** 11n ? SECOND : count < 10n ** 14n ? MILLISECOND : count < 10n ** 17n ? MICROSECOND : 1n;

function fromText(text: string, unit?: bigint): bigint | undefined {
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const count = BigInt(decimal[1] as string);
    const scale = unit ?? unitOf(count);
    return decimal[2] ? count * scale + (fractionNs(decimal[2]) * scale) / SECOND : count * scale;
  }
  const [, date, time = "00:00", fraction, zone = "Z"] = ISO.exec(text) ?? [];
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  const milliseconds = Date.parse(`${date}T${time}${offset}`);
  return date && !Number.isNaN(milliseconds) ? BigInt(milliseconds) * MILLISECOND + fractionNs(fraction) : undefined;
}

function fromValue(value: unknown, unit?: bigint): bigint | undefined {
  if (typeof value !== "object") return fromText(String(value).trim(), unit);
  if (Array.isArray(value) && value.length === 2 && value.every(Number.isInteger))
    return BigInt(value[0]) * SECOND + BigInt(value[1]);
  // Some JavaScript exporters wrote a 64-bit integer as its two halves.
  if (isObject(value) && typeof value.low === "number" && typeof value.high === "number")
    return (BigInt(value.high >>> 0) << 32n) + BigInt(value.low >>> 0);
  return undefined;
}

/** Reads ISO 8601 (UTC if it has no zone), `[seconds, nanoseconds]`, or a count since 1970, in `unit` if known. */
export function toNanoseconds(value: unknown, unit?: bigint): bigint | undefined {
  if (!isPresent(value) || value === "NaT") return undefined;
  const time = fromValue(value, unit);
  if (time === undefined || time > LATEST_NS)
    throw new BadRecord(`expected a time in ISO 8601 or as a count since 1970, got ${quoted(value)}`);
  // Go writes the year 1 for a time that was never set.
  return time < 0n ? undefined : time;
}

export function toIso(time: bigint): string {
  const seconds = new Date(Number(time / SECOND) * 1000).toISOString().slice(0, -5);
  return `${seconds}.${String((time % SECOND) / MICROSECOND).padStart(6, "0")}Z`;
}
