import { posix } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { roleOf } from "../../repository/projects/file-roles.ts";
import { FileTree } from "../../repository/projects/file-tree.ts";
import { readPackages } from "../../repository/projects/packages.ts";
import { readListedFile } from "../format/document.ts";

/** The part that a file can play in a tour. An aside is code beside the product, and noise is never a stop. */
export type Part = "source" | "test" | "aside" | "docs" | "other" | "noise";

const TOOLING =
  /^(?:(?!src\/)[^/]+\/)*(\.[^/]+|[\w-]+-bench(marks?)?|docs?|website|scripts|fuzz|ci|migrations)\/|\.(d\.ts|sql)$|(^|\/)(build\.rs|gulpfile\.js)$/;

export function partOf(path: string): Part {
  const role = roleOf(path);
  if (role === "generated" || role === "vendored" || path.endsWith(".tour")) return "noise";
  if (role === "example" || (role === "source" && TOOLING.test(path))) return "aside";
  if (role === "docs" && /\.\w+$/.test(path) && !/\.(mdx?|rst|adoc|txt)$/i.test(path)) return "aside";
  return role === "config" ? "other" : role;
}

export type ProjectFiles = Awaited<ReturnType<typeof readProjectFiles>>;

export async function readProjectFiles(context: Context) {
  const { workspace } = context;
  const files = await listFiles(context);
  const parts = new Map(files.map((path) => [path, partOf(path)]));
  const isToured = (folder: string): boolean => partOf(posix.join(folder, "index.js")) === "source";
  const tree = FileTree.fromList(context, files);
  const layout = await readPackages(tree, isToured);
  const readme = workspace.contains("README.md") ? workspace.relative(workspace.readPath("README.md")) : "";
  return {
    ...layout,
    tree,
    /** Sorted, and without what `.gitignore` names. */
    files,
    parts,
    sources: files.filter((path) => parts.get(path) === "source"),
    /** Undefined for a file that is binary or very large. */
    read: (path: string) => readListedFile(workspace, path),
    linkedReadme: layout.fileSet.has(readme) ? readme : undefined,
  };
}
