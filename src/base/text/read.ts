import { readFileSync, statSync } from "node:fs";
import { Failure, toFailure } from "../errors/failure.ts";
import { assertWindows1252 } from "./code-page.ts";
import { decodeText, type TextFormat } from "./encoding.ts";
import { withNewlines } from "./lines.ts";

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

function readBytes(path: string, name: string): Buffer {
  const size = fileSize(path, name);
  if (size > MAX_WHOLE_FILE_BYTES)
    throw new Failure(
      "too_large",
      `${name} has ${Math.ceil(size / 2 ** 20)} MB; the limit for this kind of file is 64 MB.`,
    );
  try {
    return readFileSync(path);
  } catch (error) {
    throw toFailure(error, name);
  }
}

/** Reads a file whole, with the format that `encodeText` needs to write every byte back. Data files are streamed. */
export const readDocument = (path: string, name: string): TextFormat & { text: string } =>
  decodeText(readBytes(path, name), name);

/** Reads a document whose words matter, with `\n` for every line end. It refuses what it would garble. */
export function readText(path: string, name: string): string {
  const bytes = readBytes(path, name);
  const { text, encoding } = decodeText(bytes, name);
  if (encoding === "windows-1252") assertWindows1252(bytes, name);
  return withNewlines(text);
}

/** `readText` for source code, whose lines and names survive comments in an unknown code page. */
export const readSource = (path: string, name: string): string => withNewlines(readDocument(path, name).text);
