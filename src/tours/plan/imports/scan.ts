/*
 * Imports are read with patterns and not with a parser: a plan ranks every file of a repository, and
 * parsing 10,000 takes too long. Only the files that become stops are parsed.
 */

/** Names that a file takes from the first of these scopes that defines them. */
export interface Use {
  scopes: string[];
  names: string[];
}

export interface Scan {
  /** Where others look for its names: the file itself, its package or its crate. */
  scope: string;
  defines: string[];
  uses: Use[];
  /** What it passes on, as an index file does. No names means all. */
  forwards?: Use[];
  hasMain?: boolean;
}

export type Scanner = (path: string, text: string) => Scan;

export const captured = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), (match) => match[1] ?? match[2] ?? match[3] ?? "");

/** The names that follow `owner.` in a text. */
export const membersOf = (owner: string, text: string): string[] =>
  captured(text, new RegExp(`(?<![\\w.$])${owner.replace(/[$.]/g, "\\$&")}\\.([\\w$]+)`, "g"));

/** The original names in a list such as `a, b as c`. */
export const listedNames = (list: string): string[] => captured(list, /(?:^|,)\s*(?:type\s+)?([\w$]+)/g);
