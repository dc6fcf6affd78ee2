import { Failure } from "../../base/errors/failure.ts";
import { nearest } from "../../base/text/nearest.ts";
import { clip, oneLine, plural } from "../../base/text/wording.ts";
import { type CodeSymbol, qualifiedName } from "../../repository/languages/common/definitions.ts";
import { readSymbols } from "../../repository/sources/symbols.ts";
import { withoutGenerics } from "../../repository/syntax/node-parts.ts";
import type { Document } from "../format/document.ts";
import type { Anchor, Selection } from "../format/tour.ts";
import { matchingLines, uniquePattern } from "../player/pattern.ts";

export interface Candidate {
  line: number;
  text: string;
}

/** How a step names its place without counting lines. With either, `line` only chooses among several matches. */
export interface Locator {
  quote?: string;
  symbol?: string;
  line?: number;
  select?: boolean;
}

type Span = Pick<CodeSymbol, "line" | "endLine">;

const LISTED_CANDIDATES = 5;

export class Unresolved extends Failure {
  readonly candidates: Candidate[];

  constructor(code: string, reason: string, lines: readonly number[], document: Document) {
    const candidates = lines
      .slice(0, LISTED_CANDIDATES)
      .map((line) => ({ line, text: clip(document.lines[line - 1]?.trim() ?? "", 120) }));
    const listed = candidates.map(({ line, text }) => `line ${line} \`${text}\``).join(", ");
    super(code, listed ? `${reason} Candidates: ${listed}.` : reason);
    this.candidates = candidates;
  }
}

function nearestLines(text: string, { lines }: Document, within?: Span): number[] {
  const texts = lines.map((line, at) =>
    !within || (at + 1 >= within.line && at < within.endLine) ? oneLine(line) : "",
  );
  return nearest(oneLine(text), texts.filter(Boolean)).map((found) => texts.indexOf(found) + 1);
}

async function findSymbol(file: string, document: Document, symbol: string, line?: number): Promise<CodeSymbol> {
  const all = await readSymbols(file, document.text);
  const [name, owner] = withoutGenerics(symbol.replace(/\(\)$|`|\.Companion\b/g, ""))
    .split(/\.|::|#|->|\\/)
    .reverse();
  const named = all.filter((other) => other.name === name);
  const lineOf = (other: CodeSymbol): string => document.lines[other.line - 1] ?? "";
  const members = named.filter((other) => !owner || other.owner === owner);
  // `app.use = function` has no owner in the syntax tree, but its line names one.
  const byLine = (text: string): CodeSymbol[] => named.filter((other) => !other.owner && lineOf(other).includes(text));
  // Ruby writes `Cart.open` for `def self.open`, and `Cart#open` for `def open`.
  const ofSpelling = members.filter(
    (other) => owner && lineOf(other).includes(`self.${name}`) !== symbol.includes("#"),
  );
  const owned =
    [ofSpelling, members, byLine(`${owner}.${name}`), byLine(owner ?? "")].find(({ length }) => length > 0) ?? [];
  const atLine = owned.filter((other) => line && other.line <= line && line <= other.endLine).slice(-1);
  const outermost = owned.filter((other) => !other.owner);
  const [found] = [owned, atLine, outermost].find(({ length }) => length === 1) ?? [];
  if (found) return found;
  if (owned.length > 1) {
    const names = [...new Set(owned.map(qualifiedName))];
    const how = names.length > 1 ? `Write ${names.slice(0, 3).join(" or ")}, or add "line".` : 'Add "line" to choose.';
    const reason = `${file} defines ${symbol} ${owned.length} times. ${how}`;
    throw new Unresolved(
      "ambiguous_symbol",
      reason,
      owned.map((other) => other.line),
      document,
    );
  }
  const similar = nearest(
    name ?? "",
    all.map((other) => other.name),
  ).flatMap((near) => all.filter((other) => other.name === near));
  const lines = similar.length > 0 ? similar.map((other) => other.line) : nearestLines(symbol, document);
  throw new Unresolved("symbol_not_found", `${file} has no definition of ${symbol}.`, lines, document);
}

/** Every place where the quote stands, whatever its spacing and line breaks. */
function occurrences(quote: string, { lines }: Document): Span[] {
  const wanted = oneLine(quote);
  const written = lines.map((text, at) => ({ text: oneLine(text), line: at + 1 })).filter(({ text }) => text);
  const flat = written.map(({ text }) => text).join(" ");
  const spans: Span[] = [];
  let offset = 0;
  for (const [at, { text, line }] of written.entries()) {
    const start = flat.slice(offset, offset + text.length + wanted.length).indexOf(wanted);
    if (start >= 0 && start < text.length) {
      let [last, covered] = [at, text.length];
      while (covered < start + wanted.length) covered += 1 + (written[++last]?.text.length ?? 0);
      spans.push({ line, endLine: written[last]?.line ?? line });
    }
    offset += text.length + 1;
  }
  return spans;
}

function findQuote(file: string, document: Document, quote: string, within?: CodeSymbol, line?: number): Span {
  const where = within ? `${qualifiedName(within)} in ${file}` : file;
  const spans = oneLine(quote) ? occurrences(quote, document) : [];
  const inside = spans.filter((span) => !within || (span.line >= within.line && span.line <= within.endLine));
  const [found] = [inside, inside.filter((span) => span.line === line)].find(({ length }) => length === 1) ?? [];
  if (found) return found;
  const shown = JSON.stringify(clip(quote, 80));
  if (inside.length === 0) {
    const lines =
      spans.length > 0
        ? spans.map((span) => span.line)
        : nearestLines(quote.trim().split("\n")[0] ?? "", document, within);
    throw new Unresolved("quote_not_found", `${shown} is not in ${where}.`, lines, document);
  }
  const reason = `${shown} is on ${plural(inside.length, "line")} of ${where}. Quote more, or add "symbol" or "line".`;
  throw new Unresolved(
    "ambiguous_quote",
    reason,
    inside.map((span) => span.line),
    document,
  );
}

const wholeLines = ({ line, endLine }: Span, { lines }: Document): Selection => ({
  start: { line, character: Math.max(lines[line - 1]?.search(/\S/) ?? 0, 0) + 1 },
  end: { line: endLine, character: (lines[endLine - 1]?.length ?? 0) + 1 },
});

/** The sturdiest anchor for a quote or a symbol. Throws `Unresolved` unless it names exactly one place. */
export async function resolveLocator(
  file: string,
  document: Document,
  { quote, symbol, line, select }: Locator,
): Promise<Anchor> {
  const definition = symbol === undefined ? undefined : await findSymbol(file, document, symbol, line);
  const span =
    definition && quote === undefined ? definition : findQuote(file, document, quote ?? "", definition, line);
  if (select) return { selection: wholeLines(span, document) };
  const pattern = uniquePattern(document, span.line, quote === undefined ? definition?.name : undefined);
  return pattern ? { pattern } : { line: span.line };
}

/** The player would take the first of several matches in silence, and the end of the file for none. */
export function assertUniquePattern(file: string, document: Document, pattern: string): void {
  const lines = matchingLines(pattern, document);
  if (lines.length > 1)
    throw new Unresolved("pattern_ambiguous", `/${pattern}/ matches several lines of ${file}.`, lines, document);
  if (lines.length === 1) return;
  const similar = nearestLines(pattern.replace(/\\s[*+]?/g, " ").replace(/[\\^$]/g, ""), document);
  throw new Unresolved("pattern_not_found", `/${pattern}/ matches nothing in ${file}.`, similar, document);
}
