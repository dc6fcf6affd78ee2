import { randomBytes } from "node:crypto";
import { mkdir, open, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

type Piece = string | Uint8Array;
export type Content = Piece | Iterable<Piece> | AsyncIterable<Piece>;

const BATCH_LENGTH = 1 << 18;

/** Joins small strings, so that a file of a million rows is not a million writes. */
async function* batches(content: Content): AsyncGenerator<Piece> {
  if (typeof content === "string" || content instanceof Uint8Array) return yield content;
  let text = "";
  for await (const piece of content) {
    if (typeof piece === "string") text += piece;
    if (typeof piece === "string" && text.length < BATCH_LENGTH) continue;
    yield text;
    text = "";
    if (typeof piece !== "string") yield piece;
  }
  yield text;
}

/**
 * Writes a file whole or not at all, and keeps the permissions of the one it replaces.
 * `beforeReplace` gets the finished temporary file and may throw to call the write off.
 */
export async function writeAtomically(
  path: string,
  content: Content,
  beforeReplace?: (temporary: string) => Promise<void>,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${basename(path).slice(0, 100)}.${randomBytes(6).toString("hex")}.tmp`);
  const replaced = await stat(path).catch(() => undefined);
  try {
    const file = await open(temporary, "wx");
    try {
      if (replaced) await file.chmod(replaced.mode);
      for await (const piece of batches(content)) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await beforeReplace?.(temporary);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
