import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// This module runs from src/ in tests and from a chunk in dist/ when built, so the depth varies.
function findPackageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

const packageRoot = findPackageRoot();

/** A file that ships with Plumbline, such as `packagePath("references", "personas.json")`. */
export const packagePath = (...parts: string[]): string => join(packageRoot, ...parts);

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
