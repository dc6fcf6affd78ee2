import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import { signTest } from "../statistics/distributions.ts";
import { type Pairing, SIGNIFICANCE } from "./pairs.ts";
import type { RunScores, ScoreColumn } from "./run-scores.ts";
import type { Id } from "./source.ts";

/** Signs that the two sides are not about the same rows and evaluators. */
export function* mismatchProblems(baseline: RunScores, candidate: RunScores, ids: readonly Id[]): Generator<Problem> {
  const shared = baseline.rows + candidate.rows - ids.length;
  const sides = [
    ["baseline", baseline, candidate],
    ["candidate", candidate, baseline],
  ] as const;
  for (const [role, { rows, columns }, other] of sides) {
    if (rows > shared)
      yield warning("unpaired_rows", `Only the ${role} has ${plural(rows - shared, "row")}, left out here.`);
    for (const name of columns.keys())
      if (!other.columns.has(name))
        yield warning("unpaired_evaluator", `Only the ${role} has the evaluator "${name}".`);
  }
  const differing = ids.filter((_id, row) => {
    const [asked, askedNow] = [baseline.questions[row], candidate.questions[row]];
    return asked && askedNow && asked !== askedNow;
  });
  if (differing.length > 0)
    yield warning(
      "different_inputs",
      `The same id has another input on each side in ${plural(differing.length, "row")}, first ${differing[0]}. If rows were reordered, give them ids.`,
    );
}

/** Rows without a score are not in the test, so a candidate that crashes or stops short must not look level. */
export function* missingScoreProblems(
  old: ScoreColumn,
  fresh: ScoreColumn,
  { before, newErrors, mendedErrors }: Pairing,
): Generator<Problem> {
  const { name } = old;
  if (before.length === 0) yield error("no_pairs", `"${name}" has no row that both sides scored under the same id.`);
  if (fresh.pending.size > 0)
    yield error(
      "unfinished",
      `The candidate has ${plural(fresh.pending.size, "row")} that "${name}" has not graded yet.`,
    );
  if (old.pending.size > 0)
    yield warning(
      "unfinished",
      `The baseline has ${plural(old.pending.size, "row")} that "${name}" has not graded yet.`,
    );
  if (newErrors > 0) {
    const isReal = newErrors > mendedErrors && signTest(newErrors, mendedErrors) < SIGNIFICANCE;
    const message = `The candidate has an error on ${plural(newErrors, "row")} that "${name}" scored in the baseline.`;
    yield (isReal ? error : warning)("new_errors", message);
  }
  const [was, is] = [old, fresh].map(({ criterion }) => `${criterion.direction} at ${criterion.threshold}`);
  if (before.length > 0 && was !== is)
    yield warning(
      "different_criterion",
      `"${name}" was ${was} and is now ${is}. The baseline's rule is used for both.`,
    );
}
