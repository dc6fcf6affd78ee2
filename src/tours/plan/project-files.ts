import { posix } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { FileTree } from "../../repository/projects/file-tree.ts";
import { type PackageLayout, readPackages } from "../../repository/projects/packages.ts";
import { readListedFile } from "../format/document.ts";
import { type Part, partOf } from "./parts.ts";

export interface ProjectFiles extends PackageLayout {
  tree: FileTree;
  /** Sorted, and without what `.gitignore` names. */
  files: readonly string[];
  parts: ReadonlyMap<string, Part>;
  sources: readonly string[];
  /** Undefined for a file that is binary or very large. */
  read(path: string): string | undefined;
  linkedReadme?: string;
}

export async function readProjectFiles(context: Context): Promise<ProjectFiles> {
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
    files,
    parts,
    sources: files.filter((path) => parts.get(path) === "source"),
    read: (path) => readListedFile(workspace, path)?.text,
    linkedReadme: layout.fileSet.has(readme) ? readme : undefined,
  };
}
