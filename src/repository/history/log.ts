import { type GitContext, git } from "../../base/git/run.ts";

/** One commit's change to one file. */
export interface Revision {
  commit: string;
  path: string;
  blob: string;
  /** What the file was in each parent that had it. */
  before: { path: string; blob: string }[];
}

export const RAW = ["--raw", "-z", "--no-abbrev", "-M", "--relative", "--no-ext-diff"];

/**
 * Reads `--raw -z` output, in which a commit's id stands before its changes. For a merge git
 * ignores `--relative`, so the workspace's `prefix` in the repository is taken off here.
 */
export function parseRaw(output: string, prefix = ""): Revision[] {
  const fields = output.split("\0").map((field) => field.replace(/^\n/, ""));
  const revisions: Revision[] = [];
  let commit = "";
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] as string;
    const parents = /^:*/.exec(field)?.[0].length ?? 0;
    if (parents === 0) {
      commit = field || commit;
      continue;
    }
    const words = field.split(" ");
    const blobs = words.slice(parents + 1, -1);
    const written = fields[++at] as string;
    const oldPath = parents > 1 && written.startsWith(prefix) ? written.slice(prefix.length) : written;
    const path = parents === 1 && words.at(-1)?.startsWith("R") ? (fields[++at] as string) : oldPath;
    const before = blobs.slice(0, -1).filter((blob) => /[^0]/.test(blob));
    revisions.push({
      commit,
      path,
      blob: blobs.at(-1) as string,
      before: before.map((blob) => ({ path: oldPath, blob })),
    });
  }
  return revisions;
}

/** Every change to the files at or under these paths, children before parents. Renames are not followed. */
export async function readLog(context: GitContext, paths: readonly string[]): Promise<Revision[]> {
  const options = ["--format=%H", "--topo-order", "--root", "-c", "--no-follow", "--no-show-signature", ...RAW];
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  const [output, prefix] = await Promise.all([
    git(context, ["log", ...options, "HEAD", "--", ...pathspecs]),
    git(context, ["rev-parse", "--show-prefix"]),
  ]);
  return parseRaw(output, prefix.replace(/\n$/, ""));
}
