import { isObject, type JsonObject, stringifyJson } from "./json.ts";

/** Keys into parsed data, for which any shape may come. */
export const valueAt = (value: unknown, ...keys: string[]): unknown =>
  keys.reduce((inner, key) => (isObject(inner) ? inner[key] : undefined), value);

export const textsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : typeof value === "object" && value ? Object.values(value).flatMap(textsIn) : [];

export const entriesOf = (value: unknown): [string, unknown][] => (isObject(value) ? Object.entries(value) : []);

export const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** A missing value is empty, and a list or an object is its JSON. */
export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  return typeof value === "object" ? stringifyJson(value) : String(value);
}
