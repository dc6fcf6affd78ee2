import picomatch from "picomatch";

/** The files under any of the scope's folders, files or globs. No scope is the whole project. */
export function inScope(files: readonly string[], scope: readonly string[] = ["."]): string[] {
  const entries = scope.map((entry) => entry.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "") || ".");
  if (entries.includes(".")) return [...files];
  const matches = picomatch(entries, { dot: true });
  return files.filter((path) => matches(path) || entries.some((entry) => `${path}/`.startsWith(`${entry}/`)));
}

/** The folders that hold the most of these files, with their counts. */
export function largestFolders(files: readonly string[], count: number): [folder: string, files: number][] {
  const counts = new Map<string, number>();
  for (const path of files) {
    const folder = path.split("/").slice(0, -1).slice(0, 2).join("/") || ".";
    counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, count);
}
