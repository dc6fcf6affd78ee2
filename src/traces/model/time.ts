import { isObject } from "../../base/data/json.ts";
import { fractionNs, LATEST_NS, MILLISECOND, parseIsoTime } from "../../base/time/iso.ts";
import { BadRecord } from "./span.ts";
import { isPresent, quoted } from "./values.ts";

const DECIMAL = /^(\d+)(?:\.(\d*))?$/;

const SECOND = 1_000_000_000n;
/** The step between spans whose format gives only an order. Phoenix keeps nothing finer. */
export const MICROSECOND = 1000n;

/** Any date from 1974 on has a different number of digits in each unit. */
const unitOf = (count: bigint): bigint =>
  count < 10n ** 11n ? SECOND : count < 10n ** 14n ? MILLISECOND : count < 10n ** 17n ? MICROSECOND : 1n;

function fromText(text: string, unit?: bigint): bigint | undefined {
  const [, whole, fraction] = DECIMAL.exec(text) ?? [];
  if (whole === undefined) return parseIsoTime(text);
  const count = BigInt(whole);
  const scale = unit ?? unitOf(count);
  return fraction ? count * scale + (fractionNs(fraction) * scale) / SECOND : count * scale;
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
