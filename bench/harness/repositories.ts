import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";

/**
 * Writes the files of each `owner/name` at its commit to `target/name`, from clones in the folder that REPOS names.
 * False, with a hint, where that is not set.
 */
export function checkOutRepositories(commits: Record<string, string>, target: string): boolean {
  const folder = process.env.REPOS;
  if (!folder) {
    console.log(`Set REPOS to a folder with clones of these, to measure on them: ${Object.keys(commits).join(" ")}`);
    return false;
  }
  for (const [repository, commit] of Object.entries(commits)) {
    const [owner, name] = repository.split("/");
    const clone = [name, repository, `${owner}+${name}/repo`].map((path) => resolve(folder, path)).find(existsSync);
    if (!clone) throw new Error(`${folder} has no clone of ${repository}.`);
    mkdirSync(join(target, name), { recursive: true });
    // An index of its own leaves the clone as it is.
    const env = { ...process.env, GIT_INDEX_FILE: join(target, name, ".git-index"), GIT_WORK_TREE: join(target, name) };
    execFileSync("git", ["read-tree", "--reset", "-u", commit], { cwd: clone, env });
  }
  return true;
}
