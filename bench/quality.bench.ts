import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";

const FILES = 10_000;
const BUGS = 10;
const READ_ALL = `for (const file of require("child_process").execSync("git ls-files").toString().trim().split("\\n"))
  require("fs").readFileSync(file, "utf8").split("\\n");`;

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");
const word = (number) => number.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);
const pathOf = (file) => `src/area${file % 100}/unit${file}.${file % 2 ? "py" : "ts"}`;

function sourceOf(file) {
  const [helper, other] = [`load${word(file % 700)}`, `check${word(file % 90)}`];
  const python = (at) =>
    `def step${at}(rows, limit):\n    total = ${helper}(rows)\n    for row in rows:\n        if row.size > limit + ${at}:\n            total += ${other}(row)\n    save${at}(total)\n    return total\n`;
  const typescript = (at) =>
    `export function step${at}(rows: Row[], limit: number) {\n  let total = ${helper}(rows);\n  for (const row of rows)\n    if (row.size > limit + ${at}) total += ${other}(row);\n  save${at}(total);\n  return total;\n}\n`;
  return times(12, file % 2 ? python : typescript);
}

function write(root, name, text) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), text);
}

function repository(root, files) {
  for (let file = 0; file < files; file++) write(root, pathOf(file), sourceOf(file));
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"];
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    ["commit", "-qm", "start"],
  ])
    execFileSync("git", [...identity, ...args], { cwd: root });
  return root;
}

/** A run the size of a large real one: 34 documents, some 450 citations and 20 patches. */
function writeRun(root) {
  let line = 0;
  const sentence = () => times(14, (at) => word(++line * 31 + at)).replaceAll("\n", " ");
  const cited = (at) => `- ${sentence()}${at % 5 ? "" : ` \`${pathOf(line % 500)}:${1 + (line % 80)}\``}`;
  const page = (lines) => times(lines, (at) => (at % 20 ? cited(at) : `\n## Part ${at}\n`));
  const documents = [
    "REQUIREMENTS",
    "QUALITY",
    "CONTRACTS",
    "COVERAGE_MATRIX",
    "COMPLETENESS_REPORT",
    "RUN_CODE_REVIEW",
    "RUN_SPEC_AUDIT",
    "code_reviews/review",
    "spec_audits/triage",
    ...[1, 2, 3].map((at) => `spec_audits/auditor-${at}`),
  ];
  for (const name of documents) write(root, `quality/${name}.md`, page(140));
  write(root, "quality/EXPLORATION.md", page(300));
  write(
    root,
    "quality/test_functional.ts",
    times(40, (at) => `test("scenario ${at}", () => expect(step${at}()).toBe(1));`),
  );
  write(
    root,
    "quality/BUGS.md",
    times(BUGS, (bug) => `### BUG-${bug + 1}: ${sentence()}\n\n${times(12, cited)}\n`),
  );
  for (let bug = 1; bug <= BUGS; bug++) {
    for (const name of [`writeups/BUG-${bug}`, `challenge/BUG-${bug}-challenge`])
      write(root, `quality/${name}.md`, page(30));
    for (const kind of ["fix", "regression-test"])
      write(
        root,
        `quality/patches/BUG-${bug}-${kind}.patch`,
        `--- /dev/null\n+++ b/${kind}${bug}.ts\n@@ -0,0 +1 @@\n+x\n`,
      );
  }
  return root;
}

export const benchmark: Benchmark = async function* (scratch) {
  const small = writeRun(repository(join(scratch, "small"), 500));
  const time = (cwd, args) => async () => (await timeNode(args, { cwd })).ms;
  const [gate, start] = await interleaved(7, [
    time(small, [PLUMBLINE, "quality", "gate", "--json"]),
    time(small, [PLUMBLINE, "--version"]),
  ]);
  yield {
    name: "Gate of a whole run with 34 documents and 20 patches",
    unit: "ms",
    value: gate,
    baseline: { name: "plumbline --version", value: start },
    limit: { max: 1000 },
  };

  const large = writeRun(repository(join(scratch, "large"), FILES));
  const reading = await timeNode(["-e", READ_ALL], { cwd: large, memory: true });
  const baseline = (value) => ({ name: "reading every file", value });
  for (const strategy of ["gap", "unfiltered", "parity", "adversarial"]) {
    rmSync(join(large, "quality/ITERATION_PLAN.md"), { force: true });
    const args = [PLUMBLINE, "quality", "iterate", "start", "--strategy", strategy, "--json"];
    const { ms, megabytes } = await timeNode(args, { cwd: large, memory: true });
    const name = `Leads for \`${strategy}\`, 10,000 files`;
    yield { name, unit: "ms", value: ms, baseline: baseline(reading.ms), limit: { max: 10_000 } };
    yield {
      name: `${name}: peak memory`,
      unit: "MB",
      value: megabytes,
      baseline: baseline(reading.megabytes),
      limit: { max: 600 },
    };
  }
};
