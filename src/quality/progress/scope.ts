import picomatch from "picomatch";
import { countEach } from "../../base/data/groups.ts";

/** The files under any of the scope's folders, files or globs. No scope is the whole project. */
export function inScope(files: readonly string[], scope: readonly string[] = ["."]): string[] {
  const entries = scope.map((entry) => entry.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "") || ".");
  if (entries.includes(".")) return [...files];
  const matches = picomatch(entries, { dot: true });
  return files.filter((path) => matches(path) || entries.some((entry) => `${path}/`.startsWith(`${entry}/`)));
}

/** The folders that hold the most of these files, with their counts. */
export function largestFolders(files: readonly string[], count: number): [folder: string, files: number][] {
  const counts = countEach(files.map((path) => path.split("/").slice(0, -1).slice(0, 2).join("/") || "."));
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, count);
}
