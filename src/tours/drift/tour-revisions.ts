import { type GitContext, git, tryGit } from "../../base/git/run.ts";
import { MAIN_FILES, tourFolders } from "../format/discover.ts";

/** One commit's change to one tour file. */
export interface Revision {
  commit: string;
  path: string;
  blob: string;
  /** What the file was in each parent that had it. */
  before: { path: string; blob: string }[];
}

const RAW = ["--raw", "-z", "--no-abbrev", "-M", "--relative", "--no-ext-diff"];
const RENAME_ROUNDS = 4;

/**
 * Reads `--raw -z` output, in which a commit's id stands before its changes. For a merge git
 * ignores `--relative`, so the workspace's `prefix` in the repository is taken off here.
 */
function parseRaw(output: string, prefix = ""): Revision[] {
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

async function log(context: GitContext, paths: readonly string[]): Promise<Revision[]> {
  const options = ["--format=%H", "--topo-order", "--root", "-c", "--no-follow", "--no-show-signature", ...RAW];
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  const [output, prefix] = await Promise.all([
    git(context, ["log", ...options, "HEAD", "--", ...pathspecs]),
    git(context, ["rev-parse", "--show-prefix"]),
  ]);
  return parseRaw(output, prefix.replace(/\n$/, ""));
}

/** A log that is limited to some paths takes a tour that came from elsewhere for a new one. */
async function formerPaths(context: GitContext, revisions: readonly Revision[]): Promise<string[]> {
  const commits = new Set(revisions.filter(({ before }) => before.length === 0).map(({ commit }) => commit));
  if (commits.size === 0) return [];
  const command = ["diff-tree", "--stdin", "-r", "--diff-filter=R", ...RAW, "--", "*.tour"];
  const { stdout } = await tryGit(context, command, { input: `${[...commits].join("\n")}\n` });
  return parseRaw(stdout.toString()).flatMap(({ before }) => before.map(({ path }) => path));
}

/** Every change to these tours and their former selves, children before parents. */
export async function tourRevisions(context: GitContext, tours: readonly string[]): Promise<Revision[]> {
  const paths = [...MAIN_FILES, ...tourFolders(context.workspace)];
  const uncovered = (candidates: readonly string[]): string[] =>
    candidates.filter((path) => !paths.some((known) => path === known || path.startsWith(`${known}/`)));
  paths.push(...uncovered(tours));
  for (let round = 1; ; round++) {
    const revisions = await log(context, paths);
    const more = round < RENAME_ROUNDS ? uncovered(await formerPaths(context, revisions)) : [];
    if (more.length === 0) return revisions;
    paths.push(...more);
  }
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
    tryGit(context, ["diff-tree", "--stdin", "-r", "--diff-filter=R", ...RAW], { input }),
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
