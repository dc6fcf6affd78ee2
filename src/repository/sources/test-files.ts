import { posix } from "node:path";
import { dialectOf } from "../languages/index.ts";
import { roleOf } from "../projects/file-roles.ts";

const SAMPLE_DATA = /(^|\/)(_*(fixtures|snapshots|mocks)_*|test[-_]?data|resources)\//i;

/** Tests and what supports them. */
export const isTestCode = (path: string): boolean =>
  roleOf(path) === "test" ||
  (roleOf(path) === "source" && !path.includes("src/main/") && Boolean(dialectOf(path)?.testFileName.test(path)));

/** Whether a runner would look for tests in this file. Rust keeps them in source files too. */
export function mayHoldTests(path: string): boolean {
  const dialect = dialectOf(path);
  if (!dialect) return false;
  if (SAMPLE_DATA.test(path) && !(dialect.name === "java" && dialect.testFileName.test(path))) return false;
  if (dialect.name === "python" || dialect.name === "go") return dialect.testFileName.test(posix.basename(path));
  return dialect.name === "rust" || isTestCode(path);
}

/** Saves parsing the Rust files that have no test. */
export const showsTests = (text: string, path: string): boolean =>
  !path.endsWith(".rs") || isTestCode(path) || /#\[[\w:]*(test|quickcheck)/.test(text);
