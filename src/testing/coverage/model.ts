import { Failure } from "../../base/errors/failure.ts";

export interface Tally {
  covered: number;
  total: number;
}

/** What ran of one source file. Adding the same line or branch again can only turn it on. */
export class FileCoverage {
  readonly lines = new Map<number, boolean>();
  /** By line, then by the report's own name for the branch. */
  readonly branches = new Map<number, Map<string, boolean>>();

  addLine(line: number, hit: boolean): void {
    if (line > 0) this.lines.set(line, hit || Boolean(this.lines.get(line)));
  }

  addBranch(line: number, name: string, hit: boolean): void {
    const branches = this.branches.get(line) ?? new Map<string, boolean>();
    this.branches.set(line, branches.set(name, hit || Boolean(branches.get(name))));
  }

  /** For formats that say how many of a line's branches ran, and not which. */
  addBranchCounts(line: number, covered: number, total: number): void {
    for (let at = 0; at < total; at++) this.addBranch(line, String(at), at < covered);
  }

  merge(other: FileCoverage): this {
    for (const [line, hit] of other.lines) this.addLine(line, hit);
    for (const [line, branches] of other.branches) {
      const known = this.branches.get(line);
      // Two formats name a line's branches differently, and then only the better count can be kept.
      if (known && [...branches.keys()].some((name) => !known.has(name))) {
        if (tallyOf(branches.values()).covered > tallyOf(known.values()).covered)
          this.branches.set(line, new Map(branches));
      } else for (const [name, hit] of branches) this.addBranch(line, name, hit);
    }
    return this;
  }

  keepLines(isKept: (line: number) => boolean): void {
    for (const byLine of [this.lines, this.branches])
      for (const line of byLine.keys()) if (!isKept(line)) byLine.delete(line);
  }

  get tallies(): { lines: Tally; branches: Tally } {
    const branches = [...this.branches.values()].flatMap((ofLine) => [...ofLine.values()]);
    return { lines: tallyOf(this.lines.values()), branches: tallyOf(branches) };
  }
}

export function tallyOf(hits: Iterable<boolean>): Tally {
  const all = [...hits];
  return { covered: all.filter(Boolean).length, total: all.length };
}

/** Source files by their path. */
export class Coverage extends Map<string, FileCoverage> {
  of(path: string): FileCoverage {
    const file = this.get(path) ?? new FileCoverage();
    this.set(path, file);
    return file;
  }

  get tallies(): { lines: Tally; branches: Tally } {
    const sums = { lines: { covered: 0, total: 0 }, branches: { covered: 0, total: 0 } };
    for (const { tallies } of this.values())
      for (const kind of ["lines", "branches"] as const) {
        sums[kind].covered += tallies[kind].covered;
        sums[kind].total += tallies[kind].total;
      }
    return sums;
  }
}

export interface Report {
  format: "lcov" | "istanbul" | "cobertura" | "jacoco" | "go";
  /** By the paths that the report gives. */
  files: Coverage;
  /** The folders that it says those start from. */
  sourceRoots?: string[];
}

export const malformed = (name: string, line: number, expected: string, got: string): Failure =>
  new Failure("bad_coverage", `${name}:${line}: expected ${expected}, got ${got}.`);
