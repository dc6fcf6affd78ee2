import { warning } from "../../base/errors/problem.ts";
import { clip, plural } from "../../base/text/wording.ts";
import type { Annotations } from "../store/annotations.ts";
import type { CodingProblem } from "./entries.ts";
import { categoriesOf, isCategory, type Review, reviewersIn, toReviews } from "./reviews.ts";
import { groupNotes, sharedWords } from "./similarity.ts";
import { groupsOf, type Taxonomy, withDescendants } from "./taxonomy.ts";

const MOST_LISTED = 10;
const NOTES_PER_GROUP = 25;

const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_LISTED).join(", ") +
  (names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : "");

/** Labels are not tied to notes, so a note counts as coded once its trace has a category. */
export const uncodedNotes = (reviews: readonly Review[]): Review["notes"] =>
  reviews.filter(({ categories }) => categories.length === 0).flatMap(({ notes }) => notes);

/** The largest group first. A long one is cut into parts, so that each fits a page. */
export function uncodedGroups(reviews: readonly Review[]) {
  const notes = uncodedNotes(reviews);
  const groups: Review["notes"][] = [];
  for (const [at, { group }] of groupNotes(notes.map(({ text }) => text)).entries()) {
    groups[group] ??= [];
    groups[group].push(notes[at] as Review["notes"][number]);
  }
  return groups
    .sort((a, b) => b.length - a.length)
    .flatMap((members) => {
      const words = sharedWords(members.map(({ text }) => text));
      const shown = members.map(({ trace_id, span_id, session_id, text }) => ({
        trace_id: trace_id || undefined,
        span_id: span_id || undefined,
        session_id: session_id || undefined,
        text: clip(text, 300),
      }));
      return Array.from({ length: Math.ceil(shown.length / NOTES_PER_GROUP) }, (_, part) => ({
        count: members.length,
        words,
        notes: shown.slice(part * NOTES_PER_GROUP, (part + 1) * NOTES_PER_GROUP),
      }));
    });
}

/** One reviewer gave a trace more categories than anyone noted failures in it. */
function overlaps(annotations: Annotations, taxonomy: Taxonomy): CodingProblem[] {
  const noted = new Map(toReviews(annotations).map(({ unit, notes }) => [unit, notes.length]));
  const found = reviewersIn(annotations).flatMap((reviewer) =>
    toReviews(annotations, reviewer).flatMap((review): CodingProblem[] => {
      const given = categoriesOf(review);
      // A group beside one of its own members says the same thing twice, not two things.
      const names = given.filter((name) => !given.some((other) => groupsOf(taxonomy, other).includes(name)));
      const notes = noted.get(review.unit) ?? 0;
      if (names.length <= Math.max(notes, 1)) return [];
      const message = `${reviewer} gave ${review.unit} the labels ${listed(names)}, for ${plural(notes, "note")}. Remove one, merge the categories, or note each failure.`;
      return [{ severity: "warning", code: "two_labels", message, trace_id: review.traceId || undefined }];
    }),
  );
  if (found.length <= MOST_LISTED) return found;
  const message = `${found.length - MOST_LISTED} more traces have more labels than notes.`;
  return [...found.slice(0, MOST_LISTED), warning("two_labels", message)];
}

/** What keeps the categories from being mutually exclusive and collectively exhaustive. */
export function* taxonomyProblems(annotations: Annotations, taxonomy: Taxonomy): Generator<CodingProblem> {
  const used = new Set(annotations.labels.filter(isCategory).map(({ label }) => label));
  const outside = taxonomy.length ? [...used].filter((label) => !taxonomy.some(({ name }) => name === label)) : [];
  const isEmpty = (name: string): boolean => !withDescendants(taxonomy, name).some((member) => used.has(member));
  // Only the outermost is named, and none below a category that is itself used as a label.
  const empty = taxonomy
    .map(({ name }) => name)
    .filter((name) => isEmpty(name) && !groupsOf(taxonomy, name).some((group) => isEmpty(group) || used.has(group)));
  const uncoded = uncodedNotes(toReviews(annotations)).length;
  const strays = `These labels are in use but not in the taxonomy: ${listed(outside)}. Add them, or rename them onto a category.`;
  if (outside.length > 0) yield warning("outside_taxonomy", strays);
  yield* overlaps(annotations, taxonomy);
  if (uncoded > 0) yield warning("uncoded_notes", `${plural(uncoded, "note has", "notes have")} no label yet.`);
  if (empty.length > 0)
    yield warning("empty_category", `No trace is in ${listed(empty)}. Drop the categories that no note supports.`);
}
