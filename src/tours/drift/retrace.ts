import { isDeepStrictEqual } from "node:util";
import { declaredName } from "../format/declarations.ts";
import type { Anchor, Position, Selection } from "../format/tour.ts";
import type { Document } from "../player/document.ts";
import { land } from "../player/land.ts";
import { uniquePattern } from "../player/pattern.ts";
import { Follower, type Match } from "./follow.ts";
import { keyOf, Lines } from "./lines.ts";
import type { Origin, Verdict } from "./origins.ts";

interface Versions {
  before: Document;
  after: Document;
  follow(line: number): Match | undefined;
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

function followPosition({ line, character }: Position, versions: Versions): (Position & { sure: boolean }) | undefined {
  const match = versions.follow(line);
  if (!match) return undefined;
  const [before = "", after = ""] = [versions.before.lines[line - 1], versions.after.lines[match.at]];
  const untouched =
    match.at + 1 === line &&
    (!match.sure || keyOf(before) !== keyOf(after)) &&
    character <= after.length + 1 &&
    character <= before.length;
  return {
    line: match.at + 1,
    character: untouched ? character : shiftCharacter(character, before, after),
    sure: match.sure,
  };
}

/** A selection of whole lines ends at the start of the next line, which is not part of it. */
function followEnd({ start, end }: Selection, versions: Versions): ReturnType<typeof followPosition> {
  const last = end.character === 1 && end.line > start.line ? versions.follow(end.line - 1) : undefined;
  if (last?.sure && last.at + 1 < versions.after.lines.length) return { line: last.at + 2, character: 1, sure: true };
  return followPosition(end, versions);
}

function retraceLines({ step, path }: Origin, file: string, versions: Versions): Verdict {
  const { line, selection } = step;
  const main = line === undefined ? undefined : versions.follow(line);
  const [start, end] = selection ? [followPosition(selection.start, versions), followEnd(selection, versions)] : [];
  const shown = line === undefined ? end?.line : main && main.at + 1;
  const guess = shown ?? end?.line ?? start?.line;
  if (guess === undefined) return { status: "gone" };
  const place = { file, line: guess };
  const keepsOrder =
    !selection || (start && end && start.line <= end.line === selection.start.line <= selection.end.line);
  const sure = (line === undefined || main?.sure) && (!selection || (start?.sure && end?.sure && keepsOrder));
  if (!sure) return { status: "unsure", place };

  const bare = ({ line, character }: Position): Position => ({ line, character });
  const repair: Anchor = { line: line && shown, selection: start && end && { start: bare(start), end: bare(end) } };
  const lineNumbers = ({ line, selection }: Anchor) => [line, selection?.start.line, selection?.end.line];
  const fits =
    !selection ||
    [selection.start, selection.end].every(
      ({ line, character }) =>
        character <= (versions.after.lines[line - 1]?.length ?? 0) + 1 ||
        versions.before.lines[line - 1] === versions.after.lines[line - 1],
    );
  if (file === path && fits && isDeepStrictEqual(lineNumbers(repair), lineNumbers(step)))
    return { status: "ok", place };
  return { status: "moved", place, repair: { ...repair, pattern: step.pattern } };
}

function retraceSearch(origin: Origin, file: string, oldLine: number, versions: Versions): Verdict {
  const { tour, number, step, path } = origin;
  const { after } = versions;
  const now = land(tour, number, step, after);
  const match = versions.follow(oldLine);
  const line = match && match.at + 1;
  // A pattern that still matches is doing its job, unless a new match has come before the old one.
  const overtaken = match?.sure && line !== now.line && now.search?.lines.includes(match.at + 1);
  if (now.search?.lines.length && !overtaken && (file === path || line === now.line)) {
    const place = { file, line: now.line };
    return file === path ? { status: "ok", place } : { status: "moved", place, repair: { pattern: step.pattern } };
  }
  if (line === undefined) return { status: "gone" };
  // A marker is a comment in the source, and only the author can put it back.
  if (!match?.sure || !step.pattern) return { status: "unsure", place: { file, line } };
  const pattern = uniquePattern(after, line, declaredName(after.lines[line - 1] ?? ""));
  return { status: "moved", place: { file, line }, repair: pattern ? { pattern } : { line } };
}

/** Follows a step's anchor from the text that it was set on into `after`, the text of `file` today. */
export function retrace(origin: Origin, file: string, after: Document | undefined): Verdict {
  const verdict = verdictOn(origin, file, after);
  return verdict.repair && file !== origin.path ? { ...verdict, repair: { ...verdict.repair, file } } : verdict;
}

function verdictOn(origin: Origin, file: string, after: Document | undefined): Verdict {
  const { text, path } = origin;
  if (!text || text.landing.by === "nothing")
    return file === path ? { status: "ok", place: { file } } : { status: "moved", place: { file }, repair: {} };
  if (!after) return { status: "gone" };
  const before = text.document;
  const follower = before.text === after.text ? undefined : new Follower(new Lines(before), new Lines(after));
  const follow = (line: number): Match | undefined =>
    line > before.lines.length ? undefined : follower ? follower.follow(line - 1) : { at: line - 1, sure: true };
  return text.landing.search
    ? retraceSearch(origin, file, text.landing.line, { before, after, follow })
    : retraceLines(origin, file, { before, after, follow });
}
