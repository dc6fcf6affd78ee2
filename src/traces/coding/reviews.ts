import { CATEGORY, type Label, type Note, unitOf } from "../model/annotation.ts";
import type { Annotations } from "../store/annotations.ts";

/** All that was recorded of one trace or session. With no notes and no categories, it was skipped as fine. */
export interface Review {
  unit: string;
  traceId: string;
  notes: (Note & { text: string })[];
  categories: (Label & { label: string })[];
}

export const isCategory = (label: Label): label is Label & { label: string } =>
  label.name === CATEGORY && label.label !== null;

export const hasFailure = ({ notes, categories }: Review): boolean => notes.length + categories.length > 0;

export const categoriesOf = ({ categories }: Review): string[] =>
  [...new Set(categories.map(({ label }) => label))].sort();

/** In the order in which they were first reviewed, by anyone or by one reviewer. Scores are no review. */
export function toReviews({ notes, labels }: Annotations, reviewer?: string): Review[] {
  const entries = [...notes, ...labels.filter(isCategory)]
    .filter((entry) => reviewer === undefined || entry.reviewer === reviewer)
    .sort((a, b) => (a.created_at < b.created_at ? -1 : Number(a.created_at > b.created_at)));
  const reviews = new Map<string, Review>();
  for (const entry of entries) {
    const unit = unitOf(entry);
    const review = reviews.get(unit) ?? { unit, traceId: entry.trace_id, notes: [], categories: [] };
    reviews.set(unit, review);
    if ("label" in entry) review.categories.push(entry);
    else if (entry.text !== null) review.notes.push({ ...entry, text: entry.text });
  }
  return [...reviews.values()];
}

export const reviewersIn = ({ notes, labels }: Annotations): string[] =>
  [...new Set([...notes, ...labels].map(({ reviewer }) => reviewer))].sort();
