import { type GitContext, tryGit } from "../../base/git/run.ts";

export interface GitObject {
  id: string;
  type: string;
  bytes: Buffer;
}

/** Git's name for a path of the workspace, which may be a subfolder of the repository, as of a commit. */
export const objectName = (commit: string, path: string): string => `${commit}:./${path === "." ? "" : path}`;

/** Reads any number of objects with one process. Those that do not exist are left out. */
export async function readObjects(context: GitContext, wanted: Iterable<string>): Promise<Map<string, GitObject>> {
  const names = [...new Set(wanted)].filter((name) => !/[\r\n\0]/.test(name));
  const objects = new Map<string, GitObject>();
  if (names.length === 0) return objects;
  const { stdout } = await tryGit(context, ["cat-file", "--batch", "--buffer"], { input: `${names.join("\n")}\n` });
  let offset = 0;
  for (const name of names) {
    const end = stdout.indexOf("\n", offset);
    if (end < 0) break;
    const [, id, type, size] = /^([\da-f]{40,}) (\w+) (\d+)$/.exec(stdout.toString("utf8", offset, end)) ?? [];
    offset = end + 1;
    if (!id || !type) continue;
    objects.set(name, { id, type, bytes: stdout.subarray(offset, offset + Number(size)) });
    offset += Number(size) + 1;
  }
  return objects;
}
