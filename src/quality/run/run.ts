import type { Context } from "../../base/call/context.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { FileTree } from "../../repository/projects/file-tree.ts";
import { CitableFiles } from "../citations/citable-files.ts";
import { Citations } from "../citations/citations.ts";
import { RunFolder } from "../documents/folder.ts";

/** A workspace's audit, as one call sees it. */
export interface Run {
  context: Context;
  folder: RunFolder;
  tree: CitableFiles;
  citations: Citations;
}

export async function openRun(context: Context): Promise<Run> {
  const folder = new RunFolder(context.workspace);
  const tree = new CitableFiles(FileTree.fromList(context, await listFiles(context)));
  return { context, folder, tree, citations: new Citations(tree, folder) };
}
