import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, posix, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describeIssue } from "../../base/data/issues.ts";
import { parseYaml } from "../../base/data/yaml.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { packagePath } from "../../base/package/files.ts";
import { compilePattern } from "../../base/patterns/compile.ts";
import { fileSize, readText } from "../../base/text/read.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { type Expectations, expectations, query, scenario, scenarioFile } from "./format.ts";

const DEFAULT_TIMEOUT_SECONDS = 30;
const FROM_FILE = /^\.\.?\//;

/** A scenario with the file's shared settings folded in, and its paths resolved. */
export interface Scenario {
  name: string;
  line: number;
  commands: Record<"command" | "entry", string[]>;
  entryIsModule: boolean;
  stdin: string;
  env: Record<string, string>;
  files: Record<string, string | Buffer>;
  masks: RegExp[];
  ignoreFiles: string[];
  timeoutMs: number;
  expect: Expectations;
}

type Path = readonly PropertyKey[];
type Refuse = (path: Path, message: string) => Failure;

function keysAt(path: Path): string[] {
  const shapes = [scenarioFile, undefined, scenario, expectations, undefined, query];
  return Object.keys(shapes[path.length]?.shape ?? { from: true });
}

/** Node cannot load TypeScript by itself, so the project's own tsx is used if it has one. */
function loaderFor(module: string): string[] {
  try {
    return /\.[cm]?tsx?$/.test(module) ? ["--import", pathToFileURL(createRequire(module).resolve("tsx")).href] : [];
  } catch {
    return [];
  }
}

function checkPatterns(patterns: readonly string[] | undefined, path: Path, refuse: Refuse): RegExp[] {
  try {
    return (patterns ?? []).map((pattern) => compilePattern(pattern, "g"));
  } catch (error) {
    throw refuse(path, errorMessage(error));
  }
}

function checkInsideFolder(name: string, path: Path, refuse: Refuse): void {
  if (isAbsolute(name) || name.split(/[\\/]/).includes("..") || /^\.?\/?$/.test(name))
    throw refuse(path, `expected a path inside the scenario's folder, got "${name}".`);
}

function checkExpectations(expect: Expectations, at: Path, refuse: Refuse): void {
  const { exit_code, stdout = [], stderr = [], files = {}, sql = [] } = expect;
  if (exit_code === undefined && stdout.length + stderr.length + Object.keys(files).length + sql.length === 0)
    throw refuse(
      at,
      "this scenario expects nothing, so it could not fail. Give it exit_code, stdout, stderr, files or sql.",
    );
  checkPatterns(stdout, [...at, "stdout"], refuse);
  checkPatterns(stderr, [...at, "stderr"], refuse);
  for (const [name, wanted] of Object.entries(files)) {
    checkInsideFolder(name, [...at, "files", name], refuse);
    if (Array.isArray(wanted)) checkPatterns(wanted, [...at, "files", name], refuse);
  }
  for (const [index, { database }] of sql.entries()) checkInsideFolder(database, [...at, "sql", index], refuse);
}

/** Reads a scenario file, and refuses it whole at its first fault. */
export function loadScenarios(file: string, workspace: Workspace): Scenario[] {
  const real = workspace.readPath(file);
  const name = workspace.relative(real);
  const { value, lineOf } = parseYaml(readText(real, name), name);
  const refuse: Refuse = (path, message) =>
    new Failure("bad_scenarios", `${name}:${lineOf(path)}: ${message.replace(/^: /, "")}`);
  const parsed = scenarioFile.safeParse(value, { reportInput: true });
  if (!parsed.success) {
    const faults = parsed.error.issues.flatMap((issue) => describeIssue(issue, keysAt));
    // A mistyped key is often the cause of the other faults.
    const { path = [], message = "" } = faults.find(({ code }) => code === "unknown_key") ?? faults[0] ?? {};
    throw refuse(path, message);
  }
  const { command, entry, scenarios, ...shared } = parsed.data;
  const beside = (path: string): string => resolve(dirname(real), path);
  const resolveWords = (words: readonly string[]): string[] =>
    words.map((word) => (FROM_FILE.test(word) ? beside(word) : word));
  function existing(path: string, at: Path): string {
    try {
      const found = workspace.readPath(beside(path));
      fileSize(found, path);
      return found;
    } catch (error) {
      throw refuse(at, errorMessage(error));
    }
  }
  function callOf(reference: string): string[] {
    const [path = "", exported = "run"] = reference.split("#");
    const module = existing(path, ["entry"]);
    return [
      process.execPath,
      ...loaderFor(module),
      packagePath("references", "testing", "call-entry.mjs"),
      module,
      exported,
    ];
  }
  function startingFiles(files: typeof shared.files = {}, at: Path): Scenario["files"] {
    return Object.fromEntries(
      Object.entries(files).map(([path, content]) => {
        checkInsideFolder(path, [...at, path], refuse);
        return [
          posix.normalize(path),
          typeof content === "string" ? content : readFileSync(existing(content.from, [...at, path])),
        ];
      }),
    );
  }

  const entryCommand = typeof entry === "string" ? callOf(entry) : resolveWords(entry);
  const sharedFiles = startingFiles(shared.files, ["files"]);
  return scenarios.map((given, index) => {
    const at = ["scenarios", index];
    if (scenarios.findIndex((other) => other.name === given.name) < index)
      throw refuse(at, `a second scenario is named "${given.name}".`);
    checkExpectations(given.expect ?? {}, [...at, "expect"], refuse);
    const files = { ...sharedFiles, ...startingFiles(given.files, [...at, "files"]) };
    const isBeside = (word: string): boolean =>
      FROM_FILE.test(word) &&
      !(posix.normalize(word) in files) &&
      Boolean(statSync(beside(word), { throwIfNoEntry: false })?.isFile());
    const args = (given.args ?? []).map((word) => (isBeside(word) ? beside(word) : word));
    return {
      name: given.name,
      line: lineOf(at),
      commands: { command: [...resolveWords(command), ...args], entry: [...entryCommand, ...args] },
      entryIsModule: typeof entry === "string",
      stdin: given.stdin ?? "",
      env: { ...shared.env, ...given.env },
      files,
      masks: [...checkPatterns(shared.mask, ["mask"], refuse), ...checkPatterns(given.mask, [...at, "mask"], refuse)],
      ignoreFiles: [...(shared.ignore_files ?? []), ...(given.ignore_files ?? [])],
      timeoutMs: (given.timeout_seconds ?? shared.timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS) * 1000,
      expect: given.expect ?? {},
    };
  });
}
