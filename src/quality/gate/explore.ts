import { blocksIn, cellsOf, type Document, type Passage } from "../documents/document.ts";
import { itemsUnder } from "../documents/items.ts";
import { distinct, substantiveLines } from "../documents/repetition.ts";
import { HEADINGS } from "../run/iterations.ts";
import type { Run } from "../run/run.ts";
import { atLeast, type Check, check, faultAt, judgement, unless } from "./check.ts";

// The playbook lists six patterns in some places and seven in others.
const FEWEST_PATTERNS = 6;
const FROM_EXPLORATION = /\bopen\b|\bexploration\b|\brisks?\b|\b(OF|QR)-?\d/i;
const FROM_PATTERN = /\bpatterns?\b|deep[ -]dive|parity|consistency|completeness|fidelity|dispatcher|composition/i;

/** The distinct entries that cite at least so many places in the project. */
export const citing = ({ citations }: Run, items: readonly Passage[], places = 1): Passage[] =>
  distinct(items).filter((item) => citations.locations(item).length >= places);

/** The matrix's rows, each with FULL, SKIP or no decision. */
export function patternDecisions(document: Document): { passage: Passage; decision?: string }[] {
  const matrix = document.section(HEADINGS.matrix);
  const rows = matrix ? blocksIn(matrix, "row").map((row) => document.passage(row, "")) : [];
  return (rows.length > 0 ? rows : itemsUnder(document, HEADINGS.matrix)).map((row) => {
    const cells = rows.length > 0 ? cellsOf(row.text) : row.title.split(/[:—–]/);
    const decided = cells.find((cell) => /^\W*(FULL|SKIP)\b/.test(cell) || /^(full|skip)$/i.test(cell.trim()));
    const decision = decided && (/full/i.test(decided.replace(/skip.*/i, "")) ? "FULL" : "SKIP");
    return { passage: { ...row, title: cells.find((cell) => /\p{L}/u.test(cell)) ?? "" }, decision };
  });
}

function patternChecks(run: Run, document: Document): Check[] {
  const { path } = document;
  const rows = patternDecisions(document);
  const full = rows.filter(({ decision }) => decision === "FULL").length;
  const dives = document.sections(HEADINGS.deepDive);
  const uncited = dives.filter((dive) => run.citations.locations(dive).length === 0);
  return [
    check(
      "pattern-matrix",
      [
        ...atLeast(FEWEST_PATTERNS, rows.length, path, "pattern"),
        ...rows
          .filter((row) => !row.decision)
          .map(({ passage }) => faultAt(passage, `${passage.title} has no decision`)),
        ...unless(full === 3 || full === 4, path, `${full} are FULL`),
      ],
      'Under "## Pattern Applicability Matrix", give each pattern a table row with FULL or SKIP. Make three or four FULL.',
    ),
    check(
      "deep-dives",
      [
        ...atLeast(Math.max(full, 3), distinct(dives).length, path, "distinct deep dive"),
        ...uncited.map((dive) => faultAt(dive, `"${dive.title}" cites no code`)),
        ...atLeast(2, citing(run, dives, 2).length, path, "that cites two places", "that cite two places"),
      ],
      'Write a "## Pattern Deep Dive — name" for each FULL pattern, and follow the code with file:line.',
    ),
  ];
}

function candidateCheck(run: Run, document: Document): Check {
  const { path } = document;
  const candidates = citing(run, itemsUnder(document, HEADINGS.candidates));
  const stageOf = ({ text }: Passage): string => /\b(stage|source)\W{0,3}:.*/i.exec(text)?.[0] ?? text;
  const from = (stage: RegExp): number => candidates.filter((candidate) => stage.test(stageOf(candidate))).length;
  const unstaged = candidates.filter((one) => !FROM_EXPLORATION.test(one.text) && !FROM_PATTERN.test(one.text));
  return check(
    "candidates",
    [
      ...atLeast(4, candidates.length, path, "cited candidate"),
      ...unstaged.map((one) => faultAt(one, `the candidate at line ${one.start + 1} names no stage`)),
      ...unless(from(FROM_EXPLORATION) >= 2, path, "fewer than 2 come from open exploration or the risks"),
      ...unless(from(FROM_PATTERN) >= 1, path, "none comes from a deep dive"),
    ],
    'Under "## Candidate Bugs for Phase 2", give each a file:line and a "Stage:" line.',
  );
}

/** Phase 1. */
export function exploreChecks(run: Run): Check[] {
  const document = run.folder.document("EXPLORATION.md");
  const { path } = document;
  const findings = citing(run, itemsUnder(document, HEADINGS.findings));
  const files = new Set(findings.flatMap((finding) => run.citations.locations(finding).map(({ path }) => path)));
  const derived = document.sections(HEADINGS.requirements);
  const risks = citing(run, itemsUnder(document, HEADINGS.risks));
  return [
    check(
      "exploration-substance",
      atLeast(120, substantiveLines(document.whole), path, "line of substance", "lines of substance"),
      `Read more of the code and record it in ${path}. Headings, code blocks and repeated lines do not count.`,
    ),
    check(
      "open-findings",
      [
        ...atLeast(8, findings.length, path, "distinct cited finding"),
        ...atLeast(Math.min(4, run.tree.sources.length), files.size, path, "cited file"),
      ],
      'List them under "## Open Exploration Findings", each with a file:line that resolves.',
    ),
    check(
      "traced-findings",
      atLeast(
        3,
        citing(run, findings, 2).length,
        path,
        "finding that cites two places",
        "findings that cite two places",
      ),
      "Follow findings from caller to callee, and cite both.",
    ),
    check(
      "quality-risks",
      atLeast(5, risks.length, path, "distinct cited risk"),
      'Rank them under "## Quality Risks", each with function, file:line, edge case and cause.',
    ),
    ...patternChecks(run, document),
    candidateCheck(run, document),
    check(
      "derived-requirements",
      unless(
        derived.some((section) => /\bREQ-\d/.test(section.text) && run.citations.namesCode(section)),
        path,
        "No derived requirement names a file of the project",
      ),
      'Under "## Derived Requirements", write "REQ-001: …" with the function and file that it binds.',
    ),
    judgement("exploration-insight"),
  ];
}
