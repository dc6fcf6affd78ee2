import { overlapHorizontally, turnSize } from "../pdf/geometry.ts";
import { bodySize, isProse, type Line, onSameRow, sameSize } from "./lines.ts";
import { ASIDE_START } from "./markers.ts";
import { findPageHeaders, isPageNumber } from "./page-headers.ts";
import type { Page } from "./pages.ts";

/** A document's lines in drawing order, and the ways in which a sentence can run from one to another. */
export interface ReadingOrder {
  lines: readonly Line[];
  /** The likeliest first. */
  next: ReadonlyMap<Line, readonly Line[]>;
  /** The way back along the likeliest. */
  previous: ReadonlyMap<Line, Line>;
}

type Role = "page_header" | "note" | "caption";

const MOST_PAGES_AHEAD = 2;
const MOST_LINES_AHEAD = 400;
const CAPTION =
  /^(?:figure|fig\.|table|listing|algorithm|exhibit|chart|abbildung|tabelle|tableau) ?[a-z]?\d[\d.-]* ?[.:|—-]/;
const SENTENCE_END = /[.!?:。]['")\]]*$/;

/** True when `lower` is the next line of the same paragraph, by its place alone. */
const sitsUnder = (upper: Line, lower: Line): boolean =>
  upper.page === lower.page &&
  upper.turns === lower.turns &&
  lower.baseline > upper.baseline + upper.size / 2 &&
  lower.box[1] - upper.box[3] < 0.45 * upper.size &&
  overlapHorizontally(upper.box, lower.box);

const startsNewColumn = (from: Line, to: Line): boolean =>
  to.page > from.page || (to.baseline < from.baseline && to.box[0] >= from.box[2]);

/** Footnotes and captions are known by how they start, and run on to the next gap. */
function findRoles(pages: readonly Page[], pageHeaders: ReadonlySet<Line>): Map<Line, Role> {
  const roles = new Map<Line, Role>([...pageHeaders].map((line) => [line, "page_header"]));
  for (const page of pages) {
    let role: Role | undefined;
    for (const [at, line] of page.lines.entries()) {
      const previous = page.lines[at - 1];
      const follows =
        previous && (onSameRow(previous, line) || (sitsUnder(previous, line) && sameSize(previous.size, line.size)));
      if (!follows) {
        const low = line.baseline > turnSize(page, line.turns).height / 2;
        role = low && line.text.startsWith(ASIDE_START) ? "note" : CAPTION.test(line.folded) ? "caption" : undefined;
      }
      if (role && !roles.has(line)) roles.set(line, role);
    }
  }
  return roles;
}

class ReadingOrderBuilder {
  readonly lines: Line[];
  readonly #pages: readonly Page[];
  readonly #roles: Map<Line, Role>;
  /** For each page, the largest size that counts as body text. */
  readonly #bodySizes: number[];

  constructor(pages: readonly Page[], roles: Map<Line, Role>) {
    [this.#pages, this.#roles, this.lines] = [pages, roles, pages.flatMap(({ lines }) => lines)];
    const usual = bodySize(this.lines);
    this.#bodySizes = pages.map(({ lines }) => Math.max(bodySize(lines), usual));
  }

  successors(at: number): Line[] {
    const [line, drawnNext] = [this.lines[at] as Line, this.lines[at + 1]];
    const isHeader = (each: Line): boolean => this.#roles.get(each) === "page_header";
    if (drawnNext && isHeader(line) === isHeader(drawnNext) && sameSize(line.size, drawnNext.size))
      if (sitsUnder(line, drawnNext)) return [drawnNext];
    const [under, resumed] = isHeader(line) ? [] : [this.#proseUnder(line), this.#resumption(at)];
    // A page number must never be read as a number in the sentence around it.
    const intrudes = (each: Line): boolean => isHeader(each) && isPageNumber(each);
    const cutOff =
      !drawnNext ||
      (!onSameRow(line, drawnNext) && (intrudes(line) || intrudes(drawnNext))) ||
      (resumed && this.#roles.get(drawnNext) === "note");
    return [...new Set([under ?? resumed, cutOff ? undefined : drawnNext])].filter((each) => each !== undefined);
  }

  /** For pages that are not drawn in reading order. Prose only: a table must not be read down its columns. */
  #proseUnder(line: Line): Line | undefined {
    if (!isProse(line)) return undefined;
    const { lines } = this.#pages[line.page - 1] as Page;
    const aligned = (other: Line): boolean => Math.abs(other.box[0] - line.box[0]) < 3 * line.size;
    const isCell = (other: Line): boolean =>
      onSameRow(line, other) && !isProse(other) && this.#roles.get(other) !== "page_header";
    if (lines.some(isCell)) return undefined;
    return lines.find((other) => sitsUnder(line, other) && sameSize(line.size, other.size) && aligned(other));
  }

  /** Where the text goes on after the footnotes, running heads and figures that interrupt it. It skips no body text. */
  #resumption(at: number): Line | undefined {
    const from = this.lines[at] as Line;
    const body = this.#bodySizes[from.page - 1] as number;
    const above = this.lines[at - 1];
    const inParagraph =
      isProse(from) || (above && isProse(above) && (sitsUnder(above, from) || onSameRow(above, from)));
    // A heading or a table cell goes on only past page headers and footers.
    const standsAlone = !inParagraph || (from.size > body && !sameSize(from.size, body));
    const unfinished = !SENTENCE_END.test(from.folded);
    const inNote = this.#roles.get(from) === "note";
    if (this.#roles.get(from) === "caption") return undefined;
    const skipped = { smaller: false, larger: false, caption: false };

    for (let ahead = at + 1; ahead < at + MOST_LINES_AHEAD; ahead++) {
      const line = this.lines[ahead];
      if (!line || line.page > from.page + MOST_PAGES_AHEAD) return undefined;
      const role = this.#roles.get(line);
      if (role === "page_header" || line.slanted || (line.turns !== from.turns && line.page === from.page)) continue;
      if (sameSize(line.size, from.size) && (inNote || !role)) {
        if (inNote) return unfinished && !role && startsNewColumn(from, line) ? line : undefined;
        if (skipped.caption) return unfinished ? line : undefined;
        return skipped.larger || (skipped.smaller && !startsNewColumn(from, line)) ? undefined : line;
      }
      const sameParagraph = onSameRow(from, line) || (sitsUnder(from, line) && role !== "note");
      const atFoot = role === "note" || (line.page === from.page && line.baseline > from.baseline);
      const isBody = !role && sameSize(line.size, body);
      if (standsAlone || sameParagraph || (isBody && !inNote) || !(unfinished || atFoot)) return undefined;
      skipped[role === "caption" ? "caption" : role || line.size < from.size ? "smaller" : "larger"] = true;
    }
    return undefined;
  }
}

export async function buildReadingOrder(
  pages: readonly Page[],
  yieldToEventLoop: () => Promise<void>,
): Promise<ReadingOrder> {
  const builder = new ReadingOrderBuilder(pages, findRoles(pages, await findPageHeaders(pages, yieldToEventLoop)));
  const next = new Map<Line, Line[]>();
  for (const [at, line] of builder.lines.entries()) {
    if (at % 100 === 0) await yieldToEventLoop();
    next.set(line, builder.successors(at));
  }
  const previous = new Map<Line, Line>();
  // The first line to lead somewhere wins: body text comes before the footnote that is drawn in between.
  for (const [line, [likeliest]] of next) if (likeliest && !previous.has(likeliest)) previous.set(likeliest, line);
  return { lines: builder.lines, next, previous };
}
