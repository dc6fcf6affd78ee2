import { posix } from "node:path";

const EXTENSIONS = [".ts", ".tsx", ".mts", ".js", ".jsx", ".mjs", ".cjs"];

/** The source file behind a path that may lack its extension, name a folder, or name what the build makes. */
export function resolveModule(files: ReadonlySet<string>, path: string): string | undefined {
  const stem = path.replace(/(\.d)?\.[cm]?[jt]sx?$|\/$/, "");
  if (stem !== path && files.has(path)) return path;
  for (const base of [stem, stem === "." ? "index" : `${stem}/index`])
    for (const extension of EXTENSIONS) if (files.has(base + extension)) return base + extension;
  return undefined;
}

export const resolvePython = (files: ReadonlySet<string>, folder: string, module: string): string | undefined =>
  [".py", "/__init__.py"]
    .map((ending) => posix.join(folder, module.replaceAll(".", "/")) + ending)
    .find((path) => files.has(path));
