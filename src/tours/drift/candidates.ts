import { posix } from "node:path";
import { listFiles } from "../../base/git/list-files.ts";

import { readListedFile } from "../player/document.ts";
import type { Stage } from "../player/stage.ts";
import { NEARBY } from "./landmarks.ts";
import { isDistinctive, keyOf } from "./lines.ts";
import type { Origin } from "./origins.ts";

const KEPT_CANDIDATES = 12;
const SAMPLED_LINES = 12;
const FAMILIES = [
  /^\.[cm]?[jt]sx?$|^\.(vue|svelte)$/,
  /^\.(c|cc|cpp|cxx|h|hpp|hxx)$/,
  /^\.(java|kt|scala|groovy)$/,
  /^\.ya?ml$/,
  /^\.(md|mdx|markdown)$/,
  /^\.(css|scss|less)$/,
];

/** Code moves between files of one kind. */
function familyOf(path: string): string {
  const extension = posix.extname(path).toLowerCase();
  return FAMILIES.find((family) => family.test(extension))?.source ?? extension;
}

/** The lines by which a step's code would be known in another file: those around it, and a sample of the rest. */
function telltales({ text }: Origin): string[] {
  if (!text) return [];
  const keys = text.document.lines.map(keyOf);
  const { line } = text.landing;
  const distinctive = keys.filter(isDistinctive);
  const stride = Math.ceil(distinctive.length / SAMPLED_LINES);
  const near = keys.slice(Math.max(line - 1 - NEARBY, 0), line + NEARBY).filter(isDistinctive);
  return [...near, ...near, ...distinctive.filter((_, at) => at % stride === 0)];
}

/** For each lost step, the files that share most with its old surroundings. One pass over the tree serves all. */
export async function findCandidates({ context }: Stage, lost: readonly Origin[]): Promise<Map<Origin, string[]>> {
  const seekers = new Map<string, Origin[]>();
  for (const origin of lost)
    for (const key of telltales(origin)) seekers.set(key, [...(seekers.get(key) ?? []), origin]);
  const families = new Set(lost.map(({ path }) => familyOf(path)));

  const hits = new Map(lost.map((origin) => [origin, new Map<string, number>()]));
  const count = (origins: readonly Origin[] | undefined, file: string): void => {
    for (const origin of origins ?? [])
      if (origin.path !== file) hits.get(origin)?.set(file, (hits.get(origin)?.get(file) ?? 0) + 1);
  };

  for (const file of await listFiles(context)) {
    if (!families.has(familyOf(file))) continue;
    await context.breathe();
    const name = `/${posix.basename(file)}`;
    count(
      lost.filter(({ path }) => `/${path}`.endsWith(name)),
      file,
    );
    const seen = new Set<string>();
    for (const line of readListedFile(context.workspace, file)?.lines ?? []) {
      const key = keyOf(line);
      if (seekers.has(key)) seen.add(key);
    }
    for (const key of seen) count(seekers.get(key), file);
  }
  const best = (files: Map<string, number>): string[] =>
    [...files]
      .sort((a, b) => b[1] - a[1])
      .slice(0, KEPT_CANDIDATES)
      .map(([file]) => file);
  return new Map([...hits].map(([origin, files]) => [origin, best(files)]));
}
