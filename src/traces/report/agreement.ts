import { cohensKappa } from "../../base/statistics/agreement.ts";
import { categoriesOf, hasFailure, reviewersIn, toReviews } from "../coding/reviews.ts";
import { CATEGORY, unitOf } from "../model/annotation.ts";
import type { Annotations } from "../store/annotations.ts";

const MOST_REVIEWERS_COMPARED = 12;

/** One reviewer's answers by question, then by trace. A question is `failed` (note against skip) or a label's name. */
function verdictsOf(annotations: Annotations, reviewer: string): Map<string, Map<string, string>> {
  const reviews = toReviews(annotations, reviewer);
  const verdicts = new Map([
    ["failed", new Map(reviews.map((review) => [review.unit, String(hasFailure(review))]))],
    [
      CATEGORY,
      new Map(
        reviews
          .filter(({ categories }) => categories.length > 0)
          .map((review) => [review.unit, categoriesOf(review).join("\n")]),
      ),
    ],
  ]);
  for (const label of annotations.labels) {
    if (label.reviewer !== reviewer || label.name === CATEGORY || label.label === null) continue;
    verdicts.set(
      label.name,
      (verdicts.get(label.name) ?? new Map()).set(`${unitOf(label)} ${label.span_id}`, label.label),
    );
  }
  return verdicts;
}

/** Cohen's kappa for each pair of reviewers, on the traces that both have judged. */
export function agreementIn(annotations: Annotations) {
  const reviewers = reviewersIn(annotations)
    .slice(0, MOST_REVIEWERS_COMPARED)
    .map((name) => ({ name, verdicts: verdictsOf(annotations, name) }));
  const couples = reviewers.flatMap((first, at) => reviewers.slice(at + 1).map((second) => [first, second] as const));
  return couples.flatMap(([first, second]) =>
    [...first.verdicts].flatMap(([on, own]) => {
      const other = second.verdicts.get(on);
      const pairs = [...own]
        .filter(([unit]) => other?.has(unit))
        .map(([unit, verdict]) => [verdict, other?.get(unit) as string, 1] as const);
      if (pairs.length === 0) return [];
      const agreed = pairs.filter(([a, b]) => a === b).length;
      return [{ reviewers: [first.name, second.name], on, traces: pairs.length, agreed, kappa: cohensKappa(pairs) }];
    }),
  );
}
