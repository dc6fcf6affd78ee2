import { posix } from "node:path";
import { entriesOf, textsIn, valueAt } from "../../base/data/values.ts";
import { jaccard } from "../../base/statistics/set-similarity.ts";
import { plural } from "../../base/text/wording.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { type Area, areaSlug } from "../config/areas.ts";
import { findSignal } from "./signals.ts";
import { hasRealContent } from "./stubs.ts";
import { fail, pass, skip, TABLE, type Verdict } from "./table.ts";

const SAME_LINES = 0.9;
const LONGEST_POINTER = 400;
const INSTRUCTIONS = [...TABLE.files.instructions, ...TABLE.files.rules];

/** The folders that VS Code's settings name for agents or skills. */
export function configuredFolders(tree: FileTree, key: string): string[] {
  const settings = [
    tree.json(".vscode/settings.json"),
    ...tree.match(["*.code-workspace"]).map((path) => tree.json(path).settings),
  ];
  return settings
    .map((values) => valueAt(values, key))
    .flatMap((value) =>
      Array.isArray(value) ? textsIn(value) : entriesOf(value).flatMap(([path, on]) => (on === true ? path : [])),
    )
    .map((path) => posix.normalize(path).replace(/\/$/, ""))
    .filter((path) => !/^[/~]|^\.$|^\.\./.test(path));
}

export const skillFiles = (tree: FileTree): string[] => [
  ...new Set([
    ...tree.match(TABLE.files.skills),
    ...configuredFolders(tree, "chat.agentSkillsLocations").flatMap((folder) => tree.match(["**/SKILL.md"], folder)),
  ]),
];

async function sharedFiles(tree: FileTree, paths: readonly string[]): Promise<string[]> {
  const shared = await Promise.all(paths.map((path) => tree.isShared(path)));
  return [...new Set(paths.filter((_, at) => shared[at]))];
}

export const hasInstructions = ({ tree }: Repository): Promise<Verdict> => findSignal(tree, [{ files: INSTRUCTIONS }]);

export async function hasSkills({ tree }: Repository): Promise<Verdict> {
  const files = await sharedFiles(tree, skillFiles(tree));
  const filled = files.filter((path) => hasRealContent(path, tree.text(path)));
  if (filled.length > 0) return pass(`${plural(filled.length, "skill")}.`, ...filled);
  return fail(files.length > 0 ? "Every SKILL.md is empty or only a placeholder." : "None was found.", ...files);
}

export async function areConsistent({ tree }: Repository): Promise<Verdict> {
  const files = (await sharedFiles(tree, tree.match(TABLE.files.instructions))).filter((path) =>
    tree.text(path).trim(),
  );
  if (files.length < 2) return skip("There are fewer than two instruction files.", ...files);
  const defersTo = (path: string, other: string): boolean => {
    const text = tree.text(path);
    const imports = [...text.matchAll(/(?<=^|\s)@(\S+\w)/g)].map(([, target = ""]) =>
      posix.join(posix.dirname(path), target),
    );
    return (
      imports.includes(other) ||
      (text.length < LONGEST_POINTER && text.length < tree.text(other).length && text.includes(posix.basename(other)))
    );
  };
  const sources = files.filter((path) => !files.some((other) => other !== path && defersTo(path, other)));
  const linesOf = (path: string): Set<string> =>
    new Set(
      tree
        .text(path)
        .toLowerCase()
        .split("\n")
        .map((line) => line.trim().replace(/\s+/g, " "))
        .filter(Boolean),
    );
  for (const [at, first] of sources.entries())
    for (const second of sources.slice(at + 1)) {
      const share = jaccard(linesOf(first), linesOf(second));
      if (share < SAME_LINES)
        return fail(`${first} and ${second} share ${Math.round(share * 100)}% of their lines.`, first, second);
    }
  return pass("They say the same, or import one another.", ...files);
}

export async function areAccurate(repository: Repository): Promise<Verdict> {
  const { tree, projects } = repository;
  const nested = projects.flatMap(({ folder }) => tree.match(["{AGENTS,CLAUDE}.md"], folder));
  const files = await sharedFiles(tree, [...tree.match(INSTRUCTIONS), ...nested]);
  if (!files.some((path) => hasRealContent(path, tree.text(path)))) return fail("There are no instructions to check.");
  const { checkClaims } = await import("../claims/claims.ts");
  // Links to one file would repeat its faults.
  const distinct = files.filter((path) => files.find((other) => tree.text(other) === tree.text(path)) === path);
  const results = distinct.map((path) => checkClaims(repository, path, tree.text(path)));
  const wrong = results.flatMap(({ problems }) => problems).filter(({ severity }) => severity === "error");
  tree.problems.push(...wrong.map((problem) => ({ ...problem, severity: "warning" as const })));
  if (wrong[0])
    return fail(
      `${wrong[0].message}${wrong.length > 1 ? ` ${wrong.length - 1} more under problems.` : ""}`,
      ...wrong.map(({ file, line }) => `${file}:${line}`),
    );
  const checked = results.reduce((sum, result) => sum + result.checked, 0);
  return checked > 0
    ? pass(`${plural(checked, "command or path", "commands and paths")} checked.`, ...files)
    : fail("They name no command and no path.", ...files);
}

export async function hasAreaInstructions({ tree }: Repository, area: Area): Promise<Verdict> {
  const own = await findSignal(
    tree,
    [{ files: ["{AGENTS,CLAUDE,GEMINI}.md"] }],
    area.folder === "." ? [] : [area.folder],
  );
  if (own.status === "pass") return own;
  const rule = tree.match(TABLE.files.rules).find((path) => {
    const text = tree.text(path);
    const isFor =
      posix.basename(path).split(".")[0] === areaSlug(area) ||
      /^---\n[\s\S]*?\n---/.exec(text)?.[0].includes(`${area.folder}/**`);
    return isFor && hasRealContent(path, text);
  });
  return rule ? pass(`${rule} is there.`, rule) : own;
}
