import { plural } from "../../base/text/wording.ts";
import { categoriesOf, hasFailure, type Review } from "./reviews.ts";
import { groupNotes } from "./similarity.ts";

// docs/traces.md says how much is still unseen when a window of this length first goes quiet.
const WINDOW = 15;
const FEWEST_REVIEWED = 30;
const PARAPHRASE = 0.4;
const FEWEST_NOTES_TO_CONVERGE = 3;

interface Finding {
  newKinds: number;
  failed: boolean;
  notes: number;
  paraphrases: number;
}

/** A trace's categories say whether its failure is new. Until it has some, the words of its notes do. */
function findingsOf(reviews: readonly Review[]): Finding[] {
  const placements = groupNotes(reviews.flatMap(({ notes }) => notes.map(({ text }) => text)));
  const seen = new Set<string>();
  let next = 0;
  return reviews.map((review) => {
    const own = placements.slice(next, next + review.notes.length);
    next += own.length;
    const categories = categoriesOf(review);
    const newCategories = categories.filter((category) => !seen.has(category));
    for (const category of categories) seen.add(category);
    return {
      newKinds: categories.length ? newCategories.length : own.filter(({ similarity }) => similarity === 0).length,
      failed: hasFailure(review),
      notes: own.length,
      paraphrases: own.filter(({ similarity }) => similarity >= PARAPHRASE).length,
    };
  });
}

const tracesOnly = (reviews: readonly Review[]): Review[] => reviews.filter(({ traceId }) => traceId);

/** How many kinds of failure were known after each trace. */
export function saturationCurve(reviews: readonly Review[]): number[] {
  let kinds = 0;
  return findingsOf(tracesOnly(reviews)).map(({ newKinds }) => {
    kinds += newKinds;
    return kinds;
  });
}

/** Reached when the latest traces show nothing new, or one new thing while both other signals hold. */
export function saturationOf(reviews: readonly Review[]) {
  const findings = findingsOf(tracesOnly(reviews));
  const reviewed = findings.length;
  if (reviewed < FEWEST_REVIEWED)
    return {
      reached: false,
      reviewed,
      reasons: [`Too few to judge: ${plural(reviewed, "trace")} reviewed, and it takes ${FEWEST_REVIEWED}.`],
    };
  const latest = findings.slice(-WINDOW);
  const sum = (key: keyof Finding): number => latest.reduce((total, finding) => total + Number(finding[key]), 0);
  const [fresh, notes, paraphrases, skips] = [
    sum("newKinds"),
    sum("notes"),
    sum("paraphrases"),
    WINDOW - sum("failed"),
  ];
  const converges = notes >= FEWEST_NOTES_TO_CONVERGE && paraphrases > notes / 2;
  const mostlySkips = skips > WINDOW / 2;
  const verdict = (holds: boolean): string => (holds ? "yes" : "no");
  return {
    reached: fresh === 0 || (fresh === 1 && converges && mostlySkips),
    reviewed,
    reasons: [
      `Only repeats: ${verdict(fresh === 0)}. The last ${WINDOW} traces showed ${plural(fresh, "new kind", "new kinds")} of failure.`,
      `Notes converge: ${verdict(converges)}. ${paraphrases} of their ${plural(notes, "note")} reword an earlier one.`,
      `Skips outnumber notes: ${verdict(mostlySkips)}. ${skips} of them needed no note.`,
    ],
  };
}
