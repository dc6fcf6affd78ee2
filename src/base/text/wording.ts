/** Shortens text to about `length` characters, and says how many were left out. */
export function clip(text: string, length: number): string {
  const mark = (hidden: number): string => `… [${hidden} more characters]`;
  if (text.length <= length + mark(text.length - length).length) return text;
  const kept = text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "");
  return kept + mark(text.length - kept.length);
}

export const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** As in "1 row" and "1,319 rows". */
export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : nouns}`;
