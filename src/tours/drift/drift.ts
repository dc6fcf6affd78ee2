import { Failure } from "../../base/errors/failure.ts";
import { objectName, readObjects } from "../../repository/history/objects.ts";
import { documentOf, entryOf } from "../format/document.ts";
import type { LoadedTour, Step } from "../format/tour.ts";
import type { Checkout } from "../player/checkout.ts";
import { followAnchor } from "./follow-anchor.ts";
import { keyOf } from "./lines.ts";
import { findOrigins, type Origin, type Verdict, WORKING_TREE } from "./origins.ts";
import { searchOtherFiles } from "./other-files.ts";

export interface Drift extends Verdict {
  /** The commit that set the anchor, and the line that the step was on then. */
  since: string;
  was?: string;
}

export interface DriftReport {
  /** Steps that are pinned, not committed or not in the workspace have no entry. */
  steps: Map<Step, Drift>;
  /** Why drift was not checked. */
  note?: string;
}

const unchecked = (reason: string): DriftReport => ({ steps: new Map(), note: `Drift was not checked: ${reason}` });

function inPlace(origin: Origin, { tree }: Checkout): Verdict {
  const { path, isDirectory } = origin;
  const entry = tree(path);
  if (entry.kind === "missing" || entry.kind === "outside" || (entry.kind === "directory") !== isDirectory)
    return { status: "gone" };
  return isDirectory ? { status: "ok", place: { directory: path } } : followAnchor(origin, path, documentOf(entry));
}

/** A line that was rewritten where it stood needs no new anchor. The author accepts it by updating the description. */
async function acceptRewrites({ context, tree }: Checkout, verdicts: Map<Origin, Verdict>): Promise<void> {
  const rewritten = [...verdicts].flatMap(([origin, { status, place }]) => {
    const { redescribed, path, text } = origin;
    const stayed = place?.file === path && place.line === text?.location.line && !text?.location.search;
    return status === "unsure" && redescribed && stayed ? [{ origin, place, name: objectName(redescribed, path) }] : [];
  });
  const objects = await readObjects(
    context,
    rewritten.map(({ name }) => name),
  );
  for (const { origin, place, name } of rewritten) {
    const [described, current] = [entryOf(objects.get(name), name), tree(origin.path)].map((entry) =>
      keyOf(documentOf(entry)?.lines[(place.line ?? 0) - 1] ?? ""),
    );
    if (origin.redescribed === WORKING_TREE || described === current) verdicts.set(origin, { status: "ok", place });
  }
}

async function followAll(checkout: Checkout, head: string, tours: readonly LoadedTour[]): Promise<Map<Step, Drift>> {
  const verdicts = new Map<Origin, Verdict>();
  const origins = await findOrigins(checkout, head, tours);
  for (const origin of origins) {
    checkout.context.progress(verdicts.size, origins.length, "Following steps");
    await checkout.context.yieldToEventLoop();
    verdicts.set(origin, inPlace(origin, checkout));
  }
  await acceptRewrites(checkout, verdicts);
  await searchOtherFiles(checkout, head, verdicts);
  return new Map(
    [...verdicts].map(([{ step, commit, text }, verdict]) => {
      const was = text?.location.by === "nothing" ? undefined : text?.document.lines[text.location.line - 1]?.trim();
      return [step, { ...verdict, since: commit, was }];
    }),
  );
}

/** Follows each step from the commit that last set its anchor to the working tree. */
export async function findDrift(checkout: Checkout, tours: readonly LoadedTour[]): Promise<DriftReport> {
  const { repository, context, filesFor } = checkout;
  const following = tours.filter(({ path, tour }) => !filesFor(tour).pinnedTo && context.workspace.contains(path));
  if (following.length === 0) return { steps: new Map() };
  if (!repository) return unchecked("this folder is not a git repository.");
  if (!repository.head) return unchecked("the repository has no commits.");
  if (repository.shallow)
    return unchecked(
      'this is a shallow clone. Run "git fetch --unshallow", or set fetch-depth: 0 in actions/checkout.',
    );
  try {
    return { steps: await followAll(checkout, repository.head, following) };
  } catch (thrown) {
    if (thrown instanceof Failure && thrown.code === "git_failed") return unchecked(thrown.message);
    throw thrown;
  }
}
