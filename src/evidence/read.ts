import type { Context } from "../base/call/context.ts";
import { LazyList } from "../base/call/lazy-list.ts";
import { invalidArgument } from "../base/errors/failure.ts";
import { error } from "../base/errors/problem.ts";
import { locationOf, pagesOf } from "./claims/locations.ts";
import { assertPhrase, explainNotFound } from "./claims/not-found.ts";
import { SourceDocument, unreadablePages } from "./source/document.ts";
import { openSource } from "./source/source.ts";
import { type Page, pageText } from "./text/pages.ts";
import { passageAround } from "./text/passages.ts";
import { pageList, quoted } from "./text/wording.ts";

const DAY_MS = 86_400_000;
// A page longer than this comes in pieces, so that each fits in a result.
const PIECE_BYTES = 12_000;

export interface ReadRequest {
  source: string;
  pages?: (string | number)[];
  find?: string;
  refresh?: boolean;
}

interface PageText {
  page: number;
  text: string;
  continued?: boolean;
}

/** Takes `3`, `"2-5"`, `"7-"` and `"1,4"`. A range may run past the last page. */
function pageNumbers(given: readonly (string | number)[], document: SourceDocument): number[] {
  const { pageCount } = document.file;
  const numbers = given
    .join(",")
    .split(",")
    .flatMap((range) => {
      const [, from = "0", dash, to] = /^\s*(\d+)\s*(?:([-–])\s*(\d*)\s*)?$/.exec(range) ?? [];
      const [first, last] = [Number(from), Number(dash ? to || Infinity : from)];
      if (first < 1 || last < first)
        throw invalidArgument(`Expected pages such as 3 or "2-5", got ${JSON.stringify(range)}.`);
      if (first > pageCount) throw document.noSuchPage(first);
      return Array.from({ length: Math.min(last, pageCount) - first + 1 }, (_, at) => first + at);
    });
  return [...new Set(numbers)].sort((a, b) => a - b);
}

function piecesOf(page: Page): PageText[] {
  const pieces: PageText[] = [{ page: page.number, text: "" }];
  let room = PIECE_BYTES;
  for (const row of pageText(page).match(/.{1,2000}\n?/gu) ?? []) {
    const bytes = Buffer.byteLength(JSON.stringify(row));
    if (bytes > room) {
      pieces.push({ page: page.number, text: "", continued: true });
      room = PIECE_BYTES;
    }
    (pieces.at(-1) as PageText).text += row;
    room -= bytes;
  }
  return pieces;
}

async function search(phrase: string, pages: number[] | undefined, document: SourceDocument) {
  const [order, everywhere] = [await document.readingOrder(), await document.find(phrase)];
  const within = everywhere.filter((match) => !pages || pagesOf(match).some((page) => pages.includes(page)));
  const matches = new LazyList(within.length, function* (offset) {
    for (const match of within.slice(offset))
      yield { ...locationOf(match, document), text: passageAround(order, match) };
  });
  if (within.length > 0) return { ok: true, matches };
  if (everywhere.length > 0) {
    const message = `${quoted(phrase)} is on ${pageList(everywhere.flatMap(pagesOf))}, not on ${pageList(pages ?? [])}.`;
    return { ok: false, matches, problems: [error("wrong_page", message)] };
  }
  const { message, nearest } = explainNotFound(order, phrase, pages);
  const blindSpots = unreadablePages(await document.pages());
  return { ok: false, matches, nearest, problems: [error("not_found", message), ...blindSpots] };
}

/** The text of a source's pages, or the places where a phrase stands. */
export async function readEvidence(request: ReadRequest, context: Context) {
  if (request.find !== undefined) assertPhrase(request.find, "find");
  const source = await openSource({ ...request, maxAgeMs: DAY_MS }, context);
  return SourceDocument.use(source, context, async (document) => {
    const numbers = request.pages?.length ? pageNumbers(request.pages, document) : undefined;
    const about = { page_count: document.file.pageCount, retrieved_at: source.retrieved?.toISOString() };
    if (request.find !== undefined) return { ...about, ...(await search(request.find, numbers, document)) };
    const pages = await document.pages(numbers);
    const problems = unreadablePages(pages);
    return { ok: true, ...about, ...(problems.length > 0 && { problems }), pages: pages.flatMap(piecesOf) };
  });
}
