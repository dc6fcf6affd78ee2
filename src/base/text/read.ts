import { readFileSync, statSync } from "node:fs";
import { Failure, toFailure } from "../errors/failure.ts";
import { decodeText, type TextFormat } from "./encoding.ts";

const MAX_WHOLE_FILE_BYTES = 64 * 2 ** 20;

/** The size of a regular file. A folder, a pipe or a missing file is refused by the `name` that the user knows. */
export function fileSize(path: string, name: string): number {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Failure("not_found", `${name} does not exist.`, "Paths are relative to the workspace root.");
    if (!stats.isFile()) throw new Failure("not_a_file", `${name} is not a regular file.`);
    return stats.size;
  } catch (error) {
    throw toFailure(error, name);
  }
}

/** Reads a document whole, with the format that `encodeText` needs to write it back. Data files are streamed. */
export function readDocument(path: string, name: string): TextFormat & { text: string } {
  const size = fileSize(path, name);
  if (size > MAX_WHOLE_FILE_BYTES)
    throw new Failure(
      "too_large",
      `${name} has ${Math.ceil(size / 2 ** 20)} MB; the limit for this kind of file is 64 MB.`,
    );
  try {
    return decodeText(readFileSync(path), name);
  } catch (error) {
    throw toFailure(error, name);
  }
}

/** Reads a document whole, with `\n` for every line end. */
export const readText = (path: string, name: string): string => readDocument(path, name).text.replace(/\r\n?/g, "\n");
