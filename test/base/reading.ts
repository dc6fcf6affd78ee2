import { join } from "node:path";
import { folder } from "../harness/files.ts";

/** Everything that a streaming reader yields for a file called `data` with this content. */
export async function readAll(reader, content, ...more) {
  const all = [];
  for await (const batch of reader(join(folder({ data: content }), "data"), "data", ...more)) all.push(batch);
  return all.flat();
}

export const SEEDED = { seed: 20261221, numRuns: 200 };
