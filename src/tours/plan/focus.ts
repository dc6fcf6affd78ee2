import { posix } from "node:path";
import type { ImportGraph } from "../../repository/sources/import-graph.ts";
import { lowerWords } from "./intent.ts";
import type { ProjectFiles } from "./project-files.ts";

export interface Focus {
  label: string;
  /** False for a path or a package. */
  isSubject: boolean;
  /** How well each file that belongs to the focus fits it. */
  files: ReadonlyMap<string, number>;
  /** Whether a name or a line is about the focus. */
  fits: (name: string) => boolean;
}

const IN_NAME = 12;
const IN_FOLDER = 4;
const IN_DEFINITION = 3;
const ENOUGH_FILES = 4;
// A word that most paths hold, such as the project's name, narrows nothing.
const TOO_COMMON = 0.6;

const stem = (word: string): string => word.replace(/(?<=.{4})(ations?|ings?|ers?|ed|es|e|ies|y)$|(?<=.{2}[^s])s$/, "");

/** "payments" finds `pay` and `Payment`, and "auth" finds `authenticate`. */
export function matcher(words: readonly string[]): (text: string) => boolean {
  const stems = words.map(stem);
  const alike = (word: string, wanted: string): boolean =>
    stem(word) === wanted ||
    (wanted.length > 3 && word.startsWith(wanted)) ||
    (word.length > 2 && wanted.startsWith(word) && /^(ment|entic|oriz|oris|ur|ist)/.test(wanted.slice(word.length)));
  const hints = stems.map((wanted) => wanted.slice(0, 3));
  return (text) =>
    hints.some((hint) => text.toLowerCase().includes(hint)) &&
    lowerWords(text).some((word) => stems.some((wanted) => alike(word, wanted)));
}

function byPlace(project: ProjectFiles, focus: string): Focus | undefined {
  const path =
    project.packages.find(({ name, folder }) => name === focus && folder !== ".")?.folder ??
    posix.normalize(focus).replace(/\/$/, "");
  const files = project.files.filter((file) => file === path || file.startsWith(`${path}/`));
  return files.length > 0
    ? { label: focus, isSubject: false, files: new Map(files.map((file) => [file, 1])), fits: () => false }
    : undefined;
}

/** The few source files whose text speaks of these words most. */
function mostMentioning(project: ProjectFiles, words: readonly string[]): { path: string; count: number }[] {
  const mention = new RegExp(words.map(stem).join("|"), "gi");
  const counts = project.sources.map((path) => ({ path, count: project.read(path)?.match(mention)?.length ?? 0 }));
  return counts.sort((a, b) => b.count - a.count).slice(0, ENOUGH_FILES + 1);
}

function byWords(
  project: ProjectFiles,
  graph: ImportGraph,
  words: readonly string[],
  isExplicit: boolean,
): Focus | undefined {
  const code = project.files.filter((path) => ["source", "test"].includes(project.parts.get(path) ?? ""));
  const files = new Map<string, number>();
  const add = (path: string, score: number): unknown => score > 0 && files.set(path, (files.get(path) ?? 0) + score);
  const specific = words.filter((word) => {
    const fits = matcher([word]);
    const scores = code.map(
      (path) =>
        IN_NAME * Number(fits(posix.parse(path).name)) +
        IN_FOLDER * Number(fits(posix.dirname(path))) +
        IN_DEFINITION * Number(graph.get(path)?.defines.some(fits) ?? false),
    );
    const count = scores.filter(Boolean).length;
    if (code.length > 2 * ENOUGH_FILES && count > TOO_COMMON * code.length && !isExplicit) return false;
    for (const [at, path] of code.entries()) add(path, scores[at] ?? 0);
    return count > 0 || isExplicit;
  });
  const named = [...files.keys()].filter((path) => project.parts.get(path) === "source");
  if (specific.length > 0 && named.length < ENOUGH_FILES)
    for (const { path, count } of mostMentioning(project, specific)) add(path, Math.min(Math.log2(1 + count), 6) / 2);
  return files.size > 0 ? { label: specific.join(", "), isSubject: true, files, fits: matcher(specific) } : undefined;
}

/** What `focus` names: a path, a package, or else a subject. Without it, what the request's own words name. */
export function findFocus(
  project: ProjectFiles,
  graph: ImportGraph,
  focus: string | undefined,
  subject: readonly string[],
): Focus | undefined {
  return (
    (focus === undefined ? undefined : byPlace(project, focus)) ?? byWords(project, graph, subject, focus !== undefined)
  );
}
