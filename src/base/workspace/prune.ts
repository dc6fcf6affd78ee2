import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";

/** Removes all but the `count` newest files with this ending. Another process may be doing the same. */
export async function keepNewest(folder: string, ending: string, count: number): Promise<void> {
  const files = (await readdir(folder)).filter((name) => name.endsWith(ending)).map((name) => join(folder, name));
  const ages = await Promise.all(
    files.map(async (file) => ({ file, time: (await stat(file).catch(() => null))?.mtimeMs ?? 0 })),
  );
  for (const { file } of ages.sort((a, b) => b.time - a.time).slice(count)) await rm(file, { force: true });
}
