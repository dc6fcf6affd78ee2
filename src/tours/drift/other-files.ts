import { posix } from "node:path";
import { countEach } from "../../base/data/groups.ts";
import { objectName, readObjects } from "../../repository/history/objects.ts";
import { type Renames, renamesSince } from "../../repository/history/renames.ts";
import { type Document, documentOf, entryOf } from "../format/document.ts";
import type { Checkout } from "../player/checkout.ts";
import { findCandidates } from "./candidates.ts";
import { followAnchor } from "./follow-anchor.ts";
import { LineFollower } from "./follow-line.ts";
import { Lines, range, resemblance } from "./lines.ts";
import type { Origin, Verdict } from "./origins.ts";

/** A file that may have received a step's code. */
interface Candidate {
  file: string;
  now: Lines;
  /** The same file when the step was anchored, if it existed. */
  earlier?: Document;
}

const RENAMED_RESEMBLANCE = 0.5;
const CLEAR_LEAD = 0.1;

function followDirectory({ path }: Origin, renames: Renames, { tree }: Checkout): Verdict {
  const moves = [...renames].filter(([from]) => from.startsWith(`${path}/`));
  const targets = moves.flatMap(([from, to]) =>
    to.endsWith(from.slice(path.length)) ? [to.slice(0, path.length - from.length)] : [],
  );
  const [directory, votes = 0] = [...countEach(targets)].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (!directory || tree(directory).kind !== "directory") return { status: "gone" };
  const sure =
    votes >= 0.75 * moves.length &&
    (moves.length > 1 ||
      posix.basename(directory) === posix.basename(path) ||
      posix.dirname(directory) === posix.dirname(path));
  return sure
    ? { status: "moved", place: { directory }, repair: { directory } }
    : { status: "unsure", place: { directory } };
}

/** A rename that git cannot see, because it is not staged or the file changed too much. */
function successor(
  { path }: Origin,
  before: Lines,
  candidates: readonly Candidate[],
): { file: string; sure: boolean } | undefined {
  const sameName = (file: string): boolean => posix.basename(file) === posix.basename(path);
  const [best, second] = candidates
    .filter(({ earlier }) => !earlier)
    .map(({ file, now }) => ({ file, score: resemblance(before, now) + (sameName(file) ? 2 * CLEAR_LEAD : 0) }))
    .sort((a, b) => b.score - a.score);
  if (!best || best.score < RENAMED_RESEMBLANCE) return undefined;
  return { file: best.file, sure: best.score - (second?.score ?? 0) >= CLEAR_LEAD };
}

/** How strongly a file shows that the line at `at` moved into it: 0 not at all, 1 possibly, and from 2 surely. */
function evidence(before: Lines, at: number, { now, earlier }: Candidate, remains: Lines | undefined): number {
  const follower = new LineFollower(before, now);
  const match = before.isImport(at) ? undefined : follower.follow(at);
  if (!match) return 0;
  const wasAlreadyThere = earlier && new LineFollower(now, new Lines(earlier)).follow(match.at)?.sure;
  if (wasAlreadyThere) return 0;
  const identifies = (other: number): boolean => before.isIdentifying(other) && !before.isImport(other);
  const left = (other: number): boolean => !remains?.placesOf(before.key(other)).length;
  const sharedNeighbours = follower.unique
    .sharedNeighbours(at, match.at)
    .filter((other) => identifies(other) && left(other)).length;
  const unchanged = now.key(match.at) === before.key(at) && identifies(at);
  const strength = sharedNeighbours + Number(unchanged) + Number(unchanged && before.declared(at) !== undefined);
  // Code that moved leaves its file. If most of what the two files share stayed too, this one is a copy.
  const shared = range(0, before.keys.length).filter(
    (other) => follower.unique.placeOf(other) !== undefined && identifies(other),
  );
  const isCopy = shared.filter(left).length < shared.length / 3;
  if (match.sure && !isCopy && strength >= 2) return strength;
  return strength >= 2 || (unchanged && !isCopy) ? 1 : 0;
}

function amongCandidates(
  origin: Origin,
  home: string | undefined,
  candidates: readonly Candidate[],
  { tree }: Checkout,
): Verdict | undefined {
  if (!origin.text) return undefined;
  const before = new Lines(origin.text.document);
  const into = (file: string, sure: boolean): Verdict => {
    const verdict = followAnchor(origin, file, documentOf(tree(file)));
    return sure || verdict.status === "gone" ? verdict : { status: "unsure", place: verdict.place };
  };
  const renamed = home === undefined ? successor(origin, before, candidates) : undefined;
  const inRenamed = renamed && into(renamed.file, renamed.sure);
  if (inRenamed?.status === "moved" || origin.text.location.by === "nothing") return inRenamed;

  const document = documentOf(tree(home ?? renamed?.file ?? origin.path));
  const remains = document && new Lines(document);
  const at = (origin.step.line ?? origin.step.selection?.start.line ?? origin.text.location.line) - 1;
  const [best, second] = candidates
    .filter(({ file }) => file !== (home ?? renamed?.file))
    .map((candidate) => ({ file: candidate.file, strength: evidence(before, at, candidate, remains) }))
    .filter(({ strength }) => strength > 0)
    .sort((a, b) => b.strength - a.strength);
  const moved = best && into(best.file, best.strength >= 2 && best.strength > 2 * (second?.strength ?? 0) - 1);
  return moved?.status === "moved" || !inRenamed?.place ? moved : inRenamed;
}

/** Looks in other files for the steps that were not found in their own. `verdicts` is updated where that helps. */
export async function searchOtherFiles(
  checkout: Checkout,
  head: string,
  verdicts: Map<Origin, Verdict>,
): Promise<void> {
  const { context, tree } = checkout;
  const stillLost = (): Origin[] =>
    [...verdicts].filter(([, { status }]) => status === "gone" || status === "unsure").map(([origin]) => origin);
  if (stillLost().length === 0) return;
  const renames = await renamesSince(
    context,
    head,
    stillLost().map(({ commit }) => commit),
  );
  const renamesFor = ({ commit }: Origin): Renames => renames.get(commit) ?? new Map();
  const isFile = (path: string | undefined): boolean => !!path && ["text", "unreadable"].includes(tree(path).kind);
  const homeOf = (origin: Origin): string | undefined =>
    [origin.path, renamesFor(origin).get(origin.path)].find(isFile);

  for (const origin of stillLost()) {
    const home = homeOf(origin);
    if (origin.isDirectory) verdicts.set(origin, followDirectory(origin, renamesFor(origin), checkout));
    else if (home && home !== origin.path) verdicts.set(origin, followAnchor(origin, home, documentOf(tree(home))));
  }

  const lost = stillLost().filter(({ text }) => text);
  if (lost.length === 0) return;
  const found = await findCandidates(checkout, lost);
  const formerName = (origin: Origin, file: string): string =>
    objectName(origin.commit, [...renamesFor(origin)].find(([, to]) => to === file)?.[0] ?? file);
  const earlier = await readObjects(
    context,
    [...found].flatMap(([origin, files]) => files.map((file) => formerName(origin, file))),
  );
  for (const [origin, files] of found) {
    await context.yieldToEventLoop();
    const candidates = files.flatMap((file) => {
      const document = documentOf(tree(file));
      if (!document) return [];
      const former = entryOf(earlier.get(formerName(origin, file)), file);
      return { file, now: new Lines(document), earlier: documentOf(former) };
    });
    const verdict = amongCandidates(origin, homeOf(origin), candidates, checkout);
    if (verdict && (verdict.status === "moved" || verdicts.get(origin)?.status === "gone"))
      verdicts.set(origin, verdict);
  }
}
