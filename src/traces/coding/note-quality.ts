import { contentWords, stemOf, wordSet, wordsIn } from "../../base/text/words.ts";

const FEWEST_WORDS = 4;
const FEWEST_SPECIFICS = 2;
const stems = (list: string): ReadonlySet<string> => new Set([...wordSet(list)].map(stemOf));

const DIAGNOSES =
  stems(`hallucination retrieval issue problem failure error bug misuse selection mismatch reasoning logic
  formatting planning context factual accuracy inaccuracy safety`);
// Verdicts, and words that could be said of any trace.
const UNSPECIFIC = stems(`wrong bad poor good great fine ok okay incorrect correct correctly right inaccurate unhelpful
  helpful useless weird odd strange confused confusing unclear vague broken terrible awful low quality mistake failed
  fail off irrelevant incomplete inappropriate properly well better improvement expected unexpected tone model agent
  assistant llm ai bot user customer answer response respond reply output result tool call step trace question request
  query task thing stuff something somehow overall really quite pretty totally completely clearly seems looks like
  feels gave give got get made make went used use using work needs need happened occurred lot bit kind sort much many
  time understand provided returned information follow instructions accurate missed point task complete appropriate
  satisfactory poorly badly incorrectly sense nonsense performance`);

export interface Weakness {
  code: "vague_note" | "label_as_note";
  message: string;
}

/** Why a note will be of little use when the notes are grouped, if so. The word lists are English. */
export function weaknessOf(note: string): Weakness | undefined {
  // A shorthand such as "TONE:" before an observation does no harm.
  const text = note.replace(/^[\w -]{1,20}:\s+(?=\S)/, "");
  const content = contentWords(note).map(stemOf);
  const specifics = content.filter((stem) => !UNSPECIFIC.has(stem) && !DIAGNOSES.has(stem));
  const isName = /^[\p{L}\d]+(?:[_.-][\p{L}\d]+)+$/u.test(text);
  if (!isName && wordsIn(note).length >= FEWEST_WORDS && specifics.length >= FEWEST_SPECIFICS) return undefined;
  if (isName || content.some((stem) => DIAGNOSES.has(stem)))
    return {
      code: "label_as_note",
      message: "names a category. Say what you saw: what was asked, and what was said or done. Categories come later.",
    };
  return {
    code: "vague_note",
    message:
      "has no detail to check. Say what was said or done, with the value or the words, and what should have been.",
  };
}

const comparable = (text: string): string => wordsIn(text.replace(/\\[nrt]/g, " ")).join(" ");

/** The passages in double quotes that the trace does not hold. Shorter quotes are often the reviewer's own terms. */
export function unfoundQuotes(note: string, traceText: () => string): string[] {
  const quotes = [...note.matchAll(/["“]([^"“”]+)["”]/g)]
    .flatMap(([, quote = ""]) => quote.split(/…|\.{3}/))
    .filter((quote) => wordsIn(quote).length >= 3);
  if (quotes.length === 0) return [];
  const text = comparable(traceText());
  return quotes.filter((quote) => !text.includes(comparable(quote))).map((quote) => quote.trim());
}
