import { posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import { namedTask, type Repository } from "../../repository/projects/repository.ts";
import { isPlaceholder, withoutComments } from "../../repository/projects/script-text.ts";
import type { Task } from "../../repository/projects/tasks.ts";
import { fail, type Purpose, pass, TABLE, type Verdict } from "./table.ts";

// A YAML key that holds no command, a row of a matrix, or a list of names.
const LABEL =
  /^(?:- )?(?:(?!(?:run|uses|\w*script|commands?|cmd|entry|bash|sh|pwsh|powershell|goals?|tasks|arguments|args):)[\w-]+:(?: |$)|[{[]|(["'])[\w-]+\1,)/;
const NOT_RUN =
  /^(?:- |run: |[@"'])*(?:echo|printf)\b|\b(?:pip3?|pipx|uv tool|npm|pnpm|yarn|go|gem|cargo|apt-get|apt|brew|rustup \w+)(?: -\S+)* (?:install|add|i)\b|--version\b|^[\w.-]+:$/;
const RUNNERS: Record<string, string> = {
  npm: "npm|pnpm|yarn|bun|turbo|nx|lerna|run-[sp]|npm-run-all|concurrently|node --run",
  make: "g?make|MAKE",
  composer: "composer|^@\\w+",
};
const PRE_COMMIT = ".pre-commit-config.{yaml,yml}";
const STEP =
  /^\s*(?:- )?(?:run|uses|script|steps|commands?|install|jobs|tasks?|include|extends|template|language|build\w*):|\b(?:sh|bat|steps)\b/m;

interface Line {
  text: string;
  /** The files that lead to it, from the one where the search began. */
  via: string[];
}

/** The commands in a script or a pipeline's file, without comments, labels, messages and installs. */
const linesOf = (script: string, via: string[]): Line[] =>
  withoutComments(script)
    .replace(/\\\n/g, " ")
    // In a pre-commit file, the id of a hook names its tool.
    .replace(/^\s*- id:/gm, (key) => (via.at(-1)?.includes("pre-commit-config") ? "" : key))
    .split(/\n|&&|;/)
    .map((line) => line.replace(/\s#.*/, "").trim())
    .filter((text) => text && !LABEL.test(text) && !NOT_RUN.test(text))
    .map((text) => ({ text, via }));

export const pipelines = (tree: FileTree): string[] =>
  tree.match(TABLE.files.ci).filter((path) => {
    const text = withoutComments(tree.text(path));
    return /\.ya?ml$/.test(path) ? STEP.test(text) : !isPlaceholder(text);
  });

const commandPattern = (purpose: Purpose): RegExp => new RegExp(TABLE.commands[purpose]);

/** A task or a commit hook that does this job. */
export function taskThatRuns(purpose: Purpose, { tree, tasks }: Repository): Verdict | undefined {
  const pattern = commandPattern(purpose);
  const does = (script: string, file: string): boolean =>
    linesOf(script, [file]).some(({ text }) => pattern.test(text));
  const task = [...tasks.values()].flat().find(({ body, file }) => does(body, file));
  if (task) return pass(`\`${task.command}\` runs it.`, task.file);
  const file = [...tree.match([PRE_COMMIT]), ...pipelines(tree)].find((path) => does(tree.text(path), path));
  return file ? pass(`${file} runs it.`, file) : undefined;
}

/** Follows CI's steps through the tasks, scripts, local actions and hooks that they call. */
export function ciRuns(purpose: Purpose, { tree, tasks, root }: Repository): Verdict {
  const files = pipelines(tree);
  const pattern = commandPattern(purpose);
  const byName = groupBy([...tasks.values()].flat(), ({ name }) => [name]);
  const seen = new Set<Task | string>(files);
  const queue = files.flatMap((file) => linesOf(tree.text(file), [file]));
  const found = ({ text, via }: Line, ...more: string[]): Verdict =>
    pass(`CI runs \`${text.replace(/^(- )?(\w+: )?/, "").slice(0, 100)}\`.`, ...via, ...more);
  // Maven and Gradle run a configured linter as a part of the build.
  const linted = root.manifests.find(
    ({ path, ecosystem }) => purpose === "lint" && ecosystem.id === "java" && pattern.test(tree.text(path)),
  );

  for (const line of queue) {
    const { text, via } = line;
    if (pattern.test(text) || (purpose === "test" && /^command: ['"]?test\b/.test(text))) return found(line);
    if (linted && /\b(mvnw?|gradlew?)\b.*\b(verify|check|build|install)/.test(text)) return found(line, linted.path);
    const goals = /\bmvnw?( -\S+)*$/.test(text) && /<defaultGoal>([^<]+)/.exec(tree.text("pom.xml"))?.[1];
    if (goals) queue.push({ text: `mvn ${goals.trim()}`, via: [...via, "pom.xml"] });
    const words = text.match(/[\w./:-]+/g) ?? [];
    const names = [
      ...words,
      ...words.map((word) => word.replace(/^npm:/, "")),
      ...(/\bmake$/.test(text) ? ["all"] : []),
      ...(/\brake$/.test(text) ? ["default"] : []),
    ];
    const called = names
      .flatMap((name) => [name, `pre${name}`].flatMap((key) => byName.get(key) ?? []))
      .filter(
        (task) => !seen.has(task) && new RegExp(`(?:^|\\W)(?:${RUNNERS[task.runner] ?? task.runner})\\b`).test(text),
      );
    const named = namedTask(called, [
      new RegExp(`^${purpose}s?($|[:_-](?!compile|build|setup|install|clean|types|deps))`),
    ]);
    if (named) return found(line, named.file);
    for (const task of called) {
      seen.add(task);
      queue.push(...linesOf(task.body, [...via, task.file]));
    }
    const scripts = words
      .filter((word) => /\/|\.(sh|ps1|cmd|bat)$/.test(word) && !/^\/|\.\.|:|(mvn|gradle)w$/.test(word))
      .flatMap((word) => (/\buses:/.test(text) ? [`${word}/action.yml`, `${word}/action.yaml`] : word))
      .map((word) => posix.normalize(word))
      .filter((path) => /\.(sh|ps1|cmd|bat)$|action\.ya?ml$|(^|\/)[\w-]+$/.test(path));
    for (const path of [
      ...scripts,
      ...(/\b(pre-commit|prek)(\/action| run|-ci|-action)/.test(text) ? tree.match([PRE_COMMIT]) : []),
    ]) {
      if (!seen.has(path) && tree.isFile(path)) queue.push(...linesOf(tree.text(path), [...via, path]));
      seen.add(path);
    }
  }
  return fail(
    files.length > 0 ? "No step of CI runs it, directly or through a task or script." : "There is no CI.",
    ...files.slice(0, 3),
  );
}
