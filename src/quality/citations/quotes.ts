import type { Document } from "../documents/document.ts";
import { lineReferencesIn, type Mention } from "./scan.ts";

const SLACK_LINES = 2;
const QUOTE_AFTER =
  /^`?\)?(?:\*\*)?(?:\s*[:—–-]\s*|\s+\(|\s+(?:reads|says|contains|has|is|does|calls|runs|returns):?\s+|\s+)`([^`]+)`/;
const QUOTE_BEFORE = /`([^`]+)`(?:\s+(?:at|in|on)\s+|\s+\()`?$/;
const NOT_SOURCE = /^(diff|patch|console|shell|text|txt|output|log|mermaid)\b/;
const NAME = /^[\w$.:#@/-]+(\(\))?$/;
// Code that is said to be absent or wanted is no quote.
const ABSENT_BEFORE =
  /\b(no|not|without|lacks?|missing|omits?|add|needs?|should|expected|fix)\b[^`.;]{0,25}(`[^`]+`,? (or|and) )?$/i;
const ABSENT_AFTER = /^[^`.;]{0,15}\b(absent|missing|omitted|never|not)\b/i;

/** The code that the prose attributes to a citation: a code span right beside it, or the fence that it introduces. */
export function quoteFor(document: Document, row: number, mention: Mention, isAlone: boolean): string | undefined {
  const line = document.lines[row] ?? "";
  const [before, after] = [line.slice(0, mention.start), line.slice(mention.end)];
  const opensSpan = (text: string): boolean => text.split("`").length % 2 === 1;
  const [next, previous] = [QUOTE_AFTER.exec(after), QUOTE_BEFORE.exec(before)];
  const isQuote = (from: number, to: number): boolean =>
    opensSpan(line.slice(0, from)) && !ABSENT_BEFORE.test(line.slice(0, from)) && !ABSENT_AFTER.test(line.slice(to));
  const nextEnd = mention.end + (next?.[0].length ?? 0);
  const span =
    (next?.[1] && isQuote(nextEnd - next[1].length - 2, nextEnd) ? next[1] : undefined) ??
    (previous && isAlone && isQuote(previous.index, mention.end) ? previous[1] : undefined);
  if (span)
    return lineReferencesIn(` ${span}`).some(({ cite }) => cite === span) ? undefined : span.replaceAll("\\|", "|");

  if (!isAlone || !/^[`)*]*:?\**\s*$/.test(after) || /\b(fix|should|expected|propos|instead)/i.test(before)) return;
  const first = document.lines[row + 1]?.trim() ? row + 1 : row + 2;
  const fence = document.blocks.find(({ kind, start }) => kind === "fence" && start === first);
  if (!fence || NOT_SOURCE.test(fence.label)) return undefined;
  return document.lines.slice(fence.start + 1, fence.end - 1).join("\n");
}

const squeeze = (code: string): string => code.replace(/[\s"'`]|\\n/g, "").replace(/,(?=[)\]}])/g, "");

/** The stretches that must stand in the source. A quote may leave code out, drop a call's arguments and add comments. */
function piecesOf(quote: string): string[] {
  return quote
    .replace(/^\s*\d+[:|] /gm, "")
    .replace(/(^|\s)(\/\/|#) .*$/gm, "")
    .split(/\n|\.{3}|…|(?<=\w\()(?=\))|(?<=:) (?=[a-z_]+[ (])/)
    .map((piece) => squeeze(piece).replace(/^[,;]|[,;]$/g, ""))
    .filter(Boolean);
}

function holds(lines: readonly string[], pieces: readonly string[]): boolean {
  const code = squeeze(lines.join("\n"));
  let at = 0;
  return pieces.every((piece) => {
    const found = code.indexOf(piece, at);
    at = found + piece.length;
    return found >= 0;
  });
}

/** Why a quote does not stand at the cited lines, if it does not. */
export function quoteFault(quote: string, path: string, lines: readonly string[], ranges: Mention["ranges"]) {
  const shown = `\`${quote.trim().split("\n")[0]?.slice(0, 80)}\``;
  // A bare name may be that of the function or module around the lines.
  if (NAME.test(quote)) {
    const name = quote.match(/[\w$]+/g)?.at(-1) ?? "";
    return path.includes(name) || lines.some((line) => line.includes(name)) ? undefined : `${shown} is not in ${path}`;
  }
  const pieces = piecesOf(quote);
  const height = quote.split("\n").length + SLACK_LINES;
  const cited = ranges.map(([first, last]) => lines.slice(Math.max(first - 1 - SLACK_LINES, 0), last - 1 + height));
  if (holds(cited.flat(), pieces)) return undefined;
  const opening = /\w+/.exec(quote.replace(/^\s*\d+[:|] /, ""))?.[0] ?? "";
  const at = lines.findIndex(
    (line, row) =>
      line.includes(opening) && holds([line], pieces.slice(0, 1)) && holds(lines.slice(row, row + height), pieces),
  );
  return at < 0 ? `the quoted ${shown} is not in ${path}` : `the quoted ${shown} stands at line ${at + 1}`;
}
