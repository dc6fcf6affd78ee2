import type { Context } from "../../base/call/context.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import type { SourceFile } from "../languages/common/source-file.ts";
import { languageOf, parseSource } from "../languages/index.ts";

const PARSED_AHEAD = 32;
const NAMED_PLACES = 10;

/** The first line of a file that the parser could not read. */
export interface BrokenPlace {
  file: string;
  line: number;
}

/** One warning for a tool whose result has no list of such files. */
export function notParsed(places: readonly BrokenPlace[]): Problem[] {
  if (places.length === 0) return [];
  const named = places.slice(0, NAMED_PLACES).map(({ file, line }) => `${file}:${line}`);
  const list = named.join(", ") + (places.length > named.length ? " and others" : "");
  const message = `The parser could not read all of ${plural(places.length, "file")}, and used what it could: ${list}.`;
  return [{ severity: "warning", code: "not_parsed", message, ...places[0] }];
}

export interface ParseFilesOptions {
  /** Undefined passes over a file. */
  read(path: string): string | undefined;
  /** Hears of each file that parses only in part, or not at all. */
  onBroken?(place: BrokenPlace): void;
}

/**
 * The files in languages that we know, parsed ahead on other threads. Keep no node past its turn, since each holds its
 * whole tree, and copy what is kept of many files, since a part of a string holds the whole text.
 */
export async function* parseFiles(
  context: Context,
  paths: readonly string[],
  { read, onBroken }: ParseFilesOptions,
): AsyncGenerator<SourceFile> {
  async function parseFile(path: string): Promise<SourceFile | "unparsable" | undefined> {
    const text = languageOf(path) && read(path);
    return text === undefined ? undefined : ((await parseSource(path, text)) ?? "unparsable");
  }
  const ahead: ReturnType<typeof parseFile>[] = [];
  for (const [done, path] of paths.entries()) {
    for (const next of paths.slice(done + ahead.length, done + PARSED_AHEAD)) {
      ahead.push(parseFile(next));
      // A failure is thrown when its turn comes, and must not count as unhandled before.
      ahead.at(-1)?.catch(() => {});
    }
    const file = await ahead.shift();
    context.progress(done + 1, paths.length, "parsing");
    await context.yieldToEventLoop();
    const line = file === "unparsable" ? 1 : onBroken && file?.brokenLine;
    if (line) onBroken?.({ file: path, line });
    if (typeof file === "object") yield file;
  }
}
