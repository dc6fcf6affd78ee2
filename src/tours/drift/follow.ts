import { declaredName, hasWords, isDistinctive, type Lines, similarity } from "./lines.ts";

/** Where a line went. The index counts from 0. */
export interface Match {
  at: number;
  sure: boolean;
}

type Direction = 1 | -1;

export const NEARBY = 6;
// A landmark across a blank line is likely to belong to the next block.
const BLANK_COST = 3;
const SURE_SIMILARITY = 0.6;
const LIKELY_SIMILARITY = 0.45;
const CLEAR_LEAD = 0.15;
const WIDEST_EDIT = 400;

const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(to - from, 0) }, (_, at) => from + at);

/**
 * Finds the lines of one version of a file in another. It steers by landmarks: lines with words
 * that stand exactly once in each version. Unlike a diff, this also follows blocks that changed order.
 */
export class Follower {
  readonly #followed = new Map<number, Match | undefined>();

  constructor(
    private readonly before: Lines,
    private readonly after: Lines,
  ) {}

  follow(at: number): Match | undefined {
    if (!this.#followed.has(at)) this.#followed.set(at, this.#search(at));
    return this.#followed.get(at);
  }

  #search(at: number): Match | undefined {
    if (this.before.document.text === this.after.document.text) return { at, sure: true };
    let guess: Match | undefined;
    for (const method of [this.#asLandmark, this.#asBlockEnd, this.#byRun, this.#byOrder, this.#asEdited]) {
      const match = method.call(this, at);
      if (match?.sure) return match;
      guess ??= match;
    }
    return guess;
  }

  /** The distinctive lines near `at` that are also near `to`. */
  companions(at: number, to: number): string[] {
    return range(at - NEARBY, at + NEARBY + 1).flatMap((other) => {
      const key = this.before.key(other);
      const place = other !== at && isDistinctive(key) ? this.#landmark(other) : undefined;
      return place !== undefined && Math.abs(place - to) <= 2 * NEARBY ? [key] : [];
    });
  }

  #landmark(at: number): number | undefined {
    const key = this.before.key(at);
    const places = this.after.placesOf(key);
    return places.length === 1 && this.before.placesOf(key).length === 1 && hasWords(key) ? places[0] : undefined;
  }

  /** The nearest landmark on one side, in both versions. The edge of the file counts as one. */
  #fence(at: number, direction: Direction): [number, number] {
    for (let other = at + direction; other >= 0 && other < this.before.keys.length; other += direction) {
      const place = this.#landmark(other);
      if (place !== undefined) return [other, place];
    }
    return direction < 0 ? [-1, -1] : [this.before.keys.length, this.after.keys.length];
  }

  /** The lines between the landmarks around `at`, in both versions. */
  #gap(at: number): { old: number[]; now: number[] } {
    const [[top, newTop], [bottom, newBottom]] = [this.#fence(at, -1), this.#fence(at, 1)];
    return { old: range(top + 1, bottom), now: range(newTop + 1, newBottom) };
  }

  /** The line that opens the block around `at`; -1 at the top level. */
  #opener(lines: Lines, at: number): number {
    return lines.above(at, lines.indent(at) - 1) ?? -1;
  }

  /** False when the two lines sit in blocks that are known to be different ones. */
  #sameBlock(at: number, to: number): boolean {
    const [opener, newOpener] = [this.#opener(this.before, at), this.#opener(this.after, to)];
    if (opener < 0 || newOpener < 0) return opener === newOpener;
    if (this.before.key(opener) === this.after.key(newOpener))
      return this.#landmark(opener) === newOpener || this.#sameBlock(opener, newOpener);
    const match = this.follow(opener);
    return match?.sure === true && match.at === newOpener;
  }

  #asLandmark(at: number): Match | undefined {
    const to = this.#landmark(at);
    if (to === undefined) return undefined;
    const key = this.before.key(at);
    const speaksForItself = declaredName(key) !== undefined || (isDistinctive(key) && this.before.indent(at) === 0);
    const inOrder = isDistinctive(key) && this.#gap(at).now.includes(to) && this.#landmarkNear(at, to);
    return {
      at: to,
      sure: speaksForItself || inOrder || this.companions(at, to).length > 0 || this.#sameBlock(at, to),
    };
  }

  #landmarkNear(at: number, to: number): boolean {
    return ([-1, 1] as const).some((side) => Math.abs(this.#fence(at, side)[1] - to) <= NEARBY);
  }

  /** A lone closing bracket goes where the block that it closes now ends. */
  #asBlockEnd(at: number): Match | undefined {
    const { before, after } = this;
    if (!/^([)\]}]+|end|fi|done|<\/[\w:.-]+>)$/.test(before.key(at))) return undefined;
    const opener = before.above(at, before.indent(at));
    if (opener === undefined || before.indent(opener) !== before.indent(at)) return undefined;
    const isEnd = (lines: Lines, start: number) => (other: number) =>
      lines.key(other) !== "" &&
      lines.indent(other) <= lines.indent(start) &&
      !/^[{[(]$|^\).*[{:]$/.test(lines.key(other));
    if (range(opener + 1, at).some(isEnd(before, opener))) return undefined;
    const start = this.follow(opener);
    const end = start?.sure ? range(start.at + 1, after.keys.length).find(isEnd(after, start.at)) : undefined;
    return end !== undefined && after.key(end) === before.key(at) ? { at: end, sure: true } : undefined;
  }

  /** Where `at` is if nothing changed between it and the nearest landmark on one side, and how far away that is. */
  #run(at: number, direction: Direction): { at: number; cost: number } | undefined {
    const [fence, newFence] = this.#fence(at, direction);
    const between = direction < 0 ? range(fence + 1, at + 1) : range(at, fence);
    if (between.some((other) => this.before.keys[other] !== this.after.keys[other + newFence - fence]))
      return undefined;
    const blanks = between.filter((other) => other !== at && this.before.key(other) === "").length;
    const atEdge = fence < 0 || fence === this.before.keys.length;
    return { at: at + newFence - fence, cost: between.length + BLANK_COST * (blanks + Number(atEdge)) };
  }

  #byRun(at: number): Match | undefined {
    const [up, down] = [this.#run(at, -1), this.#run(at, 1)];
    if (up && up.at === down?.at) return { at: up.at, sure: true };
    const runs = [up, down].filter((run) => run !== undefined);
    const key = this.before.key(at);
    // The player shows a step's text under its line, so a blank line belongs to the code above it.
    if (key === "") return runs[0] && { at: runs[0].at, sure: runs[0] === up || runs[0].cost <= 2 };
    // A repeated line must not pass for its twin in the next block, which leads up to the same landmark.
    const [best, second] = runs.filter((run) => this.#sameBlock(at, run.at)).sort((a, b) => a.cost - b.cost);
    if (!best) return runs[0] && { at: runs[0].at, sure: false };
    const twinsLost = this.after.placesOf(key).length < this.before.placesOf(key).length;
    const ownBlock = this.#opener(this.before, at) >= 0 && this.#twinsInBlock(at) === 1;
    return { at: best.at, sure: second ? best.cost < second.cost : ownBlock || !twinsLost || best.cost <= BLANK_COST };
  }

  #twinsInBlock(at: number): number {
    const opener = this.#opener(this.before, at);
    return this.before.placesOf(this.before.key(at)).filter((twin) => this.#opener(this.before, twin) === opener)
      .length;
  }

  /** A repeated line whose neighbours changed: the same number of them in the same block, in the same order. */
  #byOrder(at: number): Match | undefined {
    const key = this.before.key(at);
    if (!hasWords(key)) return undefined;
    const { old, now } = this.#gap(at);
    const twins = old.filter((other) => this.before.key(other) === key);
    const newTwins = now.filter((other) => this.after.key(other) === key);
    const to = twins.length === newTwins.length ? newTwins[twins.indexOf(at)] : undefined;
    if (to !== undefined) return { at: to, sure: this.#sameBlock(at, to) };
    const inBlock = newTwins.filter((other) => this.#sameBlock(at, other));
    return inBlock[0] === undefined
      ? undefined
      : {
          at: inBlock[0],
          sure: inBlock.length === 1 && this.#twinsInBlock(at) === 1 && this.#opener(this.before, at) >= 0,
        };
  }

  #asEdited(at: number): Match | undefined {
    const { before, after } = this;
    const key = before.key(at);
    if (!hasWords(key)) return undefined;
    const name = declaredName(key);
    const declaring = (lines: Lines): number[] =>
      range(0, lines.keys.length).filter(
        (other) => name && lines.key(other).includes(name) && declaredName(lines.key(other)) === name,
      );
    const [declared, ...overloads] = declaring(after);
    if (declared !== undefined && overloads.length === 0 && declaring(before).length === 1)
      return { at: declared, sure: this.#sameBlock(at, declared) || this.companions(at, declared).length > 0 };

    const { old, now } = this.#gap(at);
    const fresh = now.filter((other) => before.placesOf(after.key(other)).length === 0).slice(0, WIDEST_EDIT);
    const [best, second] = fresh
      .map((other) => ({ at: other, score: similarity(key, after.key(other)) }))
      .sort((a, b) => b.score - a.score);
    // Rewritten in place: the lines between the same neighbours are as many as before.
    const inPlace = old.length === now.length ? now[old.indexOf(at)] : undefined;
    if (!best || best.score < LIKELY_SIMILARITY)
      return inPlace !== undefined && fresh.includes(inPlace) && old.length <= NEARBY
        ? { at: inPlace, sure: false }
        : undefined;
    const rivals = old.filter((other) => other !== at && after.placesOf(before.key(other)).length === 0);
    const rivalScore = Math.max(
      second?.score ?? 0,
      ...rivals.map((other) => similarity(before.key(other), after.key(best.at))),
    );
    const stands = best.at === inPlace ? best.score >= rivalScore : best.score - rivalScore >= CLEAR_LEAD;
    const hasNeighbour = this.#keepsNeighbour(at, best.at, -1) || this.#keepsNeighbour(at, best.at, 1);
    return {
      at: best.at,
      sure: best.score >= SURE_SIMILARITY && stands && hasNeighbour && this.#sameBlock(at, best.at),
    };
  }

  /** Whether the next line with words on one side is still the same. */
  #keepsNeighbour(at: number, to: number, direction: Direction): boolean {
    const neighbour = ({ keys }: Lines, from: number): string | undefined =>
      range(1, NEARBY)
        .map((step) => keys[from + step * direction] ?? "")
        .find(hasWords);
    const old = neighbour(this.before, at);
    return old !== undefined && old === neighbour(this.after, to);
  }
}
