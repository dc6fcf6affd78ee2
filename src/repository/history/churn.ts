import { countEach } from "../../base/data/groups.ts";
import { type GitContext, tryGit } from "../../base/git/run.ts";

const RECENT_COMMITS = 1000;
// A commit that touches more is a reformatting, a move or an import.
const LARGEST_COMMIT = 50;

/** For each file, how many recent commits changed it. Empty where there is no history. */
export async function readChurn(context: GitContext): Promise<Map<string, number>> {
  const options = ["--no-merges", "--no-renames", "--relative", "--name-only", "--format=%x00"];
  const { stdout } = await tryGit(context, ["log", `-${RECENT_COMMITS}`, ...options]);
  const commits = stdout
    .toString()
    .split("\0")
    .map((commit) => commit.split("\n").filter(Boolean));
  return countEach(commits.filter((paths) => paths.length <= LARGEST_COMMIT).flat());
}
