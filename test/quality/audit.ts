import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/base/package/files.ts";
import { commit, folder, git, read, write } from "../harness/files.ts";

// Writes an audit of the example project, as an agent would. Made-up words stand in for its prose.

const SYLLABLES = "ba de fi go hu ja ke li mo nu pa re si to vu".split(" ");
let drawn = 0;

/** A sentence that shares no word with an earlier one. */
export function sentence() {
  const word = () => [...(4000 + drawn++).toString(15)].map((digit) => SYLLABLES[Number.parseInt(digit, 15)]).join("");
  return `${Array.from({ length: 7 }, word).join(" ")}.`;
}

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1)).join("\n");
export const prose = (count) => times(count, sentence);

const PLACES = ["src/pricing.js:5", "src/orders.js:4", "src/stock.js:9", "src/validate.js:2"];
const place = (at) => `\`${PLACES[at % PLACES.length]}\``;
export const traced = (count, first = undefined) =>
  times(count, (at) => `${at}. ${sentence()} See ${first ? `\`${first}\`` : place(at)} and ${place(at + 1)}.`);

export const candidate = (id, cite, title = sentence(), stage = "open exploration") =>
  `### ${id}: ${title}\n\n- Stage: ${stage}\n- Evidence: \`${cite}\`. ${sentence()}\n`;

export function project() {
  const root = folder();
  cpSync(packagePath("examples", "quality"), root, { recursive: true });
  rmSync(join(root, "quality"), { recursive: true });
  return commit(root);
}

/** The diff that these changes make. The tree is left as it was. */
export function patchOf(root, files) {
  write(root, files);
  git(root, "add", "--force", "--", ...Object.keys(files));
  const patch = git(root, "diff", "--cached");
  git(root, "reset", "-q", "--hard");
  return patch;
}

export const append = (root, name, text) => write(root, { [name]: `${read(root, name)}\n${text}\n` });
export const replaceIn = (root, name, old, text) => write(root, { [name]: read(root, name).replace(old, text) });

export const nodeTest = (imports, name, body) =>
  `import assert from "node:assert/strict";\nimport test from "node:test";\n${imports}\ntest("${name}", async () => {\n  ${body}\n});\n`;

export function explore(root) {
  const patterns = [
    "Fallback",
    "Dispatcher",
    "Implementations",
    "Enumeration",
    "API surface",
    "Parsing",
    "Composition",
  ];
  return write(root, {
    "quality/EXPLORATION.md": `# Exploration\n\n${prose(100)}
## Open Exploration Findings\n\n${traced(8)}
## Quality Risks\n\n${traced(5)}
## Pattern Applicability Matrix\n
| Pattern | Decision (FULL or SKIP) |\n| --- | --- |
${patterns.map((name, at) => `| ${name} | ${at < 3 ? "**FULL**" : "SKIP"} |`).join("\n")}\n
${times(3, (at) => `## Pattern Deep Dive — ${patterns[at - 1]}\n\n${traced(2)}`)}
## Candidate Bugs for Phase 2\n
${candidate("CAND-001", PLACES[0], "An order of exactly ten gets no discount")}
${candidate("CAND-002", PLACES[1])}\n${candidate("CAND-003", PLACES[2])}
${candidate("CAND-004", PLACES[3], sentence(), "deep dive")}
## Derived Requirements\n\n- REQ-001: discountFor at ${place(0)} follows the spec.\n`,
  });
}

export function generate(root) {
  const plain = [
    "CONTRACTS",
    "COMPLETENESS_REPORT",
    "RUN_CODE_REVIEW",
    "RUN_INTEGRATION_TESTS",
    "RUN_SPEC_AUDIT",
    "RUN_TDD_TESTS",
  ];
  const headings = [
    "Purpose",
    "Coverage Targets",
    "Coverage Theater Prevention",
    "AI Session Quality Discipline",
    "The Human Gate",
  ];
  return write(root, {
    ...Object.fromEntries(plain.map((name) => [`quality/${name}.md`, `${prose(4)}\n`])),
    "quality/REQUIREMENTS.md": `${times(3, (at) => `### UC-0${at}: ${sentence()}\n\n${sentence()}`)}
### REQ-001: Bulk discount\n
- Tier: 1\n- Quote: "ten items or more gets ten percent off" (docs/spec.md:3)\n- References: ${place(0)}\n- Use cases: UC-01\n
### REQ-002: Quantities are checked\n\n- Tier: 3\n- References: ${place(3)}\n- Conditions: ${sentence()}\n`,
    "quality/COVERAGE_MATRIX.md": `${prose(4)}\n\n- REQ-001: scenario 1\n- REQ-002: none yet\n`,
    "quality/QUALITY.md": `${headings.map((heading) => `## ${heading}\n\n${sentence()}\n`).join("\n")}
## Fitness-to-Purpose Scenarios\n\n### Scenario 1: A large order\n\n[Req: formal — spec] ${place(0)} ${sentence()}\n`,
    "quality/test_functional.js": nodeTest(
      'import { totalCents } from "../src/pricing.js";',
      "scenario 1: a large order is discounted",
      "assert.equal(totalCents(100, 20), 1800);",
    ),
  });
}

/** Adds a bug with its patches, writeup and guarded test. */
export function report(root, { id, requirement, cite, test, fix }) {
  append(root, "quality/BUGS.md", `### ${id}: ${sentence()}\n\n- Requirement: ${requirement}\n- Location: \`${cite}\``);
  append(root, "quality/test_regression.js", `test("${id}", { todo: true }, () => {});`);
  append(root, "quality/COMPLETENESS_REPORT.md", `${id} is confirmed.`);
  const patches = [patchOf(root, { [`test/${id}.test.js`]: test }), patchOf(root, fix)];
  return write(root, {
    [`quality/patches/${id}-regression-test.patch`]: patches[0],
    [`quality/patches/${id}-fix.patch`]: patches[1],
    [`quality/writeups/${id}.md`]: `## Summary\n\n${sentence()} ${requirement} \`${cite}\`
## Observable consequence\n\n${sentence()}\n## The fix\n\n\`\`\`diff\n${patches[1]}\`\`\`\n## The test\n\n${sentence()}\n`,
  });
}

export function review(root) {
  write(root, {
    "quality/code_reviews/review.md": `## Pass 1: Structural Review\n\n${sentence()}
## Pass 2: Requirement Verification\n\n- REQ-001: VIOLATED at ${place(0)}.\n- REQ-002: SATISFIED at ${place(3)}.\n
## Pass 3: Cross-Requirement Consistency\n\n${sentence()}\n## Combined Summary\n\n${sentence()}\n`,
    "quality/BUGS.md": "# Bugs\n",
    "quality/test_regression.js": 'import test from "node:test";\n',
  });
  return report(root, {
    id: "BUG-001",
    requirement: "REQ-001",
    cite: PLACES[0],
    test: nodeTest('import { totalCents } from "../src/pricing.js";', "ten", "assert.equal(totalCents(100, 10), 900);"),
    fix: { "src/pricing.js": read(root, "src/pricing.js").replace("quantity >", "quantity >=") },
  });
}

export function audit(root) {
  const reports = [1, 2, 3].map((at) => [
    `quality/spec_audits/2026-01-05-auditor-${at}.md`,
    `${traced(3)}\n\nREQ-001 citation: supports\n`,
  ]);
  return write(root, {
    ...Object.fromEntries(reports),
    "quality/spec_audits/2026-01-05-triage.md": `## Pre-audit docs validation\n\n${prose(3)}
## Findings\n\n- Rounding of half cents at \`src/pricing.js:9\` is dismissed as a design choice.\n`,
    "quality/spec_audits/triage_probes.sh": "grep -q 'Math.round' src/pricing.js\n",
  });
}

export const AGENTS = { "AGENTS.md": "The audit and its tests are in quality/.\n" };
export const ALL_TESTS = ["node", "--test", "quality/test_functional.js", "test/orders.test.js"];
export const proofRequest = (bug) => ({ bug, command: ["node", "--test", `test/${bug}.test.js`] });
