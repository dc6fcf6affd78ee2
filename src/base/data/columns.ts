const simplify = (name: string): string =>
  name
    .normalize()
    .trim()
    .toLowerCase()
    .replace(/[\s_-]+/g, "_");

/** The column of exactly this name, else the only one that differs just in letter case or word separators. */
export function findColumn(name: string, columns: readonly string[]): string | undefined {
  if (columns.includes(name)) return name;
  const alike = columns.filter((column) => simplify(column) === simplify(name));
  return alike.length === 1 ? alike[0] : undefined;
}
