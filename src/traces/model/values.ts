import { isObject, type JsonObject, stringifyJson, tryParseJson } from "../../base/data/json.ts";

/** Null, an empty cell and pandas' NaN all mean that there is no value. */
export const isPresent = (value: unknown): boolean =>
  value !== undefined && value !== null && value !== "" && !Number.isNaN(value);

export const objectsIn = (value: unknown): JsonObject[] => (Array.isArray(value) ? value.filter(isObject) : []);

export function numberOf(value: unknown): number | undefined {
  const number = typeof value === "number" || (typeof value === "string" && value.trim()) ? Number(value) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

export function firstOf(object: JsonObject, keys: readonly string[]): unknown {
  for (const key of keys) if (isPresent(object[key])) return object[key];
  return undefined;
}

/** Exporters put JSON inside strings, some of them twice. Other text stays as it is. */
export function unwrapJson(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{"]/.test(value)) return value;
  const inner = tryParseJson(value);
  return inner === undefined ? value : unwrapJson(inner);
}

export const withoutAbsent = (object: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => isPresent(value)));

/** A value as an error message quotes it. */
export const quoted = (value: unknown): string => (value === undefined ? "nothing" : stringifyJson(value).slice(0, 60));
