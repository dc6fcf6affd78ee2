import { posix } from "node:path";
import { plural } from "../../base/text/wording.ts";
import { uncommittedFiles } from "../../repository/history/changes.ts";
import type { Passage } from "../documents/document.ts";
import type { RunFolder } from "../documents/folder.ts";
import { substantiveLines } from "../documents/repetition.ts";
import { scenariosIn } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Check, check, type Fault, faultAt, judgement, orElse, unless } from "./check.ts";
import { codeOf, functionalTestChecks } from "./functional-tests.ts";
import { requirementChecks } from "./requirements.ts";

export const PHASE_2_DOCUMENTS = [
  "REQUIREMENTS.md",
  "QUALITY.md",
  "CONTRACTS.md",
  "COVERAGE_MATRIX.md",
  "COMPLETENESS_REPORT.md",
  "RUN_CODE_REVIEW.md",
  "RUN_INTEGRATION_TESTS.md",
  "RUN_SPEC_AUDIT.md",
  "RUN_TDD_TESTS.md",
];
export const VERIFY_SCRIPT = "mechanical/verify.sh";

const CONSTITUTION = [
  "Purpose",
  "Coverage Targets",
  "Coverage Theater Prevention",
  "Fitness-to-Purpose Scenarios",
  "AI Session Quality Discipline",
  "The Human Gate",
];
const FEWEST_LINES = 4;

/** A fault if a document is absent or all but empty. */
function thinDocumentFaults(folder: RunFolder, name: string): Fault[] {
  if (!folder.has(name)) return unless(false, folder.path(name), `${name} is missing`);
  const lines = substantiveLines(folder.document(name).whole);
  return unless(lines >= FEWEST_LINES, folder.path(name), `${name} has ${plural(lines, "line")} of substance`);
}

function scenarioCheck({ folder, citations }: Run, scenarios: readonly Passage[]): Check {
  const without = (has: (scenario: Passage) => boolean, what: string): Fault[] =>
    scenarios.filter((one) => !has(one)).map((one) => faultAt(one, `"${one.title}" ${what}`));
  return orElse(
    check(
      "scenarios",
      [
        ...unless(scenarios.length > 0, folder.path("QUALITY.md"), "There is no scenario"),
        ...without(({ text }) => /\[Req:\s*\W*(formal|inferred|user-confirmed)/i.test(text), "has no requirement tag"),
      ],
      'Write each as "### Scenario 1: title", tagged [Req: formal, inferred or user-confirmed — source].',
    ),
    check(
      "scenarios",
      without((scenario) => citations.namesCode(scenario), "names no file of the project"),
      "Cite the code that each scenario is about.",
      "warn",
    ),
  );
}

function mechanicalChecks(folder: RunFolder): Check[] {
  if (!folder.has("mechanical")) return [];
  const path = folder.path(VERIFY_SCRIPT);
  const script = codeOf(folder, folder.list("mechanical", /\.(sh|py|[cm]?js)$/));
  const lists = /\*[\w.]*\.txt/.test(script) ? [] : folder.list("mechanical", /^(?!.*receipt).*\.txt$/);
  const unchecked = lists.flatMap((name) =>
    unless(script.includes(posix.basename(name, ".txt")), path, `verify.sh does not check ${name}`),
  );
  const faults = folder.text(VERIFY_SCRIPT)?.trim() ? unchecked : unless(false, path, "verify.sh is missing");
  return [check("mechanical", faults, "Have verify.sh extract each list again and diff it, or remove the folder.")];
}

async function sourceChecks({ context }: Run): Promise<Check[]> {
  const changed = await uncommittedFiles(context, ["quality", "AGENTS.md"]);
  if (!changed) return [];
  const faults = changed.map((file) => ({ text: `${file} has uncommitted changes`, file }));
  return [check("source-untouched", faults, "If the audit made them, move them into patches.", "warn")];
}

/** Phase 2. */
export async function generateChecks(run: Run): Promise<Check[]> {
  const { folder } = run;
  const constitution = folder.document("QUALITY.md");
  const scenarios = scenariosIn(constitution);
  const loosely = (heading: string): RegExp =>
    new RegExp(
      `^(\\d+\\W+)?(the )?${heading.replace("The ", "").replace(/\W/g, "\\W").replace("ter", "t(er|re)")}`,
      "i",
    );
  return [
    check(
      "artifacts",
      PHASE_2_DOCUMENTS.flatMap((name) => thinDocumentFaults(folder, name)),
      `Write each under quality/, with at least ${FEWEST_LINES} lines about this project.`,
    ),
    ...requirementChecks(run),
    check(
      "constitution",
      CONSTITUTION.flatMap((heading) =>
        unless(
          constitution.section(loosely(heading))?.text.includes("\n"),
          constitution.path,
          `"## ${heading}" is missing or empty`,
        ),
      ),
      "Add it to QUALITY.md.",
    ),
    scenarioCheck(run, scenarios),
    ...(await functionalTestChecks(folder, scenarios)),
    ...mechanicalChecks(folder),
    ...(await sourceChecks(run)),
    judgement("protocols"),
    judgement("integration-protocol"),
  ];
}
