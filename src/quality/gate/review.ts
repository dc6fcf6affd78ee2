import { bugKeysIn, idKey, idsIn } from "../documents/ids.ts";
import { substantiveLines } from "../documents/repetition.ts";
import { patchesOfBug } from "../patches/patch.ts";
import { fixStatusOf, type PatchReport } from "../patches/report.ts";
import {
  bugsOf,
  confirmedBugs,
  type Entry,
  isCalledFixed,
  requirementsOf,
  reviewsOf,
  verdictsOf,
} from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Check, check, faultAt, judgement, orElse, repeatedIds, unless } from "./check.ts";
import { codeOf, parseTests, regressionTestFiles, syntaxFaults } from "./functional-tests.ts";
import { gridChecks } from "./grid.ts";

const PASSES = {
  "Pass 1: Structural Review": /\bpass[ -]?(1|one)\b/i,
  "Pass 2: Requirement Verification": /\bpass[ -]?(2|two)\b/i,
  "Pass 3: Cross-Requirement Consistency": /\bpass[ -]?(3|three)\b/i,
  "Combined Summary": /\bsummary\b/i,
};
const NO_BUGS = /\b(no|zero|0) (confirmed |source[- ]code )*bugs\b/i;
const GUARD =
  /xfail|expectedFailure|\bt\.Skip|@Disabled|@Ignore|#\[ignore|\.(failing|fails|skip|todo)\b|\b(todo|skip):|\bpending\b/i;

function reviewDocumentChecks({ folder, citations }: Run): Check[] {
  const reviews = reviewsOf(folder);
  const path = reviews[0]?.path ?? folder.path("code_reviews/review.md");
  const missing = Object.entries(PASSES).flatMap(([heading, pattern]) => {
    const written = reviews.flatMap((review) => review.sections(pattern)).some((pass) => substantiveLines(pass) > 0);
    return unless(written, path, `"## ${heading}" is missing or empty`);
  });
  const verdicts = reviews.flatMap(verdictsOf);
  const requirements = requirementsOf(folder);
  const unreviewed = requirements.flatMap(({ id, key }) => {
    const own = verdicts.filter(({ ids }) => ids.some((named) => idKey(named) === key));
    if (!own[0]) return unless(false, path, `${id} has no verdict`);
    const isLocated = own.some(
      ({ verdict, passage }) => verdict === "NOT ASSESSABLE" || citations.within(passage).some(({ reason }) => !reason),
    );
    return isLocated ? [] : [faultAt(own[0].passage, `the verdict on ${id} cites no code`)];
  });
  return [
    check("review-passes", missing, "Write the review in quality/code_reviews/."),
    check(
      "review-verdicts",
      [...unless(requirements.length > 0, path, "There is no requirement to review"), ...unreviewed],
      "In pass 2, call each SATISFIED, VIOLATED, PARTIALLY SATISFIED or NOT ASSESSABLE, with a file:line.",
    ),
  ];
}

function patchChecks({ folder }: Run, reports: readonly PatchReport[]): Check[] {
  if (reports.length === 0) return [];
  const confirmed = confirmedBugs(folder);
  const faultsOf = (chosen: readonly PatchReport[]) =>
    chosen.map(({ path, status, reason }) => ({
      file: path,
      text: `${path.split("/").at(-1)} ${status === "malformed" ? "is malformed" : "conflicts"} (${reason})`,
    }));
  const conflicts = reports.filter(({ status }) => status === "conflicts");
  const isNeeded = ({ path }: PatchReport): boolean => confirmed.some(({ key }) => bugKeysIn(path).has(key));
  const unusable = [...reports.filter(({ status }) => status === "malformed"), ...conflicts.filter(isNeeded)];
  return [
    orElse(
      check("patches", faultsOf(unusable), "Make each change in a scratch copy, and save what `git diff` prints."),
      check("patches", faultsOf(conflicts), "These belong to no confirmed bug, and can be removed.", "warn"),
    ),
  ];
}

async function regressionTestCheck(
  { folder }: Run,
  bugs: readonly Entry[],
  reports: readonly PatchReport[],
): Promise<Check> {
  const names = regressionTestFiles(folder);
  const path = folder.path(names[0] ?? "BUGS.md");
  const code = codeOf(folder, names);
  const guards = code
    .split("\n")
    .flatMap((line, at, lines) => (GUARD.test(line) ? lines.slice(Math.max(at - 2, 0), at + 4) : []));
  const [named, guarded] = [bugKeysIn(code), bugKeysIn(guards.join("\n"))];
  const remedy =
    "In quality/test_regression.*, give each open bug a test marked as an expected failure, with its id. A bug whose Status is fixed needs no mark.";
  if (names.length === 0)
    return check("regression-tests", unless(false, path, "There is no regression test file"), remedy, "warn");
  const faults = [
    ...syntaxFaults(folder, await parseTests(folder, names)),
    ...bugs.flatMap((bug) =>
      named.has(bug.key)
        ? unless(
            guarded.has(bug.key) || isCalledFixed(bug) || fixStatusOf(bug, reports) === "applied",
            path,
            `the test of ${bug.id} has no guard`,
          )
        : unless(false, path, `${bug.id} has no test`),
    ),
    ...unless(!/\brun\s*=\s*False/.test(code), path, "a test has run=False and never runs"),
  ];
  return check("regression-tests", faults, remedy);
}

async function bugChecks(run: Run, bugs: readonly Entry[], reports: readonly PatchReport[]): Promise<Check[]> {
  const { folder, citations } = run;
  const lacking = (has: (bug: Entry) => unknown, what: string) =>
    bugs.filter((bug) => !has(bug)).map((bug) => faultAt(bug, `${bug.id} ${what}`));
  return [
    check(
      "bug-headings",
      lacking(({ level }) => level === 3, "has another kind of heading"),
      'Head it "### BUG-NNN: title".',
      "warn",
    ),
    check(
      "bug-evidence",
      [
        ...lacking((bug) => citations.locations(bug).length, "cites no code"),
        ...lacking(({ text }) => idsIn(text, "REQ").length, "names no requirement"),
      ],
      "Give each bug a file:line and the REQ that it breaks.",
    ),
    check(
      "regression-patches",
      lacking((bug) => patchesOfBug(folder, bug).test, "has none"),
      "Save a diff that adds a failing test as quality/patches/BUG-NNN-regression-test.patch.",
    ),
    await regressionTestCheck(run, bugs, reports),
  ];
}

/** Phase 3. */
export async function reviewChecks(run: Run, reports: readonly PatchReport[]): Promise<Check[]> {
  const { folder } = run;
  const list = folder.document("BUGS.md");
  const [all, bugs] = [bugsOf(folder), confirmedBugs(folder)];
  const silent = unless(all.length > 0 || NO_BUGS.test(list.whole.text), list.path, "BUGS.md lists no bug");
  return [
    ...reviewDocumentChecks(run),
    check(
      "bug-list",
      [...silent, ...repeatedIds(all)],
      'Head each bug "### BUG-001: title" with an id of its own, or write "No confirmed bugs" and what was ruled out.',
    ),
    ...(bugs.length > 0 ? await bugChecks(run, bugs, reports) : []),
    ...patchChecks(run, reports),
    ...gridChecks(run),
    judgement("enumerations"),
  ];
}
