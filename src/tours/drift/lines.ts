import { distance } from "fastest-levenshtein";
import type { Document } from "../player/document.ts";

const WORD = /[\p{L}\p{N}_$]+/gu;
const KEYWORDS =
  "function\\*?|class|interface|struct|enum|trait|type|def|fn|func(?: \\([^)]*\\))?|fun|object|record|module|namespace";
const MODIFIERS =
  "(?:(?:export|default|public|private|protected|internal|static|final|abstract|async|pub(?:\\(\\w+\\))?|case|sealed|override|declare|unsafe) )*";
const DECLARATIONS = [
  new RegExp(`^${MODIFIERS}(?:${KEYWORDS}) ([\\w$]+)`),
  /^export (?:const|let|var) ([\w$]+)/,
  /^(?:public|private|protected) [^=(]*?([\w$]+) ?\(/,
];
const COMPARED_LENGTH = 400;

/** A line without what formatters change: spacing, the kind of quotes, and a final comma or semicolon. */
export const normalise = (line: string): string =>
  line
    .trim()
    .replace(/\s{2,}|\t/g, " ")
    .replaceAll("'", '"')
    .replace(/(?<=.)[;,]$/, "");

export const hasWords = (key: string): boolean => /[\p{L}\p{N}]/u.test(key);

export const wordsOf = (key: string): string[] => key.slice(0, COMPARED_LENGTH).match(WORD) ?? [];

/** Too particular to be written twice by chance, unlike `return null` or `} else {`. */
export const isDistinctive = (key: string): boolean => key.length >= 16 && wordsOf(key).join("").length >= 13;

export function declaredName(key: string): string | undefined {
  const start = key.slice(0, COMPARED_LENGTH);
  return DECLARATIONS.map((declaration) => declaration.exec(start)?.[1]).find(Boolean);
}

/** From 0 to 1: the mean of how many words and how many characters two lines share. */
export function similarity(a: string, b: string): number {
  const [wordsA, wordsB] = [new Set(wordsOf(a)), new Set(wordsOf(b))];
  const shared = [...wordsA].filter((word) => wordsB.has(word)).length;
  if (shared === 0) return 0;
  const [startA, startB] = [a.slice(0, COMPARED_LENGTH), b.slice(0, COMPARED_LENGTH)];
  const characters = 1 - distance(startA, startB) / Math.max(startA.length, startB.length);
  return (characters + (2 * shared) / (wordsA.size + wordsB.size)) / 2;
}

/** A document's lines, ready for comparing. Indexes count from 0. */
export class Lines {
  readonly keys: string[];
  readonly #places = new Map<string, number[]>();

  constructor(readonly document: Document) {
    this.keys = document.lines.map(normalise);
    for (const [at, key] of this.keys.entries()) {
      const places = this.#places.get(key);
      if (places) places.push(at);
      else this.#places.set(key, [at]);
    }
  }

  key(at: number): string {
    return this.keys[at] ?? "";
  }

  placesOf(key: string): readonly number[] {
    return this.#places.get(key) ?? [];
  }

  indent(at: number): number {
    return Math.max(this.document.lines[at]?.search(/\S/) ?? 0, 0);
  }

  /** The nearest line above that is indented by at most `indent` and says something. */
  above(at: number, indent: number): number | undefined {
    for (let other = at - 1; other >= 0; other--)
      if (hasWords(this.key(other)) && this.indent(other) <= indent) return other;
    return undefined;
  }
}

/** From 0 to 1: how much of what `before` says is in `after`, and the reverse. */
export function resemblance(before: Lines, after: Lines): number {
  const [said, saidAfter] = [new Set(before.keys.filter(hasWords)), new Set(after.keys.filter(hasWords))];
  const shared = [...said].filter((key) => saidAfter.has(key)).length;
  return (2 * shared) / (said.size + saidAfter.size || 1);
}
