import { Failure } from "../../base/errors/failure.ts";
import { type GitContext, tryGit } from "../../base/git/run.ts";
import { type Entry, entryFromBytes } from "../../tours/format/document.ts";

export interface GitState {
  /** Absent before the first commit. */
  head?: string;
  branch?: string;
  shallow: boolean;
}

export interface GitObject {
  id: string;
  type: string;
  bytes: Buffer;
}

/** Undefined outside a repository, and where git is not installed. */
export async function readGitState(context: GitContext): Promise<GitState | undefined> {
  const questions = ["--is-inside-work-tree", "--is-shallow-repository", "HEAD", "--abbrev-ref", "HEAD"];
  try {
    const { exitCode, stdout } = await tryGit(context, ["rev-parse", ...questions]);
    const [inside, shallow, head, branch] = stdout.toString().split("\n");
    return inside === "true" ? { shallow: shallow === "true", ...(exitCode === 0 && { head, branch }) } : undefined;
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  }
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

export function entryOf(object: GitObject | undefined, path: string): Entry {
  if (!object) return { kind: "missing" };
  return object.type === "blob" ? entryFromBytes(object.bytes, path) : { kind: "directory" };
}
