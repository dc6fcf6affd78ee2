import { blocksIn } from "../documents/document.ts";
import { idsIn, namesId } from "../documents/ids.ts";
import { substantiveLines } from "../documents/repetition.ts";
import { addedLines, patchesOfBug } from "../patches/patch.ts";
import { fixStatusOf, type PatchReport } from "../patches/report.ts";
import { TDD_RESULTS } from "../prove/tdd-results.ts";
import { demotionsOf } from "../run/candidates.ts";
import { isFormal, sourcedRequirements } from "../run/formal-citations.ts";
import {
  challengeVerdict,
  confirmedBugs,
  type Entry,
  fileOfBug,
  isCalledFixed,
  reviewsOf,
  verdictsOf,
} from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Check, check, type Fault, faultAt, judgement, orElse, unless } from "./check.ts";
import { proofCheck, tddResultsCheck } from "./proofs.ts";
import { sidecarChecks } from "./sidecars.ts";

const WRITEUP_PARTS = {
  summary: /summary/i,
  consequence: /consequence|impact|reproduc|observ/i,
  "test description": /\b(tests?|TDD|verification)\b/i,
};

function writeupFaults({ folder, citations }: Run, bug: Entry): { faults: Fault[]; warnings: Fault[] } {
  const name = fileOfBug(folder, bug, "writeups", /\.md$/i);
  if (!name) return { faults: unless(false, folder.path("BUGS.md"), `${bug.id} has no writeup`), warnings: [] };
  const { whole, path, lines } = folder.document(name);
  const diff = blocksIn(whole, "fence")
    .filter(({ label }) => /^(diff|patch)/.test(label))
    .flatMap(({ start, end }) => lines.slice(start + 1, end - 1).map((line) => line.trimStart()))
    .join("\n");
  const labels = whole.document.prose.filter((line) => /^(#|\W*\*\*)/.test(line)).join("\n");
  const parts = {
    substance: substantiveLines(whole) >= 3,
    ...Object.fromEntries(Object.entries(WRITEUP_PARTS).map(([part, heading]) => [part, heading.test(labels)])),
    requirement: idsIn(whole.text, "REQ").length > 0 || /\bspec/i.test(labels),
    "code citation": citations.locations(whole).length > 0,
    "inline diff": /^[+-](?![+-]{2} ).*\S/m.test(diff),
  };
  const lacking = Object.entries(parts).flatMap(([part, present]) => (present ? [] : [part]));
  const fix = patchesOfBug(folder, bug).fix;
  const squeeze = (code: string): string => code.replace(/[^!-~]/g, "");
  const agrees = !fix || addedLines(diff).every((line) => squeeze(fix.text).includes(squeeze(line)));
  return {
    faults: unless(lacking.length === 0, path, `${bug.id} has no ${lacking.join(", no ")}`),
    warnings: unless(agrees, path, `the diff of ${bug.id} is not its fix patch`),
  };
}

function bugChecks(run: Run, bugs: readonly Entry[]): Check[] {
  const { folder } = run;
  const writeups = bugs.map((bug) => writeupFaults(run, bug));
  const formal = sourcedRequirements(folder).filter(isFormal);
  const informal = bugs.filter(({ text }) => !formal.some(({ requirement }) => namesId(text, "REQ", requirement.id)));
  const unchallenged = informal.flatMap((bug) => {
    const name = fileOfBug(folder, bug, "challenge", /\.md$/i);
    if (!name) return unless(false, folder.path("BUGS.md"), `${bug.id} has no challenge`);
    const { whole, path } = folder.document(name);
    return unless(
      challengeVerdict(folder, bug) && substantiveLines(whole) >= 2,
      path,
      `${name} lacks an argument or a verdict`,
    );
  });
  const report = folder.document("COMPLETENESS_REPORT.md");
  return [
    proofCheck(folder, bugs),
    ...(folder.has(TDD_RESULTS) ? [tddResultsCheck(folder, bugs)] : []),
    orElse(
      check(
        "writeups",
        writeups.flatMap(({ faults }) => faults),
        "Write quality/writeups/BUG-NNN.md with Summary, Spec reference, The code, Observable consequence, The fix (a diff fence) and The test.",
      ),
      check(
        "writeups",
        writeups.flatMap(({ warnings }) => warnings),
        "Paste the fix patch into the writeup.",
        "warn",
      ),
    ),
    check(
      "challenges",
      unchallenged,
      'Argue against the bug in quality/challenge/BUG-NNN-challenge.md, and end with "**Verdict:** CONFIRMED", DOWNGRADED or REJECTED.',
    ),
    check(
      "completeness",
      bugs.flatMap(({ id }) => unless(namesId(report.whole.text, "BUG", id), report.path, `${id} is not mentioned`)),
      "Bring COMPLETENESS_REPORT.md up to date with the confirmed bugs.",
      "warn",
    ),
  ];
}

/** The contradictions that need no judgement. */
function claimCheck(run: Run, bugs: readonly Entry[], reports: readonly PatchReport[]): Check {
  const { folder } = run;
  const accounts = [folder.document("BUGS.md").whole, ...demotionsOf(run)].map(({ text }) => text).join("\n");
  const unreported = reviewsOf(folder)
    .flatMap(verdictsOf)
    .filter(({ verdict, passage }) => verdict === "VIOLATED" && idsIn(passage.text, "BUG").length === 0)
    .flatMap(({ ids, passage }) =>
      ids
        .filter((id) => !namesId(accounts, "REQ", id))
        .map((id) => faultAt(passage, `${id} is VIOLATED, but no bug names it`)),
    );
  const unfixed = bugs.filter((bug) => isCalledFixed(bug) && fixStatusOf(bug, reports) === "applies");
  return orElse(
    check(
      "claims-agree",
      unfixed.map((bug) => faultAt(bug, `${bug.id} is called fixed, but its fix is not applied`)),
      "Correct its status.",
    ),
    check("claims-agree", unreported, "Report the bug, or correct the verdict.", "warn"),
  );
}

function earlierRunChecks({ folder }: Run): Check[] {
  if (!folder.has("previous_runs") && !folder.has("SEED_CHECKS.md")) return [];
  const [seeds, progress] = [folder.document("SEED_CHECKS.md"), folder.document("PROGRESS.md")];
  const faults = [
    ...unless(/\b(PASS|FAIL)/.test(seeds.source), seeds.path, "SEED_CHECKS.md records no result"),
    ...unless(
      /CONVERGED/.test(progress.section(/^convergence/i)?.text ?? ""),
      progress.path,
      "PROGRESS.md has no verdict on convergence",
    ),
  ];
  const remedy =
    'Run the test of each earlier bug and record PASS or FAIL in SEED_CHECKS.md. Under "## Convergence", say CONVERGED or NOT CONVERGED.';
  return [
    faults.length > 0 ? check("earlier-runs", faults, remedy) : judgement("earlier-runs", "Both are written down."),
  ];
}

/** Phase 5. */
export function reconcileChecks(run: Run, reports: readonly PatchReport[]): Check[] {
  const bugs = confirmedBugs(run.folder);
  return [
    ...(bugs.length > 0 ? bugChecks(run, bugs) : []),
    ...(reviewsOf(run.folder).length > 0 ? [claimCheck(run, bugs, reports)] : []),
    ...sidecarChecks(run.folder),
    ...earlierRunChecks(run),
    judgement("contradictions"),
  ];
}
