import { posix } from "node:path";
import { lookupTable } from "../../base/data/lookup.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { wordSet } from "../../base/text/words.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { packageManager, type Task } from "../../repository/projects/tasks.ts";

/** Undefined where the repository cannot tell. A `warning` is worth a warning, and a `fault` is an error. */
export type Finding = { fault?: string; warning?: string } | undefined;

const BUILT_IN =
  wordSet(`install i ci add remove rm uninstall update up upgrade exec x dlx create init link unlink publish pack
  audit outdated list ls why info view version config cache store dedupe prune rebuild workspace workspaces set patch deploy
  import fetch env setup login pm node global approve-builds help`);
const VALUE_OPTIONS = /^(-[CFwfj]|--(filter|workspace|prefix|dir|cwd|directory|file))$/;
const BINARIES = lookupTable<string>({ tsc: "typescript", ng: "@angular/cli" });
const NEEDS: [command: RegExp, file: RegExp, name: string][] = [
  [/^cargo (build|test|run|check|clippy|fmt|bench|nextest)\b/, /Cargo\.toml$/, "Cargo.toml"],
  [/^go (build|test|vet|generate|mod tidy)\b/, /go\.mod$/, "go.mod"],
  [/^mvn \S/, /pom\.xml$/, "pom.xml"],
  [/^gradle \S/, /\.gradle(\.kts)?$/, "Gradle build"],
  [/^dotnet (build|test|run|restore|format)\b/, /\.(slnx?|\w\wproj)$/, ".NET project"],
  [/^bundle (exec|install)\b/, /Gemfile$/, "Gemfile"],
  [/^composer (install|update)\b/, /composer\.json$/, "composer.json"],
  [/^((npm|pnpm|yarn) (ci|install))$/, /package\.json$/, "package.json"],
  [/^(uv sync|(poetry|pdm) (install|run))\b/, /pyproject\.toml$/, "pyproject.toml"],
  [/^((uv run|python3? -m) )?(pytest|tox|mypy|ruff)( |$)/, /\.py$/, "Python file"],
  [/^docker[ -]compose (up|build|run)\b/, /compose[\w.-]*\.ya?ml$/, "Compose file"],
  [/^cmake (-[SB]|\.)/, /CMakeLists\.txt$/, "CMakeLists.txt"],
];

const operandsOf = (args: readonly string[]): string[] =>
  args.filter((word, at) => !word.startsWith("-") && !word.includes("=") && !VALUE_OPTIONS.test(args[at - 1] ?? ""));

/** A task counts wherever it is defined, unless the command says where it runs. */
function tasksFor(runner: string, { tasks }: Repository, folder: string | undefined): Task[] {
  const ofRunner = (some: Task[] = []): Task[] => some.filter((task) => task.runner === runner);
  const here = folder === undefined ? [] : ofRunner(tasks.get(folder));
  return here.length > 0 ? here : ofRunner([...tasks.values()].flat());
}

function findTask(name: string, known: readonly Task[], kind: string): Finding {
  if (known.some((task) => task.name === name)) return {};
  const where = known[0]
    ? `${known[0].file} has no ${kind} "${name}". ${didYouMean(
        name,
        known.map((task) => task.name),
        2,
      )}`
    : `no file here defines a ${kind} "${name}".`;
  return { fault: where };
}

function checkNode(
  program: string,
  args: readonly string[],
  repository: Repository,
  folder: string | undefined,
): Finding {
  const { tree, projects } = repository;
  const operands = operandsOf(args);
  const [first = "", second] = operands[0] === "workspace" ? operands.slice(2) : operands;
  const isRun = /^run(-script)?$/.test(first);
  const name = isRun ? second : first === "t" ? "test" : first;
  const isShorthand =
    program === "npm"
      ? /^(test|start)$/.test(name ?? "")
      : !BUILT_IN.has(first) && !(program === "bun" && /^(test|build)$/.test(first));
  if (!name || !(isRun || isShorthand) || !/^[\w:-]+$/.test(name) || args.includes("--if-present")) return undefined;
  const goesElsewhere =
    operands[0] === "workspace" ||
    args.some((word) => /^(-[CFwr]|--(filter|workspaces?|prefix|dir|cwd|recursive))\b/.test(word));
  const finding = findTask(name, tasksFor("npm", repository, goesElsewhere ? undefined : folder), "script");
  const manifests = projects.map((project) => tree.text(posix.join(project.folder, "package.json"))).join("\n");
  // These managers also run the programs that dependencies install.
  if (
    finding?.fault &&
    program !== "npm" &&
    new RegExp(`"(@[\\w-]+/)?${BINARIES[name] ?? name}s?(/[\\w-]+|-cli)?"\\s*:\\s*"[\\^~\\dcw*]`).test(manifests)
  )
    return {};
  const managers = projects.map((project) => packageManager(tree, project.folder));
  return finding?.fault || managers.includes(program) ? finding : { warning: `this repository uses ${managers[0]}.` };
}

function checkRecipe(
  runner: string,
  args: readonly string[],
  repository: Repository,
  folder: string | undefined,
): Finding {
  const operands = operandsOf(args);
  const known = tasksFor(runner, repository, folder);
  const sources = [...new Set(known.map(({ file }) => repository.tree.text(file)))].join("\n");
  const isGenerated =
    runner === "make" &&
    repository.tree.files.some(
      (path) => /(CMakeLists\.txt|configure(\.ac)?|\/Makefile)$/.test(path) && !known.some(({ file }) => file === path),
    );
  const names = runner === "make" ? operands : operands.slice(0, 1);
  if (names.length === 0 || args.some((word) => /^(-[Cfd]|--(directory|file|justfile|dir))/.test(word)))
    return undefined;
  const finding =
    names.map((name) => findTask(name, known, runner === "make" ? "target" : "task")).find((each) => each?.fault) ?? {};
  // Includes, patterns and generators define tasks that no file lists.
  const isOpen = isGenerated || /^(-?includes?|import|mod)\b|^\S*[%$]\S* *:(?!=)/m.test(sources);
  return finding.fault && isOpen ? { warning: finding.fault } : finding;
}

/** Whether the task or the project that a command needs exists. `folder` is where a `cd` has put it. */
export function checkCommand(words: readonly string[], repository: Repository, folder: string | undefined): Finding {
  const [program = "", ...args] = words;
  const line = words.join(" ");
  const need = NEEDS.find(([command]) => command.test(line));
  if (need)
    return repository.tree.files.some((path) => need[1].test(path)) ? {} : { fault: `there is no ${need[2]} here.` };
  if (/^(npm|pnpm|yarn|bun)$/.test(program)) return checkNode(program, args, repository, folder);
  if (/^(make|just|task)$/.test(program)) return checkRecipe(program, args, repository, folder);
  const [, runner = "", name] =
    /^(deno|composer|mise) (?:task|run|run-script) ([\w:-]+)( |$)/.exec(line) ??
    /^(composer) (test|lint)\b/.exec(line) ??
    [];
  if (name) return findTask(name, tasksFor(runner, repository, folder), "task");
  const [tool] = program === "npx" ? operandsOf(args) : [];
  if (!tool || !/^[\w-]+$/.test(tool)) return undefined;
  const isInstalled = repository.projects.some((project) =>
    repository.tree.text(posix.join(project.folder, "package.json")).includes(BINARIES[tool] ?? tool),
  );
  return isInstalled ? {} : { warning: `no package.json names ${tool}, so npx would download it.` };
}
