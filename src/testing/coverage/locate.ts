import { existsSync } from "node:fs";
import { posix, resolve } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { roleOf } from "../../repository/projects/file-roles.ts";
import { goModuleName } from "../../repository/projects/manifests.ts";
import type { SourceTree } from "../../repository/sources/source-tree.ts";

function sharedParts(a: readonly string[], b: readonly string[]): number {
  let count = 0;
  while (count < a.length && a[count] === b[count]) count++;
  return count;
}

const reversedParts = (path: string): string[] => path.split("/").reverse();

/** Finds the workspace's file for a path in a report, which may come from another machine or name a package. */
export class Locator {
  readonly #byName: Map<string, string[]>;
  /** Each Go module's path, with its folder. */
  readonly #modules: [string, string][] = [];

  constructor(readonly tree: SourceTree) {
    this.#byName = groupBy(tree.all, (path) => [posix.basename(path)]);
    for (const path of this.#byName.get("go.mod") ?? []) {
      const module = goModuleName(tree.read(path, false) ?? "");
      if (module) this.#modules.push([module, posix.dirname(path)]);
    }
    this.#modules.sort(([a], [b]) => b.length - a.length);
  }

  isListed(path: string): boolean {
    return this.#byName.get(posix.basename(path))?.includes(path) ?? false;
  }

  /** The path from the root, or undefined if no file fits or several fit equally. */
  locate(given: string, report: string, sourceRoots: readonly string[] = []): string | undefined {
    const { workspace } = this.tree.context;
    const path = posix.normalize(given.replace(/^file:\/\//, "").replaceAll("\\", "/"));
    const [module, moduleFolder = "."] = this.#modules.find(([name]) => path.startsWith(`${name}/`)) ?? [];
    const above = report.split("/").map((_, at, parts) => parts.slice(0, parts.length - 1 - at).join("/"));
    const places = module
      ? [posix.join(moduleFolder, path.slice(module.length))]
      : [...sourceRoots, ...above, ""].map((folder) => resolve(workspace.root, folder, path));
    const exact = places.find((place) => existsSync(resolve(workspace.root, place)) && workspace.contains(place));
    if (exact) return workspace.relative(workspace.readPath(exact));
    if (roleOf(path) === "vendored") return undefined;
    const full = sourceRoots.length === 1 ? posix.join((sourceRoots[0] ?? "").replaceAll("\\", "/"), path) : path;
    return this.#byEnding(path, full, report);
  }

  #byEnding(path: string, full: string, report: string): string | undefined {
    const ranked = (this.#byName.get(posix.basename(path)) ?? [])
      .map((file) => ({
        file,
        ending: sharedParts(reversedParts(full), reversedParts(file)),
        nearness: sharedParts(report.split("/"), file.split("/")),
      }))
      // One path must be the end of the other: a shared file name alone proves nothing.
      .filter(({ file, ending }) => ending >= Math.min(file.split("/").length, path.split("/").length))
      .sort((a, b) => b.ending - a.ending || b.nearness - a.nearness);
    const [best, second] = ranked;
    return second && second.ending === best?.ending && second.nearness === best.nearness ? undefined : best?.file;
  }
}
