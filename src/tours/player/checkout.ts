import type { Context } from "../../base/call/context.ts";
import { memoize } from "../../base/data/memoize.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { objectName, readObjects } from "../../repository/history/objects.ts";
import { type GitState, readGitState } from "../../repository/history/state.ts";
import { type EntryReader, entryOf, leavesWorkspace, readEntry, workspacePath } from "../format/document.ts";
import type { Tour } from "../format/tour.ts";

/** The files that one tour plays on. */
interface RefFiles {
  tree: EntryReader;
  /** The `ref`, when it holds the tour to something other than the current branch. Such a tour cannot drift. */
  pinnedTo?: string;
  problems: Problem[];
}

export interface Checkout {
  context: Context;
  repository?: GitState;
  /** The working tree. */
  tree: EntryReader;
  filesFor(tour: Tour): RefFiles;
}

const filesOf = ({ steps }: Tour): string[] =>
  steps.flatMap(({ file }) => (file ? [workspacePath(file)] : [])).filter((path) => !leavesWorkspace(path));

/** The names of a branch. A fresh clone, as in CI, has most only under the remote's. */
const asBranch = (ref: string): string[] => [`refs/heads/${ref}`, `refs/remotes/origin/${ref}`];

const spellingsOf = (ref: string): string[] => [`${ref}^{commit}`, ...asBranch(ref)];

function unknownRef(ref: string, { shallow }: GitState): Problem {
  return shallow
    ? warning("unknown_ref", `This shallow clone lacks the ref "${ref}", so the tour's files were not checked.`)
    : error("unknown_ref", `The ref "${ref}" is no branch, tag or commit here, so the player can open no file.`);
}

/** Settles, for all these tours at once, whether the player would show the working tree or the files of a `ref`. */
export async function openCheckout(context: Context, tours: readonly Tour[]): Promise<Checkout> {
  const repository = await readGitState(context);
  const tree: EntryReader = memoize((path) => readEntry(context.workspace, path));
  const pinOf = ({ ref }: Tour): string | undefined =>
    repository?.head && ref && ref !== "HEAD" && ref !== repository.branch ? ref : undefined;
  const commits = await readObjects(
    context,
    tours.map(pinOf).flatMap((ref) => (ref ? spellingsOf(ref) : [])),
  );
  const commitOf = (tour: Tour): string | undefined =>
    pinOf(tour) &&
    spellingsOf(tour.ref ?? "")
      .map((name) => commits.get(name)?.id)
      .find(Boolean);
  const objects = await readObjects(
    context,
    tours.flatMap((tour) => {
      const commit = commitOf(tour);
      return commit && commit !== repository?.head ? filesOf(tour).map((path) => objectName(commit, path)) : [];
    }),
  );

  function filesFor(tour: Tour): RefFiles {
    const [pinnedTo, commit] = [pinOf(tour), commitOf(tour)];
    if (!repository || !pinnedTo) return { tree, problems: [] };
    // A branch that stands at HEAD moves on with the code, while a tag or a commit stays behind.
    const isBranch = asBranch(pinnedTo).some((name) => commits.has(name));
    if (commit === repository.head) return { tree, pinnedTo: isBranch ? undefined : pinnedTo, problems: [] };
    // A ref holds only for files: the player shows folders in the working tree.
    const files = new Set(filesOf(tour));
    if (!commit) {
      const unavailable: EntryReader = (path) => (files.has(path) ? { kind: "unfetched" } : tree(path));
      return { tree: repository.shallow ? unavailable : tree, problems: [unknownRef(pinnedTo, repository)] };
    }
    const pinned: EntryReader = (path) =>
      files.has(path) ? entryOf(objects.get(objectName(commit, path)), path) : tree(path);
    return { tree: pinned, pinnedTo, problems: [] };
  }
  return { context, repository, tree, filesFor };
}
