import type { Context } from "../../base/call/context.ts";
import { html } from "../../base/html/markup.ts";
import { Counts, type Unpassed, XML_DECLARATION, xml } from "../../base/junit/xml.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { outcomesAt, reasonOf, rowResultOf, type State, shortNumber } from "../results/row-result.ts";
import { type Selection, streamRows } from "../results/selection.ts";
import type { Trial } from "../store/rows.ts";
import type { Run } from "../store/runs.ts";
import { shownFieldsReader } from "./shown-fields.ts";

// An ungraded row is an error, so that a CI page is never green for it.
const COUNTED_AS: Partial<Record<State, Unpassed>> = {
  failed: "failures",
  error: "errors",
  pending: "errors",
  skipped: "skipped",
};

function caseWriter(plan: EvaluatorPlan, at: number): (repeats: readonly Trial[]) => string {
  const show = shownFieldsReader([plan]);
  return (repeats) => {
    const { id, data } = repeats[0] as Trial;
    const outcomes = outcomesAt(repeats, at);
    const { state, score = 0 } = rowResultOf(outcomes, plan);
    const seconds = outcomes.reduce((sum, outcome) => sum + (outcome?.seconds ?? 0), 0);
    const opening = html`    <testcase classname="${plan.name}" name="${id}" time="${seconds.toFixed(3)}"`;
    if (!COUNTED_AS[state]) return xml(html`${opening}/>\n`);
    const reason = reasonOf(outcomes, plan);
    const fields = show(data).map(([path, text]) => `${path}: ${text}\n`);
    const scored = `Scored ${shortNumber(score)} against a threshold of ${plan.threshold}.`;
    const inner = {
      failed: html`<failure message="${reason ?? scored}">${fields}</failure>`,
      error: html`<error message="${reason}">${fields}</error>`,
      pending: html`<error message="Not graded."/>`,
    }[state as string];
    return xml(html`${opening}>${inner ?? html`<skipped/>`}</testcase>\n`);
  };
}

/** A suite per evaluator and a case per row. The counts stand first, so they take a pass of their own. */
export async function* junitReport(context: Context, run: Run, selection: Selection): AsyncGenerator<string> {
  const all = new Counts();
  const suites = selection.positions.map((at) => ({
    at,
    plan: run.plan.evaluators[at] as EvaluatorPlan,
    counts: new Counts(),
  }));
  for await (const rows of streamRows(run, selection, context.yieldToEventLoop))
    for (const repeats of rows)
      for (const { at, plan, counts } of suites) {
        const rowResult = rowResultOf(outcomesAt(repeats, at), plan);
        for (const total of [counts, all]) total.add(COUNTED_AS[rowResult.state]);
      }
  yield XML_DECLARATION;
  yield xml(html`<testsuites name="${run.name ?? run.id}" ${all.attributes}>\n`);
  for (const { at, plan, counts } of suites) {
    yield xml(html`  <testsuite name="${plan.name}" ${counts.attributes}>\n`);
    const writeCase = caseWriter(plan, at);
    for await (const rows of streamRows(run, selection, context.yieldToEventLoop)) yield rows.map(writeCase).join("");
    yield "  </testsuite>\n";
  }
  yield "</testsuites>\n";
}
