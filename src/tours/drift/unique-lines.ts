import { hasWords, type Lines, range } from "./lines.ts";

export type Direction = 1 | -1;

export const NEARBY = 6;
// A unique line across a blank line is likely to belong to the next block.
export const BLANK_COST = 3;

/** How two versions of a file relate by their unique lines: those with words that stand exactly once in each. */
export class UniqueLines {
  constructor(
    readonly before: Lines,
    readonly after: Lines,
  ) {}

  /** Where the line at `at` is now, if it is a unique line. */
  placeOf(at: number): number | undefined {
    const key = this.before.key(at);
    const places = this.after.placesOf(key);
    return places.length === 1 && this.before.placesOf(key).length === 1 && hasWords(key) ? places[0] : undefined;
  }

  /** The nearest unique line on one side, in both versions. The edge of the file counts as one. */
  nearest(at: number, direction: Direction): [number, number] {
    for (let other = at + direction; other >= 0 && other < this.before.keys.length; other += direction) {
      const place = this.placeOf(other);
      if (place !== undefined) return [other, place];
    }
    return direction < 0 ? [-1, -1] : [this.before.keys.length, this.after.keys.length];
  }

  /** The lines between the unique lines around `at`, in both versions. */
  gap(at: number): { old: number[]; now: number[] } {
    const [[top, newTop], [bottom, newBottom]] = [this.nearest(at, -1), this.nearest(at, 1)];
    return { old: range(top + 1, bottom), now: range(newTop + 1, newBottom) };
  }

  /** Where `at` is if nothing changed between it and the nearest unique line on one side, and how far off that is. */
  run(at: number, direction: Direction): { at: number; cost: number } | undefined {
    const { before, after } = this;
    const [nearest, newNearest] = this.nearest(at, direction);
    const between = direction < 0 ? range(nearest + 1, at + 1) : range(at, nearest);
    if (between.some((other) => before.keys[other] !== after.keys[other + newNearest - nearest])) return undefined;
    const blanks = between.filter((other) => other !== at && before.key(other) === "").length;
    const atEdge = nearest < 0 || nearest === before.keys.length;
    return { at: at + newNearest - nearest, cost: between.length + BLANK_COST * (blanks + Number(atEdge)) };
  }

  /** The identifying unique lines near `at` that are also near `to`. */
  sharedNeighbours(at: number, to: number): number[] {
    return range(at - NEARBY, at + NEARBY + 1).filter((other) => {
      const place = other !== at && this.before.isIdentifying(other) ? this.placeOf(other) : undefined;
      return place !== undefined && Math.abs(place - to) <= 2 * NEARBY;
    });
  }

  /** How many lines with words are the same on one side of `at` and of `to`, up to the first that differs. */
  agreement(at: number, to: number, direction: Direction): number {
    const { before, after } = this;
    let [old, now, count] = [before.neighbour(at, direction), after.neighbour(to, direction), 0];
    for (
      let step = 0;
      step < 2 * NEARBY && old !== undefined && now !== undefined && before.key(old) === after.key(now);
      step++
    ) {
      count += Number(hasWords(before.key(old)));
      [old, now] = [before.neighbour(old, direction), after.neighbour(now, direction)];
    }
    return count;
  }
}
