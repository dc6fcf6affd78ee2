import { distance } from "fastest-levenshtein";
import { groupBy } from "../../base/data/groups.ts";
import { dice } from "../../base/statistics/set-similarity.ts";
import { declaredName } from "../../repository/languages/common/declared-name.ts";
import type { Document } from "../format/document.ts";

const WORD = /[\p{L}\p{N}_$]+/gu;
const COMPARED_LENGTH = 400;
const COMMENT = /^(\/\/|\/?\*|#(?![\w[]))/;
const IMPORT = /^\s*(import|from|use|using|package|#include|require)\b|= require\(/;

/** A line without what formatters change: spacing, the kind of quotes, and a final comma or semicolon. */
export function keyOf(line: string): string {
  const key = line.trim().replace(/\s+/g, "").replaceAll("'", '"');
  return key.length > 1 && (key.endsWith(";") || key.endsWith(",")) ? key.slice(0, -1) : key;
}

export const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

const wordsOf = (text: string): string[] => text.slice(0, COMPARED_LENGTH).match(WORD) ?? [];

/** Too particular to be written twice by chance, unlike `return null` or `} else {`. */
export const isDistinctive = (key: string): boolean => key.length >= 15 && wordsOf(key).join("").length >= 13;

/** From 0 to 1: the mean of how many words and how many characters two lines share. */
export function similarity(a: string, b: string): number {
  const words = dice(new Set(wordsOf(a)), new Set(wordsOf(b)));
  if (words === 0) return 0;
  const [startA, startB] = [keyOf(a.slice(0, COMPARED_LENGTH)), keyOf(b.slice(0, COMPARED_LENGTH))];
  const characters = 1 - distance(startA, startB) / Math.max(startA.length, startB.length);
  return (characters + words) / 2;
}

export function range(from: number, to: number): number[] {
  const numbers = [];
  for (let number = from; number < to; number++) numbers.push(number);
  return numbers;
}

/** A document's lines, ready for comparing. Indexes count from 0. */
export class Lines {
  readonly keys: string[];
  readonly #texts: string[];
  readonly #places: ReadonlyMap<string, number[]>;

  constructor({ lines }: Document) {
    this.#texts = lines;
    this.keys = lines.map(keyOf);
    this.#places = groupBy(this.keys.keys(), (at) => [this.key(at)]);
  }

  key(at: number): string {
    return this.keys[at] ?? "";
  }

  text(at: number): string {
    return this.#texts[at] ?? "";
  }

  placesOf(key: string): readonly number[] {
    return this.#places.get(key) ?? [];
  }

  isImport(at: number): boolean {
    return IMPORT.test(this.text(at));
  }

  declared(at: number): string | undefined {
    return declaredName(this.text(at));
  }

  /** Whether a line is particular enough to identify the code around it. */
  isIdentifying(at: number): boolean {
    return isDistinctive(this.key(at)) || this.declared(at) !== undefined;
  }

  /** The lines that declare a name. */
  declaring(name: string): number[] {
    return range(0, this.keys.length).filter((at) => this.key(at).includes(name) && this.declared(at) === name);
  }

  /** The stars of a block comment stand one column in, which is no deeper level. */
  indent(at: number): number {
    return Math.max(this.text(at).search(/\S/) - Number(/^\s* \*/.test(this.text(at))), 0);
  }

  /** The nearest statement above that is indented by at most `indent`; -1 if there is none. */
  statementAbove(at: number, indent: number): number {
    const starts = (key: string): boolean => hasWords(key) && !COMMENT.test(key) && !key.startsWith(")");
    let other = indent < 0 ? -1 : at - 1;
    while (other >= 0 && !(this.indent(other) <= indent && starts(this.key(other)))) other--;
    return other;
  }

  /** The line that opens the block around `at`; -1 at the top level. */
  opener(at: number): number {
    return this.statementAbove(at, this.indent(at) - 1);
  }

  /** The first line below `start` that is back at its level, passing over the rest of a wrapped header. */
  blockEnd(start: number): number | undefined {
    for (let at = start + 1; at < this.keys.length; at++) {
      const key = this.key(at);
      if (key && this.indent(at) <= this.indent(start) && !COMMENT.test(key) && !/^[{[(#]$|^\).*[{:]$/.test(key))
        return at;
    }
    return undefined;
  }

  /** The nearest line on one side that is not blank. */
  neighbour(at: number, direction: 1 | -1): number | undefined {
    let other = at + direction;
    while (this.keys[other] === "") other += direction;
    return this.keys[other] === undefined ? undefined : other;
  }
}

/** From 0 to 1: how much of what `before` says is in `after`, and the reverse. */
export const resemblance = (before: Lines, after: Lines): number =>
  dice(new Set(before.keys.filter(hasWords)), new Set(after.keys.filter(hasWords)));
