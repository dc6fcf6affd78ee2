import { objectName, readObjects } from "../../repository/history/objects.ts";
import { type Document, documentOf, type Entry, entryOf, leavesWorkspace, workspacePath } from "../format/document.ts";
import { type Anchor, anchorKey, type LoadedTour, type Place, type Step, type Tour } from "../format/tour.ts";
import type { Checkout } from "../player/checkout.ts";
import { locateStep, opensFile, type StepLocation } from "../player/locate-step.ts";
import { findBaselines } from "./baseline.ts";
import { readSnapshots } from "./snapshots.ts";

/** Stands for a commit where a change has none yet. */
export const WORKING_TREE = "working tree";

/** What a step pointed at when its anchor was set. */
export interface Origin {
  tour: Tour;
  number: number;
  step: Step;
  path: string;
  commit: string;
  /** A later commit that changed only the step's description. */
  redescribed?: string;
  isDirectory: boolean;
  /** Absent for a folder and for a file that is not text. */
  text?: { document: Document; location: StepLocation };
}

export type Status = "ok" | "moved" | "gone" | "unsure";

export interface Verdict {
  status: Status;
  /** Where the code is now or, when unsure, where it may be. */
  place?: Place;
  /** For a step that moved. */
  repair?: Anchor;
}

function pathOf(step: Step): string | undefined {
  const written = opensFile(step) ? step.file : step.contents || step.uri ? undefined : step.directory;
  const path = written && workspacePath(written);
  return path && !leavesWorkspace(path) ? path : undefined;
}

/** The origin of every step that history can tell, oldest first. Git runs a fixed number of times, however many steps there are. */
export async function findOrigins(
  { context }: Checkout,
  head: string,
  tours: readonly LoadedTour[],
): Promise<Origin[]> {
  const baselines = await findBaselines(context, tours);
  const origins: Origin[] = [];
  const add = (start: Omit<Origin, "isDirectory" | "text">, entry: Entry): void => {
    const document = documentOf(entry);
    const text = document && { document, location: locateStep(start.tour, start.number, start.step, document) };
    // An anchor that was wrong from the start has nothing to follow.
    if (text?.location.found !== false && (entry.kind === "directory") !== opensFile(start.step))
      origins.push({ ...start, isDirectory: entry.kind === "directory", text });
  };

  const committed = [];
  for (const { path: tourPath, tour } of tours) {
    const baseline = baselines.tours.get(tourPath);
    const snapshots = await readSnapshots(context.workspace, tourPath, baseline?.committedBlob);
    for (const [at, step] of tour.steps.entries()) {
      const [path, { commits = [], described } = {}] = [pathOf(step), baseline?.steps[at]];
      if (!path) continue;
      const start = { tour, number: at + 1, step, path };
      const document = snapshots.get(anchorKey(step));
      if (commits.length > 0) committed.push({ start, commits, described });
      else if (document) add({ ...start, commit: head }, { kind: "text", document });
    }
  }

  const first = await readObjects(
    context,
    committed.map(({ start, commits }) => objectName(commits[0] as string, start.path)),
  );
  // A tour can be committed before its files are.
  const later = await readObjects(
    context,
    committed.flatMap(({ start: { path }, commits }) =>
      first.has(objectName(commits[0] as string, path))
        ? []
        : [...commits, head].map((commit) => objectName(commit, path)),
    ),
  );
  for (const { start, commits, described } of committed) {
    const objectAt = (commit: string) =>
      first.get(objectName(commit, start.path)) ?? later.get(objectName(commit, start.path));
    const commit = [...commits, head].find(objectAt);
    if (!commit) continue;
    const redescribed = described === commits[0] ? undefined : (described ?? WORKING_TREE);
    add({ ...start, commit, redescribed }, entryOf(objectAt(commit), start.path));
  }
  const order = new Map([...baselines.commits, head].map((commit, at) => [commit, at]));
  return origins.sort((a, b) => (order.get(a.commit) ?? 0) - (order.get(b.commit) ?? 0));
}
