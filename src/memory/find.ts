import { resolve } from "node:path";
import picomatch from "picomatch";
import type { Context } from "../base/call/context.ts";
import type { Problem } from "../base/errors/problem.ts";
import { coversEverything } from "../base/instructions/front-matter.ts";
import { withDeadline } from "../base/patterns/deadline.ts";
import { allLocations, type MemoryFile, memoryFilesIn, type ScopeWord, scopeOf } from "./locations.ts";
import { textOf } from "./sections.ts";
import { bm25Scores } from "./similarity.ts";

/** 2 for a glob that singles the path out, 1 for one that takes every file, else 0. */
function fitOf({ globs, location, path: name }: MemoryFile, path: string): number {
  if (coversEverything(globs)) return 1;
  // VS Code lets a glob match at any depth, and all three do so for a bare name.
  const anchored = globs.map((glob) => {
    const floats = location.target === "copilot" ? !/^(\/|\*\*\/)/.test(glob) : !glob.includes("/");
    return (floats ? "**/" : "") + glob.replace(/^\.?\//, "");
  });
  const matches = (): boolean => anchored.some((glob) => glob && picomatch.isMatch(path, glob, { dot: true }));
  return withDeadline(`A glob in ${name}`, matches) ? 2 : 0;
}

function whyUnread({ location, globs, path }: MemoryFile): Problem[] {
  const warning = (code: string, message: string): Problem[] => [{ severity: "warning", code, message, file: path }];
  if (location.legacy)
    return warning(
      "legacy_folder",
      "Only VS Code's local sessions read this folder. Move the file to ~/.copilot/instructions/.",
    );
  if (location.target === "claude" && location.scope === "global" && !coversEverything(globs))
    return warning("not_applied", "Claude Code skips a user-level rule that has paths. Remove that key.");
  return globs.length === 0
    ? warning("not_applied", "It names no files to apply to, so it is not loaded unasked.")
    : [];
}

export function findLessons(
  { query, file, scope }: { query?: string; file?: string; scope?: ScopeWord },
  context: Context,
) {
  const problems: Problem[] = [];
  const files = allLocations(context)
    .filter((location) => !scope || location.scope === scopeOf(scope))
    .flatMap((location) => memoryFilesIn(location, context, problems));
  const { workspace } = context;
  const subject = file && workspace.relative(resolve(workspace.root, file.replaceAll("\\", "/"))).replace(/^\//, "");
  const lessons = files.flatMap((held) => {
    const fit = subject ? fitOf(held, subject) : 1;
    return fit ? held.lessons.map((lesson) => ({ ...lesson, domain: held.domain, held, fit })) : [];
  });
  const scores = query ? bm25Scores(query, lessons) : lessons.map(() => 1);
  const ranked = lessons
    .map((lesson, at) => ({ lesson, score: scores[at] ?? 0 }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || b.lesson.fit - a.lesson.fit);
  return {
    ok: true,
    domains: files.map(({ domain, location, path, globs, lessons: own }) => ({
      domain,
      scope: location.scope,
      target: location.target,
      path,
      apply_to: globs,
      lessons: own.length,
    })),
    lessons: ranked.map(({ lesson }) => {
      const { domain, title, line, held } = lesson;
      return { domain, title, text: textOf(lesson), path: held.path, line, scope: held.location.scope };
    }),
    problems: [...problems, ...files.flatMap(whyUnread)],
  };
}
