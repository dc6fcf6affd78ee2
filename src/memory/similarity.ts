import { readFileSync } from "node:fs";
import { packagePath } from "../base/package/files.ts";
import { contentWords, stemOf, wordSet, wordsIn } from "../base/text/words.ts";
import { type Lesson, textOf } from "./sections.ts";

// Shares of terms in common. test/memory/similarity.test.ts holds the pairs that they were set by.
const SAME = 0.8;
const CLOSE = 0.6;

const FILLER = wordSet(`always never avoid don dont use using used prefer preferred each every per must make sure ensure
  remember rather give gets get need needs please keep`);
// What follows one of these, up to the end of its clause, is what the lesson rules out.
const RULED_OUT =
  /\b(?:never|not|don['’]?t|no|avoid|without|instead of|rather than|(?<=prefer.{1,80})over)\b([^,.;:\n]*)/gi;

const synonyms = new Map(
  (JSON.parse(readFileSync(packagePath("references", "memory", "synonyms.json"), "utf8")) as string[]).flatMap(
    (row) => {
      const stems = row.split(" ").map(stemOf);
      return stems.map((stem) => [stem, stems[0] as string] as const);
    },
  ),
);

const termOf = (word: string): string => (/\d/.test(word) ? word : (synonyms.get(stemOf(word)) ?? stemOf(word)));

export const termsOf = (text: string): string[] =>
  contentWords(text)
    .filter((word) => !FILLER.has(word))
    .map(termOf);

const ruledOut = (text: string): Set<string> =>
  new Set([...text.matchAll(RULED_OUT)].flatMap(([, rest = ""]) => termsOf(rest)));

/** `close` is for a person or model to settle: the lessons overlap, or one rules out what the other asks for. */
export type Verdict = "same" | "close" | "different";

function compareTexts(fresh: string, kept: string): { verdict: Verdict; share: number } {
  if (wordsIn(fresh).join(" ") === wordsIn(kept).join(" ")) return { verdict: "same", share: 1 };
  const [ours, theirs] = [new Set(termsOf(fresh)), new Set(termsOf(kept))];
  const common = [...ours].filter((term) => theirs.has(term));
  const share = (2 * common.length) / (ours.size + theirs.size || 1);
  const isContained = ours.size >= 4 && common.length === ours.size;
  if (common.length < 2 || (share < CLOSE && !isContained)) return { verdict: "different", share };
  const [weRefuse, theyRefuse] = [ruledOut(fresh), ruledOut(kept)];
  const opposed = common.some((term) => weRefuse.has(term) !== theyRefuse.has(term));
  const order = (text: string): string | undefined => /\b(before|after)\b/i.exec(text)?.[1]?.toLowerCase();
  const reordered = Boolean(order(fresh) && order(kept)) && order(fresh) !== order(kept);
  // A term that the kept lesson lacks may be the whole point, such as another version or tool.
  const addsNothing = common.length === ours.size;
  return { verdict: share >= SAME && addsNothing && !opposed && !reordered ? "same" : "close", share };
}

export function compareLessons(fresh: Lesson, kept: Lesson): { verdict: Verdict; share: number } {
  const rank = ({ verdict, share }: ReturnType<typeof compareTexts>): number =>
    ["different", "close", "same"].indexOf(verdict) + share;
  const best = [textOf(kept), kept.title]
    .map((text) => compareTexts(textOf(fresh), text))
    .reduce((a, b) => (rank(b) > rank(a) ? b : a));
  const sameTitle = fresh.title.toLowerCase() === kept.title.toLowerCase();
  return sameTitle && best.verdict === "different" ? { verdict: "close", share: CLOSE } : best;
}

/** BM25 scores of lessons for a query. A title's words count twice. */
export function bm25Scores(query: string, lessons: readonly (Lesson & { domain: string })[]): number[] {
  const documents = lessons.map(({ domain, title, body }) => termsOf(`${domain} ${title} ${title} ${body}`));
  const average = documents.reduce((sum, terms) => sum + terms.length, 0) / documents.length;
  const wanted = [...new Set(termsOf(query))].map((term) => {
    const holders = documents.filter((terms) => terms.includes(term)).length;
    return { term, rarity: Math.log(1 + (documents.length - holders + 0.5) / (holders + 0.5)) };
  });
  return documents.map((terms) =>
    wanted.reduce((score, { term, rarity }) => {
      const uses = terms.filter((other) => other === term).length;
      return score + (uses && (rarity * uses * 2.2) / (uses + 0.3 + (0.9 * terms.length) / average));
    }, 0),
  );
}
