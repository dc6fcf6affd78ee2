import type { Context } from "../../base/call/context.ts";
import { groupBy } from "../../base/data/groups.ts";
import { type Interval, wilsonInterval } from "../../base/statistics/proportion.ts";
import { clip } from "../../base/text/wording.ts";
import { taxonomyOf } from "../coding/labels.ts";
import { categoriesOf, hasFailure, isCategory, type Review, toReviews } from "../coding/reviews.ts";
import { saturationCurve, saturationOf } from "../coding/saturation.ts";
import { groupsOf } from "../coding/taxonomy.ts";
import { taxonomyProblems } from "../coding/taxonomy-checks.ts";
import type { Label } from "../model/annotation.ts";
import { allAnnotations } from "../store/annotations.ts";
import { nonEmptyProjects, type Project } from "../store/project.ts";
import { SpanWriter } from "../store/write-spans.ts";
import { agreementIn } from "./agreement.ts";

const EXAMPLES = 3;

export interface Transition {
  from: string;
  to: string;
  count: number;
}

type Totals = Record<"traces" | "spans" | "error_spans" | "input" | "output", number>;

const rounded = (share: number): number => Number(share.toFixed(4));

/** A trace counts once for a name, however many spans and reviewers give it. */
function tally(reviews: readonly Review[], namesOf: (review: Review) => string[]) {
  return [...groupBy(reviews, (review) => new Set(namesOf(review)))]
    .sort(([a, inA], [b, inB]) => inB.length - inA.length || a.localeCompare(b))
    .map(([label, own]) => ({
      label,
      count: own.length,
      share: rounded(own.length / reviews.length),
      interval: wilsonInterval(own.length, reviews.length).map(rounded) as Interval,
      own,
    }));
}

function exampleOf({ traceId, notes, categories }: Review, label: string) {
  const given = categories.find((category) => category.label === label);
  const note = given?.explanation ?? (notes.find(({ span_id }) => span_id === given?.span_id) ?? notes[0])?.text;
  return { trace_id: traceId || undefined, session_id: given?.session_id || undefined, note: note && clip(note, 300) };
}

/** Scores and labels under other names, which mostly come with an import. */
function otherLabels(labels: readonly Label[]) {
  const others = labels.filter((each) => !isCategory(each));
  return [...groupBy(others, ({ name, label }) => [`${name}\n${label}`]).values()]
    .map((group) => {
      const { name, label } = group[0] as Label;
      const scores = group.flatMap(({ score }) => score ?? []);
      const mean_score = scores.length
        ? rounded(scores.reduce((sum, score) => sum + score) / scores.length)
        : undefined;
      return { name, label: label ?? undefined, count: group.length, mean_score };
    })
    .sort((a, b) => a.name.localeCompare(b.name) || b.count - a.count);
}

/** Counts of what is stored. Shares are of the traces that were reviewed, by anyone or by `reviewer`. */
export async function reportStatistics(context: Context, project: Project, reviewer?: string) {
  await new SpanWriter(context, project).refresh();
  // The plus makes SQLite read the table in order, where an index would have it jump about.
  const { input, output, ...totals } = project
    .sql<Totals>(`SELECT count(*) AS traces, total(spans) AS spans, total(error_spans) AS error_spans,
      total(input_tokens) AS input, total(output_tokens) AS output FROM traces WHERE +project = ?`)
    .get(project.id) as Totals;
  const transitions = project
    .sql<Transition>(`SELECT failed_from AS "from", failed_at AS "to", count(*) AS count FROM traces
      WHERE +project = ? AND failed_at NOT NULL GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2`)
    .all(project.id);
  const [annotations, taxonomy] = [allAnnotations(project), taxonomyOf(project)];
  const reviews = toReviews(annotations, reviewer);
  const outermost = (label: string): string => groupsOf(taxonomy, label)[0] ?? label;
  const isGroup = (label: string): boolean => taxonomy.some(({ parent }) => parent === label);
  const figures = {
    ...totals,
    tokens: { input, output },
    reviewed: reviews.length,
    failed: reviews.filter(hasFailure).length,
    categories: tally(reviews, categoriesOf).map(({ own, ...category }) => ({
      ...category,
      group: groupsOf(taxonomy, category.label).join(" / ") || undefined,
      examples: own.slice(0, EXAMPLES).map((review) => exampleOf(review, category.label)),
    })),
    groups: tally(reviews, (review) => categoriesOf(review).map(outermost).filter(isGroup)).map(
      ({ own: _, ...group }) => group,
    ),
    transitions,
    saturation: saturationOf(reviews),
    agreement: agreementIn(annotations),
    other_labels: otherLabels(annotations.labels),
    problems: [...taxonomyProblems(annotations, taxonomy)],
    projects: nonEmptyProjects(project.database),
  };
  return { figures, curve: () => saturationCurve(reviews) };
}

export type Statistics = Awaited<ReturnType<typeof reportStatistics>>["figures"];
