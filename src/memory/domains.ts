import { readFileSync } from "node:fs";
import { distance } from "fastest-levenshtein";
import { packagePath } from "../base/package/files.ts";
import { stemOf, wordsIn } from "../base/text/words.ts";
import { GENERAL, type MemoryFile } from "./locations.ts";
import { termsOf } from "./similarity.ts";

const COMMON = new Map(
  Object.entries(
    JSON.parse(readFileSync(packagePath("references", "memory", "domains.json"), "utf8")) as Record<
      string,
      { words: string; globs?: string[] }
    >,
  ),
);

/** A language's lessons load with its files, and all others always. */
export const defaultGlobs = (domain: string): string[] => COMMON.get(domain)?.globs ?? ["**"];

function isSlipOf(typed: string, known: string): boolean {
  const letters = (name: string): string => [...name].sort().join("");
  const stems = (name: string): string => name.split("-").map(stemOf).join("");
  const edits = distance(typed, known);
  const swapped = edits === 2 && letters(typed) === letters(known);
  const length = Math.max(typed.length, known.length);
  return swapped || edits <= (length >= 9 ? 2 : length >= 5 ? 1 : 0) || (length < 12 && stems(typed) === stems(known));
}

/** The domain that a new name is probably a slip for. */
export function intendedDomain(typed: string, existing: readonly string[]): string | undefined {
  if (existing.includes(typed) || COMMON.has(typed)) return undefined;
  // A short name that is one letter from a common one is as likely to be meant, as `reach` and `scss` are.
  const common = [...COMMON.keys()].filter((name) => name.length > 5 && distance(typed, name) <= 2);
  return [...existing, ...common].find((known) => isSlipOf(typed, known));
}

/** For a lesson that names no domain: an existing one that clearly fits, else the general one, and other candidates. */
export function pickDomain(text: string, files: readonly MemoryFile[]): { domain: string; suggestions: string[] } {
  const [words, terms] = [new Set(wordsIn(text)), new Set(termsOf(text))];
  const topical = (domain: string): boolean =>
    COMMON.get(domain)
      ?.words.split(" ")
      .some((word) => words.has(word)) === true;
  function fitOf(domain: string): number {
    const name = termsOf(domain);
    const isNamed = domain.length > 2 && name.length > 0 && name.every((term) => terms.has(term));
    const lessons = files.filter((file) => file.domain === domain).flatMap((file) => file.lessons);
    const shared = lessons.map(
      ({ title, body }) => new Set(termsOf(`${title} ${body}`).filter((term) => terms.has(term))).size,
    );
    const most = Math.max(0, ...shared);
    return Number(isNamed || topical(domain)) + (most >= 2 ? most / terms.size : 0);
  }
  const ranked = [...new Set(files.map(({ domain }) => domain))]
    .filter((domain) => domain !== GENERAL)
    .map((domain) => ({ domain, fit: fitOf(domain) }))
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit);
  const [best, second] = ranked;
  const domain = best && best.fit >= 0.4 && best.fit > (second?.fit ?? 0) ? best.domain : GENERAL;
  const candidates = new Set([...ranked.map((entry) => entry.domain), ...[...COMMON.keys()].filter(topical)]);
  return { domain, suggestions: [...candidates].filter((name) => name !== domain).slice(0, 3) };
}
