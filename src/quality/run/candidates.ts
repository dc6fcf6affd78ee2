import { jaccard } from "../../base/statistics/set-similarity.ts";
import { type Citations, type Location, touches } from "../citations/citations.ts";
import { fieldOf, type Passage } from "../documents/document.ts";
import { leadingId } from "../documents/items.ts";
import { topicWords } from "../documents/repetition.ts";
import { candidateItemsOf, findingsOf, type Iteration, iterationsOf, MERGED } from "./iterations.ts";
import { entriesOf } from "./records.ts";
import type { Run } from "./run.ts";

/** A suspected bug, with the later reports of the same thing. */
export interface Candidate {
  id: string;
  title: string;
  iteration: Iteration;
  passage: Passage;
  locations: Location[];
  /** What its title is about. */
  words: Set<string>;
  repeats: Candidate[];
}

export type Demotion = ReturnType<typeof demotionsOf>[number];

const SAME_WORDS = 0.6;
const SAME_WORDS_AT_SAME_PLACE = 0.2;
const NARROW_LINES = 15;
const LABELS =
  /\b(stage|source|evidence|severity|hypothesis|expected|actual|location|review focus)\W{0,2}:.*|(?<!\S)\S{0,20}[A-Z]-\d\S*/gi;

/** Two bugs can share a line and two lines can share a kind of bug, so place and wording must agree together. */
function isRepeat(a: Candidate, b: Candidate): boolean {
  const alike = jaccard(a.words, b.words);
  const [first, second] = [a.locations[0], b.locations[0]];
  if (!first || !second) return alike >= SAME_WORDS;
  if (!a.locations.some((one) => b.locations.some((other) => touches(one, other)))) return false;
  const isNarrow = [first, second].every((location) => location.last - location.first < NARROW_LINES);
  return alike >= (isNarrow && touches(first, second) ? SAME_WORDS_AT_SAME_PLACE : SAME_WORDS);
}

/** A candidate that cites nothing may point to the finding that does, as in "from OF-4". */
function locationsOf(citations: Citations, findings: readonly Passage[], candidate: Passage): Location[] {
  const own = citations.locations(candidate);
  if (own.length > 0) return own;
  const named: string[] = candidate.text.match(/\b[A-Z]\w*(-\w+)+/g) ?? [];
  const isNamed = ({ title }: Passage): boolean => named.includes(leadingId(title.replace(/^finding /i, "")) ?? "");
  return (named.length > 0 ? findings.filter(isNamed) : []).flatMap((finding) => citations.locations(finding));
}

/** The candidates of all iterations, with duplicates folded into the first report. */
export function candidatesOf({ folder, citations }: Run): Candidate[] {
  const candidates: Candidate[] = [];
  const taken = new Set<string>();
  for (const iteration of iterationsOf(folder)) {
    const findings = findingsOf(iteration);
    for (const [at, passage] of candidateItemsOf(iteration).entries()) {
      const own = leadingId(passage.title);
      const id = own && !taken.has(own) ? own : `CAND-${iteration.number}-${String(at + 1).padStart(2, "0")}`;
      taken.add(id);
      const title = passage.title.replace(own ?? "", "").replace(/^[\s[\]:.—–←-]+/, "");
      const words = topicWords(title.replace(/^hypothesis:/i, "").replace(LABELS, ""));
      const locations = locationsOf(citations, findings, passage);
      const candidate = { id, title, iteration, passage, locations, words, repeats: [] };
      (candidates.find((earlier) => isRepeat(earlier, candidate))?.repeats ?? candidates).push(candidate);
    }
  }
  return candidates;
}

export const namesCandidate = (text: string, { id, repeats }: Candidate): boolean =>
  [id, ...repeats.map((repeat) => repeat.id)].some((name) =>
    new RegExp(`(?<![\\w-])${name.replaceAll(".", "\\.")}(?![\\w-])`).test(text),
  );

export const demotionsOf = ({ folder }: Run) =>
  entriesOf(folder.document(MERGED), "DC").map((entry) => ({
    ...entry,
    status: fieldOf(entry, "status") ?? "",
    reason: fieldOf(entry, "dismissal reason"),
    location: fieldOf(entry, "code location"),
    criteria: fieldOf(entry, "re-?promotion criteria"),
  }));

export const isRevived = ({ status }: Demotion): boolean => /^\W*RE-?PROMOTED/i.test(status);
export const isSettled = (demotion: Demotion): boolean =>
  isRevived(demotion) || /^\W*FALSE[ _-]POSITIVE/i.test(demotion.status);

// What is left of "needs more investigation" and its like once these are gone is nothing.
const EMPTY_WORDS =
  /^(need|requir|more|further|deep|clos|investigat|research|look|check|verif|confirm|review|revisit|analy[sz]|evidence|proof|prov|info|detail|context|data$|test|later|again|time|maybe|perhaps|might|may$|could|should|would|possib|probabl|unclear|unsure|tbd|todo|see$|whether|real|actual|bug|problem|issue|some|any|thing|we$|it$|find|found|show|get$|gather|additional|better|enough|there|out$|up$|turn|happen|matter|code$|work|determin|someone|careful|thorough|future|next|iteration|promot|re$|before|do$|done|about|sure|decid|new$|come|wrong)/;
const FEWEST_TELLING_WORDS = 3;

/** True when a text names nothing that another person could go and observe. */
export function isVague(text: string): boolean {
  const telling = [...topicWords(text)].filter((word) => !EMPTY_WORDS.test(word)).length;
  const literals = text.match(/`[^`]+`|\w\([^)]*\)|\w:\d/g)?.length ?? 0;
  return telling + literals < FEWEST_TELLING_WORDS;
}
