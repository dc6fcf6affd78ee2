import { declaredName } from "../../repository/languages/common/declared-name.ts";
import type { Document } from "../format/document.ts";
import type { Position, Selection } from "../format/tour.ts";
import { locateStep } from "../player/locate-step.ts";
import { uniquePattern } from "../player/pattern.ts";
import { LineFollower } from "./follow-line.ts";
import { Lines } from "./lines.ts";
import type { Origin, Verdict } from "./origins.ts";

// This far from the nearest change, a line needs no search.
const UNCHANGED_MARGIN = 15;

interface Followed {
  line: number;
  sure: boolean;
}

/** Two versions of a file. Lines count from 1. */
class Versions {
  readonly #sameHead: number;
  readonly #sameTail: number;
  #follower?: LineFollower;

  constructor(
    readonly before: Document,
    readonly after: Document,
  ) {
    const [old, now] = [before.lines, after.lines];
    let [head, tail] = [0, 0];
    while (head < old.length && old[head] === now[head]) head++;
    while (tail < old.length && old[old.length - 1 - tail] === now[now.length - 1 - tail]) tail++;
    this.#sameHead = before.text === after.text ? Number.POSITIVE_INFINITY : head;
    this.#sameTail = tail;
  }

  follow(line: number): Followed | undefined {
    const { before, after } = this;
    const fromEnd = before.lines.length - line;
    if (fromEnd < 0) return undefined;
    if (line + UNCHANGED_MARGIN <= this.#sameHead) return { line, sure: true };
    if (fromEnd + UNCHANGED_MARGIN < this.#sameTail) return { line: after.lines.length - fromEnd, sure: true };
    this.#follower ??= new LineFollower(new Lines(before), new Lines(after));
    const match = this.#follower.follow(line - 1);
    return match && { line: match.at + 1, sure: match.sure };
  }

  followPosition({ line, character }: Position): (Position & Followed) | undefined {
    const match = this.follow(line);
    const [before = "", after = ""] = [this.before.lines[line - 1], match && this.after.lines[match.line - 1]];
    return match && { ...match, character: shiftCharacter(character, before, after) };
  }

  /** A selection of whole lines ends at the start of the next line, which is not part of it. */
  followEnd({ start, end }: Selection): (Position & Followed) | undefined {
    const last = end.character === 1 && end.line > start.line ? this.follow(end.line - 1) : undefined;
    const hasNext = last?.sure && last.line < this.after.lines.length;
    return hasNext ? { line: last.line + 1, character: 1, sure: true } : this.followPosition(end);
  }
}

/** Keeps a column on the same character, or at the same edge of the line. */
function shiftCharacter(character: number, before: string, after: string): number {
  if (before === after || character === 1) return character;
  if (character > before.trimEnd().length) return after.trimEnd().length + 1;
  const indent = (text: string): number => text.length - text.trimStart().length;
  const [start, rest] = [before.slice(0, character - 1).trimStart(), before.slice(character - 1)];
  const keepsOnlyRest = !after.trimStart().startsWith(start) && after.endsWith(rest);
  const shift = keepsOnlyRest ? after.length - before.length : indent(after) - indent(before);
  return Math.min(Math.max(character + shift, 1), after.length + 1);
}

function followLines({ step: { line, selection, pattern }, path }: Origin, file: string, versions: Versions): Verdict {
  const main = line === undefined ? undefined : versions.follow(line);
  const [start, end] = selection ? [versions.followPosition(selection.start), versions.followEnd(selection)] : [];
  const shown = main ?? end ?? start;
  if (!shown) return { status: "gone" };
  const place = { file, line: shown.line };
  const isTorn = selection && start && end && start.line > end.line && selection.start.line <= selection.end.line;
  if ((line && !main?.sure) || (selection && !(start?.sure && end?.sure)) || isTorn) return { status: "unsure", place };

  const stayed = main?.line === line && start?.line === selection?.start.line && end?.line === selection?.end.line;
  if (stayed && file === path) return { status: "ok", place };
  const position = ({ line, character }: Position): Position => ({ line, character });
  const moved = start && end && { start: position(start), end: position(end) };
  return { status: "moved", place, repair: { line: main?.line, selection: moved, pattern } };
}

function followSearch(origin: Origin, file: string, oldLine: number, versions: Versions): Verdict {
  const { tour, number, step, path } = origin;
  const { after } = versions;
  const now = locateStep(tour, number, step, after);
  const match = versions.follow(oldLine);
  // A pattern that still matches is doing its job, unless a new match has come before the old one.
  const overtaken = match?.sure && match.line !== now.line && now.search?.lines.includes(match.line);
  if (now.search?.lines.length && !overtaken && (file === path || match?.line === now.line)) {
    const place = { file, line: now.line };
    return file === path ? { status: "ok", place } : { status: "moved", place, repair: { pattern: step.pattern } };
  }
  if (!match) return { status: "gone" };
  const { line, sure } = match;
  // A marker is a comment in the source, and only the author can put it back.
  if (!sure || !step.pattern) return { status: "unsure", place: { file, line } };
  const pattern = uniquePattern(after, line, declaredName(after.lines[line - 1] ?? ""));
  return { status: "moved", place: { file, line }, repair: pattern ? { pattern } : { line } };
}

function verdictOn(origin: Origin, file: string, after: Document | undefined): Verdict {
  const { text, path } = origin;
  if (!text || text.location.by === "nothing")
    return file === path ? { status: "ok", place: { file } } : { status: "moved", place: { file }, repair: {} };
  if (!after) return { status: "gone" };
  const versions = new Versions(text.document, after);
  return text.location.search
    ? followSearch(origin, file, text.location.line, versions)
    : followLines(origin, file, versions);
}

/** Follows a step's anchor from the text that it was set on into `after`, the text of `file` today. */
export function followAnchor(origin: Origin, file: string, after: Document | undefined): Verdict {
  const verdict = verdictOn(origin, file, after);
  return verdict.repair && file !== origin.path ? { ...verdict, repair: { ...verdict.repair, file } } : verdict;
}
