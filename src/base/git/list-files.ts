import { lstatSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { type IgnoreFile, isIgnored, withIgnoreFile } from "./ignore-rules.ts";
import { type GitContext, git, isRepository } from "./run.ts";

const NEVER_LISTED = new Set([".git", ".plumbline", "node_modules"]);

async function* walk(root: string, folder: string, inherited: readonly IgnoreFile[]): AsyncGenerator<string> {
  const text = await readFile(join(root, folder, ".gitignore"), "utf8").catch(() => "");
  const ignoreFiles = withIgnoreFile(inherited, folder, text);
  for (const entry of await readdir(join(root, folder), { withFileTypes: true }).catch(() => [])) {
    const path = folder + entry.name + (entry.isDirectory() ? "/" : "");
    if (NEVER_LISTED.has(entry.name) || isIgnored(path, ignoreFiles)) continue;
    if (entry.isDirectory()) yield* walk(root, path, ignoreFiles);
    else if (entry.isFile()) yield path;
  }
}

async function filesKnownToGit(context: GitContext): Promise<string[]> {
  if (!(await isRepository(context))) return [];
  const listed = await git(context, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  const isRegularFile = (path: string): boolean => {
    try {
      return lstatSync(join(context.workspace.root, path)).isFile();
    } catch {
      return false;
    }
  };
  return [...new Set(listed.split("\0"))].filter(
    (path) => !path.split("/").some((part) => NEVER_LISTED.has(part)) && isRegularFile(path),
  );
}

/** The workspace's regular files, sorted and relative to the root, without links or what `.gitignore` names. */
export async function listFiles(context: GitContext): Promise<string[]> {
  const files = await filesKnownToGit(context);
  // Also empty when the root is an ignored folder of some outer repository.
  if (files.length === 0) for await (const path of walk(context.workspace.root, "", [])) files.push(path);
  return files.sort();
}
