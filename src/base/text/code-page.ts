import { Failure } from "../errors/failure.ts";
import { positionAt } from "./lines.ts";

const HIGH_RUN = /[\x80-\xFF]+/g;
// The leads of common alphabets only, since Western text such as "ß“" also makes a valid pair.
const UTF8_CHARACTER = /[\xC2-\xC5\xCE-\xD1\xD7-\xD9][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}/g;
const WESTERN_PUNCTUATION = /[\x80\x85\x91-\x97\xA0\xAB\xBB]/g;
const SHORTEST_FOREIGN_WORD = 4;

const totalLength = (runs: readonly string[]): number => runs.reduce((sum, run) => sum + run.length, 0);

/**
 * Refuses bytes that are not UTF-8 and would turn to nonsense as Windows-1252. In Western text the bytes above
 * ASCII stand alone or in pairs; in Cyrillic, Greek and East Asian code pages they make whole words.
 */
export function assertWindows1252(bytes: Buffer, name: string, atStart = true): void {
  const text = bytes.toString("latin1");
  const runs = text.match(HIGH_RUN) ?? [];
  const placeOf = (offset: number): string => (atStart ? `${name}:${positionAt(text, offset).line}` : name);
  const strays = text.replace(UTF8_CHARACTER, (character) => " ".repeat(character.length));
  if ((text.match(UTF8_CHARACTER)?.length ?? 0) >= Math.max(totalLength(strays.match(HIGH_RUN) ?? []), 1)) {
    const place = placeOf(strays.search(HIGH_RUN));
    const message = `${place}: the file is UTF-8, but has a byte in another encoding.`;
    throw new Failure("mixed_encoding", message, "Retype that character, and save the file as UTF-8.");
  }
  const words = runs.filter((run) => new Set(run.replace(WESTERN_PUNCTUATION, "")).size >= SHORTEST_FOREIGN_WORD);
  if (totalLength(words) * 3 <= totalLength(runs)) return;
  const place = placeOf(text.indexOf(words[0] as string));
  const message = `${place}: the file's encoding is an old code page, such as a Cyrillic or East Asian one, and it does not say which.`;
  throw new Failure("unknown_encoding", message, "Save it as UTF-8.");
}
