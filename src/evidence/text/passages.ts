import type { Flow } from "./flow.ts";
import { BREAK_HYPHEN, plainText } from "./marks.ts";
import type { Match, Span } from "./match.ts";

/** The page's own words in these spans, on one line. A hyphen at a line's end stays, as it may be a real one. */
export function wordsOf(spans: readonly Span[]): string {
  const pieces = spans.map(({ line, start, end }, at) => {
    const previous = spans[at - 1];
    const joined = previous?.line === line ? previous.end === start : previous?.line.text.endsWith(BREAK_HYPHEN);
    return (joined ? "" : " ") + plainText(line.text.slice(start, end));
  });
  return pieces.join("").replace(/ +/g, " ").trim();
}

const wholeLine = (line: Span["line"]): Span => ({ line, start: 0, end: line.text.length });

/** The words just before a match, from its own line and the one that leads to it. */
export function wordsBefore({ previous }: Flow, [{ line, start }]: Match): string {
  const earlier = previous.get(line);
  return wordsOf([...(earlier ? [wholeLine(earlier)] : []), { line, start: 0, end: start }]);
}

/** A match with the lines around it. */
export function passageAround({ previous, next }: Flow, match: Match): string {
  const lines = match.map(({ line }) => line);
  const around = [previous.get(match[0].line), ...lines, next.get(lines.at(-1) as Span["line"])?.[0]];
  return wordsOf(around.filter((line) => line !== undefined).map(wholeLine));
}
