import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../base/call/context.ts";
import { Failure } from "../base/errors/failure.ts";
import { type Problem, warning } from "../base/errors/problem.ts";
import { coversEverything } from "../base/instructions/front-matter.ts";
import { RULE_PLACES } from "../base/instructions/locations.ts";
import { didYouMean } from "../base/text/nearest.ts";
import { clip } from "../base/text/wording.ts";
import { defaultGlobs, intendedDomain, pickDomain } from "./domains.ts";
import type { Edit } from "./edit.ts";
import {
  locationOf,
  type MemoryFile,
  memoryFileIn,
  memoryFilesIn,
  type RuleLocation,
  readRuleFile,
} from "./locations.ts";
import type { Request } from "./request.ts";
import { composeLesson, type Lesson, type Section, textOf } from "./sections.ts";
import { compareLessons, type Verdict } from "./similarity.ts";

export interface Plan {
  action: "created" | "appended" | "replaced" | "duplicate" | "needs_confirmation";
  absolute: string;
  domain: string;
  title: string;
  /** Undefined where nothing is to be written. */
  edit?: Edit;
  apply_to?: string[];
  suggested_domains?: string[];
  /** The lesson that this one repeats, resembles or replaces. */
  existing?: { title: string; text: string; path: string; line: number };
  problems: Problem[];
  next?: string;
}

interface Match {
  file: MemoryFile;
  section: Section;
  verdict: Verdict;
  share: number;
}

const shown = ({ file, section }: Match): Plan["existing"] => ({
  title: section.title,
  text: clip(textOf(section), 8000),
  path: file.path,
  line: section.line,
});

const matchesIn = (files: readonly MemoryFile[], lesson: Lesson): Match[] =>
  files
    .flatMap((file) => file.lessons.map((section) => ({ file, section, ...compareLessons(lesson, section) })))
    .sort((a, b) => Number(b.verdict === "same") - Number(a.verdict === "same") || b.share - a.share);

function toReplace(wanted: string | true, matches: readonly Match[], lesson: Lesson): Match {
  const title = wanted === true ? lesson.title : wanted.replace(/^#+/, "").trim();
  const titled = matches.filter(({ section }) => section.title.toLowerCase() === title.toLowerCase());
  if (titled.length > 1) {
    const places = titled.map(({ file, section }) => `${file.path}:${section.line}`).join(" and ");
    throw new Failure("ambiguous", `Two lessons have that title: ${places}.`, "Name the domain, or retitle one.");
  }
  const match = titled[0] ?? (wanted === true ? matches.find(({ verdict }) => verdict !== "different") : undefined);
  if (match) return match;
  const titles = matches.map(({ section }) => section.title);
  const hint = didYouMean(title, titles) ?? "Check the scope and domain with memory_find.";
  throw new Failure("not_found", `There is no lesson ${JSON.stringify(title)} to replace.`, hint);
}

/** The globs that the file ends up with. An existing file's are only ever widened. */
function globsFor(
  { globs }: Request,
  location: RuleLocation,
  domain: string,
  file: MemoryFile | undefined,
  problems: Problem[],
): string[] {
  const warn = (code: string, message: string): number => problems.push(warning(code, message));
  if (location.target === "claude" && location.scope === "global") {
    if (globs.length > 0)
      warn("globs_ignored", "Claude Code skips a user-level rule that has paths, so none were written.");
    return file?.globs ?? ["**"];
  }
  if (!file) return globs.length > 0 ? globs : defaultGlobs(domain);
  if (coversEverything(file.globs)) return file.globs;
  if (file.globs.length + globs.length === 0)
    warn("not_applied", `${file.path} names no files, so it is not loaded unasked. Pass apply_to to give it some.`);
  return [...new Set([...file.globs, ...globs])];
}

/** Decides what a save would do, and changes nothing. */
export function planSave(request: Request, location: RuleLocation, context: Context): Plan {
  const problems: Problem[] = [];
  const lesson = composeLesson(request.text, request.title);
  const here = memoryFilesIn(location, context, problems);
  const otherLocation = locationOf(location.target, location.scope === "global" ? "workspace" : "global", context);
  const there = otherLocation ? memoryFilesIn(otherLocation, context, []) : [];
  const known = [...here, ...there];
  const picked = request.domain ? { domain: request.domain, suggestions: [] } : pickDomain(request.text, known);

  function writing(action: Plan["action"], domain: string, file?: MemoryFile, replacing?: number): Plan {
    const kept = file?.lessons.length || file?.globs.length ? file : undefined;
    const globs = globsFor(request, location, domain, kept, problems);
    const changed = globs.length !== kept?.globs.length;
    const edit = { target: location.target, domain, lesson, replacing, globs: changed ? globs : undefined };
    const absolute = file?.absolute ?? memoryFileIn(location, domain);
    return { action, absolute, domain, title: lesson.title, edit, apply_to: globs, problems };
  }

  if (request.replace) {
    const candidates = here.filter(({ domain }) => !request.domain || domain === request.domain);
    const match = toReplace(request.replace, matchesIn(candidates, lesson), lesson);
    return { ...writing("replaced", match.file.domain, match.file, match.section.line), existing: shown(match) };
  }

  const { domain, suggestions } = picked;
  const unsaved = { absolute: memoryFileIn(location, domain), domain, title: lesson.title, problems };
  const intended = request.confirm
    ? undefined
    : intendedDomain(
        domain,
        known.map((file) => file.domain),
      );
  if (request.domain && intended) {
    const next = `Save it with the domain ${intended}, or pass confirm to start the new domain ${domain}.`;
    return { action: "needs_confirmation", ...unsaved, suggested_domains: [intended], next };
  }

  // What the agent loads along with this lesson: the domain's own instructions, and lessons for every file.
  const instructions = join(location.folder, domain + RULE_PLACES[location.target].ending);
  const loaded = [
    ...here,
    ...(location.scope === "workspace" ? there : []),
    ...(existsSync(instructions)
      ? [readRuleFile({ location, domain, absolute: instructions }, context, []) ?? []].flat()
      : []),
  ].filter((file) => !request.domain || file.domain === domain || coversEverything(file.globs));
  const match = matchesIn(loaded, lesson).find(({ verdict }) => verdict !== "different");
  const isRepeat = match && textOf(match.section) === textOf(lesson);
  if (match?.verdict === "same" && (isRepeat || !request.confirm)) {
    const { absolute, domain: holder } = match.file;
    const next = isRepeat ? undefined : "Nothing was saved. If the two differ after all, pass confirm.";
    return { action: "duplicate", ...unsaved, absolute, domain: holder, existing: shown(match), next };
  }
  if (match && !request.confirm) {
    const next =
      "It resembles or contradicts an existing lesson: pass replace with that title, or confirm to keep both.";
    return { action: "needs_confirmation", ...unsaved, existing: shown(match), next };
  }

  const file =
    here.find(({ absolute }) => absolute === unsaved.absolute) ?? here.find((kept) => kept.domain === domain);
  const suggested_domains = suggestions.length > 0 ? suggestions : undefined;
  return { ...writing(file ? "appended" : "created", domain, file), suggested_domains };
}
