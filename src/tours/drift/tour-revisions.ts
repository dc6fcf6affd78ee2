import type { GitContext } from "../../base/git/run.ts";
import { type Revision, readLog } from "../../repository/history/log.ts";
import { renamedPaths } from "../../repository/history/renames.ts";
import { MAIN_FILES, tourFolders } from "../format/discover.ts";

const RENAME_ROUNDS = 4;

/** Every change to these tours and their former selves, children before parents. */
export async function tourRevisions(context: GitContext, tours: readonly string[]): Promise<Revision[]> {
  const paths = [...MAIN_FILES, ...tourFolders(context.workspace)];
  const uncovered = (candidates: readonly string[]): string[] =>
    candidates.filter((path) => !paths.some((known) => path === known || path.startsWith(`${known}/`)));
  paths.push(...uncovered(tours));
  for (let round = 1; ; round++) {
    const revisions = await readLog(context, paths);
    // A log that is limited to some paths takes a tour that came from elsewhere for a new one.
    const additions = revisions.filter(({ before }) => before.length === 0).map(({ commit }) => commit);
    const more = round < RENAME_ROUNDS ? uncovered(await renamedPaths(context, additions, "*.tour")) : [];
    if (more.length === 0) return revisions;
    paths.push(...more);
  }
}
