import { Failure } from "../../base/errors/failure.ts";
import { type GitContext, git, tryGit } from "../../base/git/run.ts";

export interface Change {
  path: string;
  kind: "added" | "changed" | "renamed" | "deleted";
  from?: string;
  /** In today's file. A removal has no lines, and stands at the line above it. */
  hunks: { line: number; added: number; removed: number }[];
}

async function forkPoint(context: GitContext, base: string): Promise<string> {
  for (const ref of [base, `origin/${base}`]) {
    const { exitCode, stdout } = await tryGit(context, ["merge-base", "--end-of-options", ref, "HEAD"]);
    if (exitCode === 0) return stdout.toString().trim();
  }
  const hint = "Name a branch, tag or commit of this repository. A shallow clone needs git fetch --unshallow first.";
  throw new Failure("unknown_ref", `"${base}" is not a git ref that shares history with HEAD.`, hint);
}

/** What this branch has changed since it left `base`, with what is not committed yet. */
export async function readChanges(context: GitContext, base: string): Promise<Change[]> {
  const diff = [
    "diff",
    "-M",
    "--relative",
    "--no-color",
    "--no-ext-diff",
    "--no-textconv",
    "--ignore-submodules",
    await forkPoint(context, base),
  ];
  const [names, patch, untracked] = await Promise.all([
    git(context, [...diff, "--name-status", "-z", "--"]),
    git(context, [...diff, "--unified=0", "--inter-hunk-context=0", "--src-prefix=a/", "--dst-prefix=b/", "--"]),
    git(context, ["ls-files", "-z", "--others", "--exclude-standard"]),
  ]);
  const hunks = new Map(
    patch.split(/^diff --git /m).map((section) => [
      /^\+\+\+ b\/(.*?)\t?$/m.exec(section)?.[1],
      Array.from(
        section.matchAll(/^@@ -\d+(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm),
        ([, removed = "1", line, added = "1"]) => ({
          line: Math.max(Number(line), 1),
          added: Number(added),
          removed: Number(removed),
        }),
      ),
    ]),
  );
  const KINDS: Record<string, Change["kind"]> = { A: "added", D: "deleted", R: "renamed" };
  const tracked = Array.from(
    names.matchAll(/(?:(R)\d*\0([^\0]+)|([A-Z]))\0([^\0]+)\0/g),
    ([, renamed, from, letter, path = ""]) => ({
      path,
      kind: KINDS[renamed ?? letter ?? ""] ?? "changed",
      from,
      hunks: hunks.get(path) ?? [],
    }),
  );
  return [
    ...tracked,
    ...untracked
      .split("\0")
      .filter(Boolean)
      .map((path) => ({ path, kind: "added" as const, hunks: [] })),
  ];
}

/** The tracked files that differ from HEAD, apart from those at or under `except`. Undefined where there is no HEAD. */
export async function uncommittedFiles(context: GitContext, except: readonly string[]): Promise<string[] | undefined> {
  const paths = [".", ...except.map((path) => `:!${path}`)];
  const { exitCode, stdout } = await tryGit(context, [
    "diff",
    "--name-only",
    "--relative",
    "-z",
    "HEAD",
    "--",
    ...paths,
  ]);
  return exitCode === 0 ? stdout.toString().split("\0").filter(Boolean) : undefined;
}
