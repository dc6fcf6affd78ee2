import { isObject } from "../../base/data/json.ts";

const LONGEST_TEXT = 400;
const MOST_MEMBERS = 12;
const HOW_TO_READ = "pass id to read all";

/** Keeps both ends, since a model's answer tends to come last. */
export function clipMiddle(text: string, length: number, advice = ""): string {
  const hidden = text.length - length;
  if (hidden < 60) return text;
  const head = text.slice(0, Math.ceil(length * 0.6)).replace(/[\uD800-\uDBFF]$/, "");
  const tail = text.slice(-Math.floor(length * 0.4)).replace(/^[\uDC00-\uDFFF]/, "");
  return `${head} … [${hidden} more characters${advice && `; ${advice}`}] … ${tail}`;
}

/** A value cut down for a page of many rows. */
export function preview(value: unknown, depth = 0): unknown {
  if (typeof value === "string") return clipMiddle(value, LONGEST_TEXT, HOW_TO_READ);
  if (Array.isArray(value)) {
    const more = value.length > MOST_MEMBERS ? [`… [${value.length - MOST_MEMBERS} more items; ${HOW_TO_READ}]`] : [];
    return [...value.slice(0, MOST_MEMBERS).map((item) => preview(item, depth + 1)), ...more];
  }
  if (!isObject(value)) return value;
  if (depth > 8) return `… [${HOW_TO_READ}]`;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, preview(item, depth + 1)]));
}
