import { memoize } from "../../base/data/memoize.ts";
import { findEdit } from "./edited-line.ts";
import { hasWords, isDistinctive, type Lines, range } from "./lines.ts";
import { BLANK_COST, NEARBY, UniqueLines } from "./unique-lines.ts";

/** Where a line went. The index counts from 0. */
export interface Match {
  at: number;
  sure: boolean;
}

const BLOCK_END = /^([)\]}]+(\(\))?|end|fi|done|<\/[\w:.-]+>)$/;
// Decorators, attributes and the edges of a doc comment.
const PREFIX = /^(@[\w.]+(\(.*\))?|#\[.*\]|\/\*\*|\*\/)$/;
const LONGEST_PREFIX = 60;
const SURE_CONTEXT = 3;

const isPreamble = (key: string): boolean => PREFIX.test(key) || key.startsWith("*");

/**
 * Finds the lines of one version of a file in another. A diff always gives an answer, and for a repeated
 * line often a wrong one. This is sure only when a unique line or the enclosing block vouches for the match,
 * and it also follows blocks that changed order.
 */
export class LineFollower {
  readonly unique: UniqueLines;

  constructor(
    private readonly before: Lines,
    private readonly after: Lines,
  ) {
    this.unique = new UniqueLines(before, after);
  }

  readonly follow = memoize((at: number) => this.#search(at));

  #search(at: number): Match | undefined {
    const key = this.before.key(at);
    const isUnique = this.unique.placeOf(at) !== undefined;
    const untouched = isUnique ? undefined : this.#inUnchangedBlock(at);
    if (untouched) return untouched;
    if (key === "") return this.#asBlank(at);
    if (PREFIX.test(key) && !isUnique) return this.#asPrefix(at) ?? this.#asEdited(at);
    const methods = [
      this.#asUniqueLine,
      this.#asBlockEnd,
      this.#byRun,
      this.#byOrder,
      this.#byContext,
      this.#byName,
      this.#asEdited,
    ];
    let guess: Match | undefined;
    for (const method of methods) {
      const match = method.call(this, at);
      if (match?.sure) return match;
      guess ??= match;
    }
    return guess;
  }

  /** Nothing changed between the unique lines on both sides. */
  #inUnchangedBlock(at: number): Match | undefined {
    const up = this.unique.run(at, -1);
    return up && up.at === this.unique.run(at, 1)?.at ? { at: up.at, sure: true } : undefined;
  }

  /** Undefined when the old block is lost and the new one is new, so that either may be an edit of the other. */
  #sameBlock(at: number, to: number): boolean | undefined {
    const { before, after } = this;
    const [opener, newOpener] = [before.opener(at), after.opener(to)];
    if (opener < 0 || newOpener < 0) return opener === newOpener;
    const match = this.follow(opener);
    if (match?.sure) return match.at === newOpener;
    if (before.key(opener) === after.key(newOpener))
      return this.#sameBlock(opener, newOpener) === false ? false : undefined;
    return before.placesOf(after.key(newOpener)).length > 0 ? false : undefined;
  }

  /** Whether a line has no duplicate in its own block. */
  #isAlone(at: number): boolean {
    const { before } = this;
    const opener = before.opener(at);
    if (opener < 0 || BLOCK_END.test(before.key(at))) return false;
    const end = before.blockEnd(opener) ?? before.keys.length;
    return !before
      .placesOf(before.key(at))
      .some(
        (duplicate) => duplicate !== at && duplicate > opener && duplicate < end && before.opener(duplicate) === opener,
      );
  }

  /** The player shows a step's text under its line, so a blank line belongs to the code above it. */
  #asBlank(at: number): Match | undefined {
    const [above, below] = ([-1, 1] as const).map((side) => {
      const neighbour = this.before.neighbour(at, side);
      const match = neighbour === undefined ? undefined : this.follow(neighbour);
      if (neighbour === undefined || !match) return undefined;
      const places = range(0, Math.abs(at - neighbour)).map((step) => match.at - side * (step + 1));
      const blank = places.findLast((_, step) =>
        places.slice(0, step + 1).every((place) => this.after.keys[place] === ""),
      );
      return { blank, sure: match.sure, isEdited: hasWords(this.before.key(neighbour)) };
    });
    if (above?.blank !== undefined)
      return { at: above.blank, sure: above.sure || (above.isEdited && above.blank === below?.blank && below.sure) };
    const hasAbove = this.before.neighbour(at, -1) !== undefined;
    if (below?.blank !== undefined) return { at: below.blank, sure: below.sure && (!hasAbove || above?.sure === true) };
    return this.after.keys[at] === "" && this.before.keys.length === 1 ? { at, sure: true } : undefined;
  }

  /** What stands in front of a definition goes with it. */
  #asPrefix(at: number): Match | undefined {
    const { before, after } = this;
    const decorated = range(at + 1, at + LONGEST_PREFIX).find((other) => !isPreamble(before.key(other)));
    const match = decorated === undefined || !before.key(decorated) ? undefined : this.follow(decorated);
    if (!match) return undefined;
    let to = match.at - 1;
    while (isPreamble(after.key(to)) && after.key(to) !== before.key(at)) to--;
    return after.key(to) === before.key(at) ? { at: to, sure: match.sure } : undefined;
  }

  #asUniqueLine(at: number): Match | undefined {
    const { before, unique } = this;
    const to = unique.placeOf(at);
    if (to === undefined) return undefined;
    const distinctive = isDistinctive(before.key(at));
    const speaksForItself = before.declared(at) !== undefined || (distinctive && before.indent(at) === 0);
    const inOrder = (): boolean =>
      distinctive &&
      unique.gap(at).now.includes(to) &&
      ([-1, 1] as const).some((side) => Math.abs(unique.nearest(at, side)[1] - to) <= NEARBY);
    return {
      at: to,
      sure:
        speaksForItself || unique.sharedNeighbours(at, to).length > 0 || this.#sameBlock(at, to) === true || inOrder(),
    };
  }

  /** A lone closing bracket goes where the block that it closes now ends. */
  #asBlockEnd(at: number): Match | undefined {
    const { before, after } = this;
    const opener = BLOCK_END.test(before.key(at)) ? before.statementAbove(at, before.indent(at)) : -1;
    const start = opener >= 0 && before.blockEnd(opener) === at ? this.follow(opener) : undefined;
    const end = start && after.blockEnd(start.at);
    return start && end !== undefined && after.key(end) === before.key(at) ? { at: end, sure: start.sure } : undefined;
  }

  #byRun(at: number): Match | undefined {
    const [up, down] = [this.unique.run(at, -1), this.unique.run(at, 1)];
    // What lies below a closing bracket says nothing of the block that it closes.
    const runs = [up, BLOCK_END.test(this.before.key(at)) ? undefined : down].filter((run) => run !== undefined);
    // A line must not pass for its duplicate in the next block, which leads up to the same unique line.
    const [best, second] = runs
      .filter((run) => this.#sameBlock(at, run.at) ?? run.cost <= BLANK_COST)
      .sort((a, b) => a.cost - b.cost);
    if (!best)
      return runs.filter((run) => this.#sameBlock(at, run.at) !== false).map((run) => ({ at: run.at, sure: false }))[0];
    const isClose = best.cost <= BLANK_COST;
    return { at: best.at, sure: second ? isClose && best.cost < second.cost : isClose || this.#isAlone(at) };
  }

  /** A repeated line whose neighbours changed, and that is alone in its block or has as many duplicates as before. */
  #byOrder(at: number): Match | undefined {
    const { before, after } = this;
    const key = before.key(at);
    if (!hasWords(key) || BLOCK_END.test(key)) return undefined;
    const inBlock = this.#isAlone(at) ? after.placesOf(key).filter((other) => this.#sameBlock(at, other)) : [];
    if (inBlock[0] !== undefined) return { at: inBlock[0], sure: inBlock.length === 1 };
    const { old, now } = this.unique.gap(at);
    const duplicates = old.filter((other) => before.key(other) === key);
    const newDuplicates = now.filter((other) => after.key(other) === key);
    const to = duplicates.length === newDuplicates.length ? newDuplicates[duplicates.indexOf(at)] : undefined;
    if (to === undefined || this.#sameBlock(at, to) === false) return undefined;
    return { at: to, sure: this.#sameBlock(at, to) === true && (duplicates.length === 1 || old.length === now.length) };
  }

  /** No line nearby is unique, but together they are. */
  #byContext(at: number): Match | undefined {
    const { before, after, unique } = this;
    const shared = (old: number, now: number): number => unique.agreement(old, now, -1) + unique.agreement(old, now, 1);
    const key = before.key(at);
    if (BLOCK_END.test(key)) return undefined;
    const [best, second] = after
      .placesOf(key)
      .map((other) => ({ at: other, shared: shared(at, other) }))
      .sort((a, b) => b.shared - a.shared);
    if (!best || best.shared < 2 || this.#sameBlock(at, best.at) === false) return undefined;
    if (before.placesOf(key).some((duplicate) => shared(duplicate, best.at) > best.shared)) return undefined;
    const isOnly =
      best.shared > (second?.shared ?? 0) &&
      before.placesOf(key).every((duplicate) => duplicate === at || shared(duplicate, best.at) < best.shared);
    const isEnclosed = unique.agreement(at, best.at, -1) > 0 && unique.agreement(at, best.at, 1) > 0;
    return {
      at: best.at,
      sure: isOnly && isEnclosed && best.shared >= SURE_CONTEXT && this.#sameBlock(at, best.at) === true,
    };
  }

  /** A definition whose signature changed. */
  #byName(at: number): Match | undefined {
    const name = this.before.declared(at);
    const [to, ...overloads] = name ? this.after.declaring(name) : [];
    if (!name || to === undefined || overloads.length > 0 || this.before.declaring(name).length > 1) return undefined;
    return { at: to, sure: this.#sameBlock(at, to) === true || this.unique.sharedNeighbours(at, to).length > 0 };
  }

  #asEdited(at: number): Match | undefined {
    const edit = findEdit(this.unique, at);
    return edit && { at: edit.at, sure: edit.clear && this.#sameBlock(at, edit.at) === true };
  }
}
