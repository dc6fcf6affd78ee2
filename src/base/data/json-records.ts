import { errorMessage } from "../errors/failure.ts";
import { splitLines } from "../text/lines.ts";
import { peek } from "../text/peek.ts";
import { streamText } from "../text/stream.ts";
import { parseJson } from "./json.ts";
import { type JsonPath, type JsonPiece, JsonSplitter, type SplitRule } from "./json-splitter.ts";
import { type DataRecord, MAX_RECORD_LENGTH, recordTooLong } from "./record.ts";

/** `path` is where the value stands in its document. It is empty for a whole line or document. */
export type JsonRecord = DataRecord & {
  path: JsonPath;
  /** The value as the file spells it, which saves writing it out again. */
  text?: string;
};

const HEAD_LENGTH = 1 << 20;
const WHOLE: JsonPath = [];
const splitOuterArray: SplitRule = (path, container) => path.length === 0 && container === "array";

function toRecord({ line, path, text, fault }: JsonPiece, name: string): JsonRecord {
  if (fault) return { line, path, error: `${name}:${line}: invalid JSON: ${fault}.` };
  try {
    return { line, path, text, value: parseJson(text, name, line) };
  } catch (error) {
    return { line, path, error: errorMessage(error) };
  }
}

/** The second line decides too, so that a broken first line does not hide the layout. */
function isJsonLines(head: string, ended: boolean): boolean {
  const lines = head
    .trimStart()
    .split(/[\r\n]\s*/, 3)
    .filter(Boolean);
  const [first, second] = lines;
  if (first === undefined || second === undefined) return false;
  const parses = (text: string): boolean => !toRecord({ line: 1, path: WHOLE, text }, "").error;
  if (parses(first)) return true;
  const opensDocument = /^\s*\[|[[,:]\s*$/.test(first);
  return !opensDocument && (ended || lines.length > 2) && second.startsWith("{") && parses(second);
}

async function* recordsByLine(pieces: AsyncIterable<string>, name: string): AsyncGenerator<JsonRecord[]> {
  let line = 0;
  let unfinished = "";
  const parseLines = (lines: string[]): JsonRecord[] => {
    const records: JsonRecord[] = [];
    for (const text of lines) {
      line++;
      if (text.trim()) records.push(toRecord({ line, path: WHOLE, text }, name));
    }
    return records;
  };
  for await (const piece of pieces) {
    unfinished += piece;
    if (unfinished.length > MAX_RECORD_LENGTH) throw recordTooLong(name, line + 1);
    if (!piece.includes("\n") && !piece.includes("\r")) continue;
    // A final \r may be the first half of \r\n.
    const held = unfinished.endsWith("\r") ? "\r" : "";
    const lines = unfinished.includes("\r")
      ? splitLines(held ? unfinished.slice(0, -1) : unfinished)
      : unfinished.split("\n");
    unfinished = lines.pop() + held;
    yield parseLines(lines);
  }
  yield parseLines([unfinished]);
}

async function* recordsByValue(
  pieces: AsyncIterable<string>,
  name: string,
  split: SplitRule,
): AsyncGenerator<JsonRecord[]> {
  const splitter = new JsonSplitter(split);
  for await (const piece of pieces) {
    yield splitter.push(piece, false).map((value) => toRecord(value, name));
    if (splitter.heldLength > MAX_RECORD_LENGTH) throw recordTooLong(name, splitter.line);
  }
  yield splitter.push("", true).map((value) => toRecord(value, name));
}

/**
 * Streams a JSON data file in batches, whatever its name says: the lines of JSON Lines, the items of one
 * array, or documents one after another. `split` opens other containers of a document; lines come whole.
 */
export async function* readJsonRecords(
  path: string,
  name: string,
  split = splitOuterArray,
): AsyncGenerator<JsonRecord[]> {
  const { head, ended, all } = await peek(streamText(path, name), HEAD_LENGTH);
  yield* isJsonLines(head, ended) ? recordsByLine(all, name) : recordsByValue(all, name, split);
}
