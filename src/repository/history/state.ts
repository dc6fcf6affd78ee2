import { Failure } from "../../base/errors/failure.ts";
import { type GitContext, tryGit } from "../../base/git/run.ts";

export interface GitState {
  /** Absent before the first commit. */
  head?: string;
  branch?: string;
  shallow: boolean;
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
