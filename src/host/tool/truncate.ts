import { join } from "node:path";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { sha256 } from "../../base/data/sha256.ts";
import { clip } from "../../base/text/wording.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import { keepNewest } from "../../base/workspace/prune.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

const KEPT_RESULTS = 20;
// Each step is the longest text and the longest list or object that may stay.
const STEPS = [
  [8000, 1000],
  [4000, 200],
  [2000, 100],
  [1000, 60],
  [500, 40],
  [300, 25],
  [200, 12],
  [200, 6],
  [100, 3],
  [60, 1],
  [40, 0],
] as const;
// Declared objects have fewer fields than this, so only users' own data loses keys.
const FEWEST_KEYS = 30;

async function saveWhole(json: string, workspace: Workspace): Promise<string> {
  const folder = workspace.stateFolder("results");
  const path = join(folder, `${sha256(json).slice(0, 12)}.json`);
  await writeAtomically(path, JSON.stringify(JSON.parse(json), null, 1));
  await keepNewest(folder, ".json", KEPT_RESULTS);
  return workspace.relative(path);
}

/**
 * The last resort for a page that is still too large: saves it whole, then cuts its long texts and lists.
 * Paged lists keep their length, since the cursor has counted them.
 */
export async function truncateResult(
  json: string,
  paged: readonly string[],
  maxBytes: number,
  workspace: Workspace,
): Promise<JsonObject> {
  const where = await saveWhole(json, workspace).then(
    (path) => `The whole of it is in ${path}.`,
    () => "The CLI prints it whole with --json.",
  );
  const page = JSON.parse(json) as JsonObject;
  for (const [textLength, listLength] of STEPS) {
    const cutLists: string[] = [];
    const cut = (value: unknown, path: string): unknown => {
      if (typeof value === "string") return clip(value, textLength);
      if (Array.isArray(value)) {
        const kept = paged.includes(path) ? value : value.slice(0, listLength);
        if (kept.length < value.length) cutLists.push(`${path} shows ${kept.length} of ${value.length}`);
        return kept.map((item, at) => cut(item, `${path}[${at}]`));
      }
      if (!isObject(value)) return value;
      const entries = Object.entries(value).slice(0, Math.max(listLength, FEWEST_KEYS));
      return Object.fromEntries(entries.map(([key, item]) => [key, cut(item, path ? `${path}.${key}` : key)]));
    };
    const smaller = cut(page, "") as JsonObject;
    const lists = cutLists.length ? `: ${clip(cutLists.join(", "), 300)}` : "";
    smaller.clipped = `This result was shortened${lists}. ${where}`;
    if (Buffer.byteLength(JSON.stringify(smaller)) <= maxBytes) return smaller;
  }
  return { ok: page.ok, next_cursor: page.next_cursor, clipped: `This result is too large to show. ${where}` };
}
