import { posix } from "node:path";
import { listFiles } from "../../base/git/list-files.ts";
import { readListedFile } from "../format/document.ts";
import type { Checkout } from "../player/checkout.ts";
import { Lines, range } from "./lines.ts";
import type { Origin } from "./origins.ts";
import { NEARBY } from "./unique-lines.ts";

const KEPT_CANDIDATES = 8;
const SAMPLED_LINES = 12;
// A line that this many files hold is boilerplate, and points at none of them.
const TOO_COMMON = 40;
const FILTER_MASK = 0x3ffff;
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

/** Hashes each line's letters and digits without making a string of it, which is ten times faster over a whole tree. */
function forEachFingerprint(text: string, visit: (fingerprint: number) => void): void {
  let hash = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0x0a;
    if (code >= 0x30 && code !== 0x3b) hash = (Math.imul(hash, 31) + code) & 0x3fffffff;
    else if (code === 0x0a || code === 0x0d) {
      if (hash !== 0) visit(hash);
      hash = 0;
    }
  }
}

/** The lines by which a step's code would be known in another file: twice those around it, and a sample of the rest. */
function identifyingLines({ text }: Origin): number[] {
  if (!text) return [];
  const lines = new Lines(text.document);
  const identifies = (at: number): boolean => lines.placesOf(lines.key(at)).length === 1 && lines.isIdentifying(at);
  const near = range(text.location.line - 1 - NEARBY, text.location.line + NEARBY).filter(identifies);
  const all = range(0, lines.keys.length).filter(identifies);
  const sample = all.filter((_, at) => at % Math.ceil(all.length / SAMPLED_LINES) === 0);
  const fingerprints: number[] = [];
  forEachFingerprint([...near, ...near, ...sample].map((at) => lines.text(at)).join("\n"), (found) =>
    fingerprints.push(found),
  );
  return fingerprints;
}

/** For each lost step, the files that share most with its old surroundings. One pass over the tree serves all. */
export async function findCandidates({ context }: Checkout, lost: readonly Origin[]): Promise<Map<Origin, string[]>> {
  const sought = new Map(lost.map((origin) => [origin, identifyingLines(origin)]));
  const holders = new Map([...sought.values()].flat().map((fingerprint) => [fingerprint, new Set<string>()]));
  const namesakes = new Map(lost.map(({ path }) => [posix.basename(path), new Set<string>()]));
  const families = new Set(lost.map(({ path }) => familyOf(path)));
  // Nearly every line is sought by no step, and a table says so faster than the map.
  const maySeek = new Uint8Array(FILTER_MASK + 1);
  for (const fingerprint of holders.keys()) maySeek[fingerprint & FILTER_MASK] = 1;
  for (const file of await listFiles(context)) {
    if (!families.has(familyOf(file))) continue;
    await context.yieldToEventLoop();
    namesakes.get(posix.basename(file))?.add(file);
    forEachFingerprint(readListedFile(context.workspace, file) ?? "", (fingerprint) => {
      const files = maySeek[fingerprint & FILTER_MASK] ? holders.get(fingerprint) : undefined;
      if (files && files.size < TOO_COMMON) files.add(file);
    });
  }

  function best({ path }: Origin, fingerprints: readonly number[]): string[] {
    const scores = new Map<string, number>();
    for (const files of [namesakes.get(posix.basename(path)), ...fingerprints.map((found) => holders.get(found))])
      if (files && files.size < TOO_COMMON)
        for (const file of files) if (file !== path) scores.set(file, (scores.get(file) ?? 0) + 1 / files.size);
    const top = Math.max(...scores.values());
    return [...scores]
      .filter(([, score]) => score >= top / 4)
      .sort((a, b) => b[1] - a[1])
      .slice(0, KEPT_CANDIDATES)
      .map(([file]) => file);
  }
  return new Map([...sought].map(([origin, fingerprints]) => [origin, best(origin, fingerprints)]));
}
