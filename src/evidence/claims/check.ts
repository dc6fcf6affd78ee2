import type { Problem } from "../../base/errors/problem.ts";
import type { Box } from "../pdf/geometry.ts";
import type { SourceDocument } from "../source/document.ts";
import type { Match } from "../text/match.ts";
import type { Passage } from "../text/nearest.ts";
import { wordsBefore } from "../text/passages.ts";
import { pageList, quoted } from "../text/wording.ts";
import { isVisible, locationOf, pagesOf } from "./locations.ts";
import { explainNotFound } from "./not-found.ts";

const LISTED_PAGES = 20;
const MOST_INSPECTED = 20;
const NEGATION = /\b(?:not|no|never|cannot|neither|nor|without|unless|except|\p{L}+n['’]t)$/iu;
const QUOTATION = /["“]([^"“”]*)["”]/g;
// Shorter quotations are mostly terms and scare quotes.
const FEWEST_QUOTED_WORDS = 3;

export interface Section {
  heading: string;
  analysis: string;
  anchors: string[];
  target_page?: number;
  target_pages?: number[];
  context_padding?: number;
}

export interface AnchorReport {
  section: number;
  anchor: string;
  found: boolean;
  page?: number;
  box?: Box;
  end_page?: number;
  occurrences?: number;
  also_on?: number[];
  nearest?: Passage;
}

export interface CheckedAnchor {
  report: AnchorReport;
  /** The occurrence to show. */
  match?: Match;
}

export type ClaimProblem = Problem & { section?: number };

export interface CheckedSection extends Section {
  checked: CheckedAnchor[];
  problems: ClaimProblem[];
}

const position = ([{ line }]: Match): number => line.page * 1e4 + line.baseline + line.box[0] / 2;

/** Puts first the occurrences on a target page, and of those the one closest to the section's other anchors. */
function rank(matches: readonly Match[], targets: readonly number[], landmark: Match | undefined): Match[] {
  const missesTarget = (match: Match): number => Number(!pagesOf(match).some((page) => targets.includes(page)));
  const distance = (match: Match): number => (landmark ? Math.abs(position(match) - position(landmark)) : 0);
  return matches.toSorted((a, b) => missesTarget(a) - missesTarget(b) || distance(a) - distance(b));
}

/** Holds one section's anchors and quotations against the source. */
export async function checkSection(
  section: Section,
  number: number,
  document: SourceDocument,
): Promise<CheckedSection> {
  const readingOrder = await document.readingOrder();
  const targets = [section.target_page ?? [], section.target_pages ?? []].flat();
  const problems: ClaimProblem[] = [];
  const note = (severity: Problem["severity"], code: string, message: string): void =>
    void problems.push({ severity, code, message, section: number });

  const occurrences: Match[][] = [];
  for (const anchor of section.anchors) occurrences.push(await document.find(anchor));
  const rarest = occurrences.filter(({ length }) => length > 0).sort((a, b) => a.length - b.length)[0] ?? [];
  const [landmark] = rank(rarest, targets, undefined);

  function checkAnchor(anchor: string, matches: Match[]): CheckedAnchor {
    const missing = { section: number, anchor, found: false };
    if (matches.length === 0) {
      const { message, nearest } = explainNotFound(readingOrder, anchor, targets);
      note("error", "not_found", message);
      return { report: { ...missing, nearest } };
    }
    const match = rank(matches, targets, landmark)
      .slice(0, MOST_INSPECTED)
      .find((each) => isVisible(each, document));
    if (!match) {
      const where = pageList(matches.flatMap(pagesOf));
      note("error", "hidden_text", `${quoted(anchor)} is in the file, on ${where}, but a reader cannot see it there.`);
      return { report: missing };
    }

    const place = locationOf(match, document);
    if (targets.length > 0 && !pagesOf(match).some((page) => targets.includes(page)))
      note("warning", "wrong_page", `${quoted(anchor)} is on page ${place.page}, not on ${pageList(targets)}.`);
    const negation = NEGATION.exec(wordsBefore(readingOrder, match))?.[0];
    if (negation) note("warning", "negated", `${quoted(anchor)} follows ${quoted(negation)} in the source.`);
    const others = [...new Set(matches.filter((other) => other !== match).map(([{ line }]) => line.page))];
    if (others.length === 0) return { match, report: { ...missing, found: true, ...place } };
    const repeats = `${quoted(anchor)} stands ${matches.length} times, also on ${pageList(others)}`;
    note("warning", "repeated", `${repeats}. The one on page ${place.page} is shown.`);
    const elsewhere = { occurrences: matches.length, also_on: others.slice(0, LISTED_PAGES) };
    return { match, report: { ...missing, found: true, ...place, ...elsewhere } };
  }

  const checked: CheckedAnchor[] = [];
  for (const [at, anchor] of section.anchors.entries()) {
    await document.context.yieldToEventLoop();
    checked.push(checkAnchor(anchor, occurrences[at] ?? []));
  }
  for (const [, inside = ""] of section.analysis.matchAll(QUOTATION))
    for (const piece of inside.split(/\.\.\.|…|\[[^\]]*\]/)) {
      const quotation = piece.trim().replace(/[.,;:!?]$/, "");
      if (quotation.split(/\s+/).length >= FEWEST_QUOTED_WORDS && (await document.find(quotation)).length === 0)
        note("warning", "misquote", `In the analysis, ${explainNotFound(readingOrder, quotation, targets).message}`);
    }
  return { ...section, checked, problems };
}
