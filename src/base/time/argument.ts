import { invalidArgument } from "../errors/failure.ts";
import { type DefaultZone, LATEST_NS, MILLISECOND, parseIsoTime } from "./iso.ts";

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const NAMES_A_ZONE = /Z|UT|GMT|[ECMP][SD]T|:.*[+-]\d/i;

/** An age, Unix seconds, or a date looser than ISO 8601, such as `2026-05` or `2026-05-01 9:00`. Else NaN. */
function millisecondsOf(text: string, defaultZone: DefaultZone): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([smhdw])?$/.exec(text) ?? [];
  if (unit) return Date.now() - Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS];
  if (amount) return Number(amount) * 1000;
  if (!/^\d{4}-\d\d/.test(text)) return Number.NaN;
  return Date.parse(defaultZone === "local" || NAMES_A_ZONE.test(text) ? text : `${text} UTC`);
}

/** An argument such as `since` in nanoseconds, kept between 1970 and the last time that can be stored. */
export function parseTimeArgument(text: string, argument: string, defaultZone: DefaultZone = "utc"): bigint {
  let time = parseIsoTime(text.trim(), defaultZone);
  if (time === undefined) {
    const milliseconds = Math.round(millisecondsOf(text.trim(), defaultZone));
    if (!Number.isFinite(milliseconds))
      throw invalidArgument(
        `Expected ${argument} as 2026-05-01, 2026-05-01T14:00Z, Unix seconds, or an age such as 30m, 24h or 7d, got "${text}".`,
      );
    time = BigInt(milliseconds) * MILLISECOND;
  }
  if (time < 0n) return 0n;
  if (time > LATEST_NS) return LATEST_NS;
  return time;
}
