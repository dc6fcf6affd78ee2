/*
 * Measures what test_audit misses on a real repository:
 *
 *   npx tsx bench/testing/without-assertions.ts REPOSITORY
 *
 * In a copy, it renames every word of the test code that a common framework uses for a check, so that no test asserts
 * anything, and then counts the tests that are reported.
 */
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { isTestCode } from "../../src/repository/sources/test-files.ts";
import { PLUMBLINE, scratchFolder, timeNode } from "../harness/measure.ts";

const CHECK = /\b\w*(assert|expect|should|verif|refute|must_|wont_|fail|require_|check)\w*|\bREQUIRE\b/gi;

const root = scratchFolder();
cpSync(process.argv[2], root, { recursive: true, filter: (path) => !path.endsWith("/.git") });
for (const path of glob.sync("**", { cwd: root }).filter(isTestCode)) {
  const text = readFileSync(join(root, path), "latin1");
  // A test keeps its name, by which its framework may know it.
  writeFileSync(
    join(root, path),
    text.replace(CHECK, (word) => (/^test(?!_(assert|fail))/i.test(word) ? word : "noop")),
    "latin1",
  );
}
const { tests, by_rule } = JSON.parse((await timeNode([PLUMBLINE, "test", "audit", "--json"], { cwd: root })).stdout);
console.log(`${by_rule.no_assertion ?? 0} of ${tests - (by_rule.skipped ?? 0)} tests that run are reported.`);
rmSync(root, { recursive: true });
