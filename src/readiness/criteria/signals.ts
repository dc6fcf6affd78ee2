import { statSync } from "node:fs";
import { join } from "node:path";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { taskThatRuns } from "./commands.ts";
import { activeText, hasRealContent } from "./stubs.ts";
import { fail, pass, type Rule, type Signal, type Verdict } from "./table.ts";

// A file of this size is no stub, and reading a lockfile would take longer than all the rest.
const SURELY_FILLED_BYTES = 8000;

function isFilled(tree: FileTree, path: string): boolean {
  const size = statSync(join(tree.workspace.root, path), { throwIfNoEntry: false })?.size ?? 0;
  return size > (path.endsWith(".lockb") ? 0 : SURELY_FILLED_BYTES) || hasRealContent(path, tree.text(path));
}

/** Passes on the first file that shows a signal. A failure names a file that came close, if there is one. */
export async function findSignal(
  tree: FileTree,
  signals: readonly Signal[],
  folders: readonly string[] = ["."],
): Promise<Verdict> {
  let nearMiss: Verdict | undefined;
  for (const folder of folders)
    for (const { files, contains, says } of signals)
      for (const path of tree.match(files, folder)) {
        // The variables in an example file are often commented out on purpose.
        const text = (): string => (/\benv\b/.test(path) ? tree.text(path) : activeText(path, tree.text(path)));
        const found = contains ? new RegExp(contains, "m").exec(text())?.[0] : isFilled(tree, path);
        const detail =
          typeof found === "string" && found.length > 3
            ? ` has ${found.replace(/[\s:={"[\]<>]+/g, " ").trim()}`
            : " is there";
        if (found && (await tree.isShared(path))) return pass(says ?? `${path}${detail}.`, path);
        if (found) nearMiss ??= fail(`${path} is ignored by git, so a clone lacks it.`, path);
        else if (!isFilled(tree, path)) nearMiss ??= fail(`${path} is empty or only a placeholder.`, path);
      }
  return nearMiss ?? fail("None was found.");
}

/** What the table says of a rule: its files, then the commands that stand for them. */
export async function bySignals(rule: Rule, repository: Repository, folder: string): Promise<Verdict> {
  const { tree, projects, root, apps } = repository;
  const verdict = await findSignal(
    tree,
    rule.signals ?? [],
    rule.inApps ? projects.map((project) => project.folder) : [folder],
  );
  if (verdict.status === "pass") return verdict;
  const compiled =
    rule.compiled && [root, ...apps].flatMap(({ manifests }) => manifests).find(({ ecosystem }) => ecosystem.compiled);
  if (compiled) return pass(`The compiler checks types in a ${compiled.ecosystem.name} project.`, compiled.path);
  return (rule.runs && taskThatRuns(rule.runs, repository)) ?? verdict;
}
