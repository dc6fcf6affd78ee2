import type { Context } from "../../base/call/context.ts";
import { figures, numericColumn, percent, percentRange, section, shareBar, table } from "../../base/html/components.ts";
import { type Child, html, type Markup } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { clip, plural } from "../../base/text/wording.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { outcomesAt, reasonOf, rowResultOf, shortNumber } from "../results/row-result.ts";
import { type Selection, streamRows } from "../results/selection.ts";
import { type EvaluatorSummary, type Summary, summarize } from "../results/summary.ts";
import type { Trial } from "../store/rows.ts";
import type { Run } from "../store/runs.ts";
import { histogram } from "./histogram.ts";
import { fieldList, MOST_SHOWN_ROWS, problemList, REPORT_STYLE, rowTable, stateBadge } from "./report-parts.ts";
import { shownFieldsReader } from "./shown-fields.ts";

interface Column {
  at: number;
  plan: EvaluatorPlan;
  scores: number[];
}

function headline({ status, ok, rows, repeats, tokens }: Summary): Markup {
  const spent = tokens && {
    label: "Tokens",
    value: (tokens.input + tokens.output).toLocaleString("en"),
    note: `${plural(tokens.calls, "call")}, ${tokens.cached_calls} cached`,
  };
  return figures([
    { label: "Status", value: status.replace("_", " "), tone: ok ? "good" : "bad", note: !ok && "not ok" },
    { label: "Rows", value: rows.toLocaleString("en"), note: repeats && `${repeats} repeats each` },
    ...(spent ? [spent] : []),
  ]);
}

function evaluatorTable(evaluators: readonly EvaluatorSummary[]): Markup {
  const numeric = ["Passed", "Mean ± s.e.", "Errors", "Pending"].map(numericColumn);
  const rows = evaluators.map(
    ({ name, direction, pass_rate, interval, passed, scored, mean, stderr, errors, pending }) => [
      html`${name}${direction === "minimize" && html` <small class="muted">lower scores pass</small>`}`,
      pass_rate === null || interval === null
        ? "–"
        : html`<b>${percent(pass_rate)}</b> <small class="muted">${percentRange(interval)}</small>${shareBar(pass_rate, interval)}`,
      pass_rate === null ? "–" : `${passed} of ${scored}`,
      mean === null ? "–" : `${shortNumber(mean)}${stderr === null ? "" : ` ± ${shortNumber(stderr)}`}`,
      errors,
      pending,
    ],
  );
  return table({ label: "evaluators", columns: ["Evaluator", "Pass rate, 95% interval", ...numeric], rows });
}

function verdictLine({ at, plan }: Column, repeats: readonly Trial[]): Markup {
  const outcomes = outcomesAt(repeats, at);
  const { state, score } = rowResultOf(outcomes, plan);
  const label = repeats.length === 1 && plan.choices ? outcomes[0]?.value?.label : undefined;
  const reason = reasonOf(outcomes, plan);
  const reply = outcomes.find((outcome) => outcome?.reply)?.reply;
  return html`<p>${stateBadge(state)} ${plan.name} <b>${label ?? (score !== undefined && shortNumber(score))}</b>
${reason && html`<small>${clip(reason, 600)}</small>`}${reply && html`<small>Reply: ${clip(reply, 600)}</small>`}</p>`;
}

/** Fills the columns' scores from every row, and keeps rows to show, those that need a look first. */
async function collectRows(context: Context, run: Run, selection: Selection, columns: readonly Column[]) {
  const show = shownFieldsReader(columns.map(({ plan }) => plan));
  const [troubled, fine]: [Child[][], Child[][]] = [[], []];
  let total = 0;
  for await (const rows of streamRows(run, selection, context.yieldToEventLoop)) {
    total += rows.length;
    for (const repeats of rows) {
      let kept = fine;
      for (const { at, plan, scores } of columns) {
        const { state, score } = rowResultOf(outcomesAt(repeats, at), plan);
        if (score !== undefined) scores.push(score);
        if (state === "failed" || state === "error") kept = troubled;
      }
      if (kept.length === MOST_SHOWN_ROWS) continue;
      const { id, data } = repeats[0] as Trial;
      kept.push([id, fieldList(show(data)), columns.map((column) => verdictLine(column, repeats))]);
    }
  }
  return { total, shown: [...troubled, ...fine].slice(0, MOST_SHOWN_ROWS) };
}

export async function* runReport(context: Context, run: Run, selection: Selection): AsyncGenerator<string> {
  const summary = await summarize(run, context.yieldToEventLoop);
  const columns = selection.positions.map(
    (at): Column => ({ at, plan: run.plan.evaluators[at] as EvaluatorPlan, scores: [] }),
  );
  const { total, shown } = await collectRows(context, run, selection, columns);
  const charts = columns.map(({ plan, scores }) => scores.length > 0 && histogram(plan.name, scores, plan));
  const notes = [
    selection.only ? `Only ${selection.only}.` : "Failures and errors come first.",
    shown.length < total && ` Showing ${shown.length} of ${plural(total, "row")}; a .jsonl output holds them all.`,
    run.plan.repeats > 1 && " A score is the mean of a row's repeats, and the fields are those of the first.",
  ];
  yield renderPage({
    title: `Eval ${run.name ?? run.id}`,
    subtitle: [run.name && run.id, run.dataset, `${run.started_at.slice(0, 16).replace("T", " ")} UTC`]
      .filter(Boolean)
      .join(" · "),
    style: `${REPORT_STYLE} .rows th:last-child { width: 32%; }`,
    body: [
      headline(summary),
      problemList(summary.problems),
      section("Evaluators", evaluatorTable(summary.evaluators.filter((_, at) => selection.positions.includes(at)))),
      charts.some(Boolean) &&
        section("Scores", html`<p class="muted">Rows by score. Red ones fail.</p><div class="charts">${charts}</div>`),
      section(
        "Rows",
        html`<p class="muted">${notes}</p>`,
        rowTable(["Id", "Row", "Verdicts"], shown, { bad: "Failed", warn: "Errors and pending" }),
      ),
    ],
  });
}
