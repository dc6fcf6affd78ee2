/** A function's arguments as data that the rules can walk: without cycles, and with the text of maps, URLs and bytes. */
export function plainData(value: unknown, ancestors = new Set<unknown>()): unknown {
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  if (value instanceof URL || value instanceof URLSearchParams || value instanceof String) return String(value);
  if (value instanceof Date) return value.toJSON();
  if (ancestors.has(value)) return "[circular]";
  ancestors.add(value);
  const entries = (): [unknown, unknown][] => (value instanceof Map ? [...value] : Object.entries(value));
  const data =
    Array.isArray(value) || value instanceof Set
      ? [...value].map((item) => plainData(item, ancestors))
      : Object.fromEntries(entries().map(([key, item]) => [String(key), plainData(item, ancestors)]));
  ancestors.delete(value);
  return data;
}
