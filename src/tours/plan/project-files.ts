import { posix } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { FileTree } from "../../repository/projects/file-tree.ts";
import { readPackages } from "../../repository/projects/packages.ts";
import { readListedFile } from "../format/document.ts";
import { partOf } from "./parts.ts";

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
    read: (path: string) => readListedFile(workspace, path)?.text,
    linkedReadme: layout.fileSet.has(readme) ? readme : undefined,
  };
}
