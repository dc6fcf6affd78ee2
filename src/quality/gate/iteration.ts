import { touches } from "../citations/citations.ts";
import { fieldOf } from "../documents/document.ts";
import { itemsUnder } from "../documents/items.ts";
import { substantiveLines } from "../documents/repetition.ts";
import { candidatesOf, demotionsOf, isRevived, isVague } from "../run/candidates.ts";
import { findingsOf, HEADINGS, type Iteration, iterationsOf, MERGED, PLAN } from "../run/iterations.ts";
import { mergedText } from "../run/merged-exploration.ts";
import type { Run } from "../run/run.ts";
import { atLeast, type Check, check, type Fault, faultAt, orElse, repeatedIds, unless } from "./check.ts";
import { citing } from "./explore.ts";

function strategyChecks(run: Run, iteration: Iteration): Check[] {
  const { document, strategy } = iteration;
  const findings = findingsOf(iteration);
  const count = (needed: number, found: readonly unknown[], noun: string): Fault[] =>
    atLeast(needed, found.length, document.path, noun);
  if (strategy === "unfiltered") {
    const faults = [
      ...count(10, citing(run, findings), "cited finding"),
      ...count(5, citing(run, findings, 2), "traced finding"),
    ];
    return [check("strategy-minimums", faults, "Add findings with file:line. A traced one cites two places or more.")];
  }
  if (strategy !== "parity") return [];
  const groups = [document, run.folder.document(PLAN)].map((one) => itemsUnder(one, HEADINGS.groups));
  const faults = [
    ...count(5, groups.find((found) => found.length > 0) ?? [], "parallel group"),
    ...count(
      8,
      citing(
        run,
        document.sections(HEADINGS.comparisons).length > 0 ? itemsUnder(document, HEADINGS.comparisons) : findings,
        2,
      ),
      "comparison",
    ),
    ...count(3, citing(run, findings, 2), "finding"),
  ];
  const remedy =
    'List them under "## Parallel Groups", "## Pairwise Comparisons" and "## Findings", and cite both sides.';
  return [check("strategy-minimums", faults, remedy)];
}

function demotionChecks(run: Run): Check[] {
  const demotions = demotionsOf(run);
  if (demotions.length === 0) return [];
  const incomplete = demotions.flatMap((demotion) => {
    const { id, reason, location, criteria, status } = demotion;
    const fields = { source: fieldOf(demotion, "source"), reason, location, criteria, status };
    const lacking = Object.entries(fields).flatMap(([name, value]) => (value ? [] : [name]));
    if (lacking.length > 0) return [faultAt(demotion, `${id} has no ${lacking.join(", no ")}`)];
    return isVague(criteria ?? "") ? [faultAt(demotion, `${id} has vague criteria`)] : [];
  });
  const offList = demotions
    .filter(({ status }) => !/^\W*(DEMOTED|RE-?PROMOTED|FALSE[ _-]POSITIVE)/i.test(status))
    .map((demotion) => faultAt(demotion, `${demotion.id} has the status ${demotion.status}`));
  return [
    orElse(
      check(
        "demoted-candidates",
        [...incomplete, ...repeatedIds(demotions)],
        "Say what evidence would bring each back.",
      ),
      check("demoted-candidates", offList, "Use DEMOTED, RE-PROMOTED or FALSE POSITIVE.", "warn"),
    ),
  ];
}

function mergeFaults(run: Run, iterations: readonly Iteration[]): Fault[] {
  const { path, source } = run.folder.document(MERGED);
  if (source === "") return unless(false, path, `${MERGED} is missing`);
  const isManaged = iterations.at(-1)?.start && source.includes("<!-- plumbline:merged");
  if (isManaged) return unless(mergedText(run).text === source, path, `${MERGED} is out of date`);
  return iterations.flatMap(({ number }) =>
    unless(new RegExp(`\\[Iteration ${number}\\b`).test(source), path, `nothing is tagged [Iteration ${number}]`),
  );
}

/** The gate of the latest iteration. */
export function iterationChecks(run: Run): Check[] {
  const { folder, citations } = run;
  const iterations = iterationsOf(folder);
  const latest = iterations.at(-1) as Iteration;
  const plan = folder.document(PLAN);
  const start = 'Call quality_iterate with action "start".';
  if (latest.number === 1)
    return [check("iteration-plan", unless(false, plan.path, "No iteration has been started"), start)];

  const { document, number, strategy } = latest;
  const earlier = iterations.slice(0, -1).map((iteration) => iteration.document.whole);
  const explored = earlier.flatMap((whole) => citations.locations(whole));
  const isNewGround = citing(run, findingsOf(latest)).some((finding) =>
    citations.locations(finding).some((location) => !explored.some((old) => touches(old, location))),
  );
  const revives = demotionsOf(run).some(
    (demotion) => isRevived(demotion) && new RegExp(`\\b${number}\\b`).test(demotion.status),
  );
  const added = candidatesOf(run).filter(
    ({ iteration, locations }) => iteration.number === number && locations.length > 0,
  );
  return [
    check(
      "iteration-plan",
      unless(
        strategy && plan.source.toLowerCase().includes(strategy),
        plan.path,
        `${PLAN} names no strategy for iteration ${number}`,
      ),
      start,
    ),
    check(
      "iteration-substance",
      atLeast(
        80,
        substantiveLines(document.whole, earlier),
        document.path,
        "new line of substance",
        "new lines of substance",
      ),
      `Explore further and record it in ${document.path}. What earlier iterations said does not count.`,
    ),
    check("iteration-merged", mergeFaults(run, iterations), 'Call quality_iterate with action "merge".'),
    check(
      "new-candidates",
      atLeast(2, added.length, document.path, "new cited candidate"),
      'List them under "## Candidate Bugs for Phase 2" with file:line. A repeat of an earlier candidate is not new.',
    ),
    check(
      "new-ground",
      unless(isNewGround || revives, document.path, "No finding cites lines that earlier iterations left alone"),
      "Look at code that nobody has cited, or re-promote a demoted candidate with new evidence.",
    ),
    ...strategyChecks(run, latest),
    ...demotionChecks(run),
  ];
}
