import { type GitContext, tryGit } from "../../base/git/run.ts";
import { parseRaw, RAW } from "./log.ts";

const RENAMES_IN_COMMITS = ["diff-tree", "--stdin", "-r", "--diff-filter=R", ...RAW];

/** The earlier paths of the files that these commits renamed, among those that match a git pathspec. */
export async function renamedPaths(
  context: GitContext,
  commits: readonly string[],
  pathspec: string,
): Promise<string[]> {
  if (commits.length === 0) return [];
  const input = `${[...new Set(commits)].join("\n")}\n`;
  const { stdout } = await tryGit(context, [...RENAMES_IN_COMMITS, "--", pathspec], { input });
  return parseRaw(stdout.toString()).flatMap(({ before }) => before.map(({ path }) => path));
}

/** Old path to new. */
export type Renames = ReadonlyMap<string, string>;

function followedBy(first: Renames, then: Renames): Renames {
  const arrived = new Set(first.values());
  const later = [...then].filter(([from]) => !arrived.has(from));
  return new Map([...later, ...[...first].map(([from, to]) => [from, then.get(to) ?? to] as const)]);
}

/**
 * For each of these commits, oldest first, the files renamed since, also in the index. Each is compared with the
 * next and not with HEAD, so that the work grows with the changes and not with the number of commits asked about.
 */
export async function renamesSince(
  context: GitContext,
  head: string,
  oldestFirst: readonly string[],
): Promise<Map<string, Renames>> {
  const commits = [...new Set([...oldestFirst.filter((commit) => commit !== head), head])];
  const input = commits
    .slice(1)
    .map((commit, at) => `${commit} ${commits[at]}\n`)
    .join("");
  const outputs = await Promise.all([
    tryGit(context, RENAMES_IN_COMMITS, { input }),
    tryGit(context, ["diff-index", "--cached", "--diff-filter=R", ...RAW, head]),
  ]);
  // The index's renames come without a commit.
  const revisions = outputs.flatMap(({ stdout }) => parseRaw(stdout.toString()));
  const renames = new Map<string, Renames>();
  let [next, since]: [string, Renames] = ["", new Map()];
  for (const commit of commits.toReversed()) {
    const step = revisions.filter((revision) => revision.commit === next);
    since = followedBy(new Map(step.map(({ path, before }) => [before[0]?.path ?? path, path])), since);
    renames.set(commit, since);
    next = commit;
  }
  return renames;
}
