import { groupBy } from "../../base/data/groups.ts";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { badge, figures, numericColumn, section, table } from "../../base/html/components.ts";
import { type Child, html, type Markup } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { plural } from "../../base/text/wording.ts";
import { fieldReader } from "../dataset/paths.ts";
import { histogram, scaleOf } from "../outputs/histogram.ts";
import { fieldList, MOST_SHOWN_ROWS, problemList, REPORT_STYLE, rowTable } from "../outputs/report-parts.ts";
import { questionOf, type ShownField, shownText } from "../outputs/shown-fields.ts";
import { SCORE_SUFFIX } from "../results/records.ts";
import { shortNumber } from "../results/row-result.ts";
import type { Comparison } from "./compare.ts";
import type { Change, ChangedRow, Pairing } from "./pairs.ts";
import { objectAt } from "./run-scores.ts";
import type { Source } from "./source.ts";
import { differenceText, levelText, pValueText } from "./wording.ts";

const TONES = { better: "good", worse: "bad", unclear: "muted" } as const;

interface View {
  question: ShownField[];
  answer: ShownField[];
}

function viewOf(record: JsonObject, evaluator: string): View {
  const { explanation, metadata } = objectAt(record, evaluator + SCORE_SUFFIX);
  const path = isObject(metadata) && typeof metadata.output_field === "string" ? metadata.output_field : "output";
  const question = questionOf(record);
  const present = (...fields: [string, unknown][]): ShownField[] =>
    fields.filter(([, value]) => value !== undefined).map(([name, value]) => [name, shownText(value)]);
  return {
    question: present([question?.path ?? "", question?.value], ["expected", record.expected]),
    answer: present([path, fieldReader(path)(record)], ["explanation", explanation]),
  };
}

/** Reads a side again for the text of these rows, which the comparison itself did not keep. */
async function viewsOf(source: Source, rows: readonly ChangedRow[]): Promise<Map<ChangedRow, View>> {
  const byId = groupBy(rows, ({ id }) => [String(id)]);
  const views = new Map<ChangedRow, View>();
  for await (const batch of source.batches()) {
    for (const { id, record } of batch)
      for (const row of byId.get(String(id)) ?? []) if (!views.has(row)) views.set(row, viewOf(record, row.evaluator));
    if (views.size === rows.length) break;
  }
  return views;
}

function changeTable(changes: readonly Change[]): Markup {
  const headings = ["Baseline", "Candidate", "Difference", "95% interval", "p", "Fixed", "Broken", "Pairs"];
  const rows = changes.map((change) => [
    html`${change.name} <small class="muted">${change.measure.replace("_", " ")}</small>`,
    badge(change.verdict, TONES[change.verdict]),
    levelText(change, change.baseline),
    levelText(change, change.candidate),
    ...differenceText(change),
    pValueText(change.p_value),
    change.fixed,
    change.broken,
    change.pairs,
  ]);
  const columns = ["Evaluator", "Verdict", ...headings.map(numericColumn)];
  return table({ label: "evaluators", columns, rows });
}

function bothHistograms({ criterion, before, after }: Pairing): Child {
  const scale = scaleOf(before, after);
  const chart = (role: string, scores: number[]): Markup =>
    histogram(`${criterion.name}, ${role}`, scores, criterion, scale);
  return (
    before.length > 0 && html`<div class="charts pair">${chart("baseline", before)}${chart("candidate", after)}</div>`
  );
}

async function changedRows(
  broken: ChangedRow[],
  fixed: ChangedRow[],
  sources: readonly [Source, Source],
): Promise<Child> {
  const shown = [...broken, ...fixed].slice(0, MOST_SHOWN_ROWS);
  if (shown.length === 0) return html`<p class="muted">No row went from passing to failing, or back.</p>`;
  const [before, after] = [await viewsOf(sources[0], shown), await viewsOf(sources[1], shown)];
  const sideCell = (role: string, score: number, view?: View): Markup =>
    html`<p>${role} <b>${shortNumber(score)}</b></p>${fieldList(view?.answer ?? [])}`;
  const rows = shown.map((row, at) => [
    row.id,
    html`<p>${at < broken.length ? badge("broken", "bad") : badge("fixed", "good")} ${row.evaluator}</p>${fieldList(before.get(row)?.question ?? [])}`,
    sideCell("Baseline", row.baseline, before.get(row)),
    sideCell("Candidate", row.candidate, after.get(row)),
  ]);
  const total = broken.length + fixed.length;
  return [
    total > shown.length && html`<p class="muted">Showing ${shown.length} of ${plural(total, "change")}.</p>`,
    rowTable(["Id", "Change", "Before", "After"], rows, { bad: "Broken", good: "Fixed" }),
  ];
}

export async function comparisonReport(
  comparison: Comparison,
  pairings: readonly Pairing[],
  sources: readonly [Source, Source],
): Promise<string> {
  const { ok, baseline, candidate, evaluators, problems, broken_rows: broken } = comparison;
  const fixed = pairings.flatMap((pairing) => pairing.fixed);
  const worse = evaluators.some(({ verdict }) => verdict === "worse");
  const better = evaluators.some(({ verdict }) => verdict === "better");
  const outcome = worse ? "Worse" : !ok ? "Not ok" : better ? "Better" : "No clear change";
  return renderPage({
    title: "Eval comparison",
    subtitle: `Baseline ${baseline} · candidate ${candidate}`,
    style: `${REPORT_STYLE} .pair { margin-bottom: .75rem; max-width: 48rem; }`,
    body: [
      figures([
        { label: "Outcome", value: outcome, tone: ok ? "good" : "bad" },
        { label: "Fixed", value: fixed.length.toLocaleString("en") },
        { label: "Broken", value: broken.length.toLocaleString("en") },
      ]),
      problemList(problems),
      section(
        "Evaluators",
        changeTable(evaluators),
        html`<p class="muted">A verdict is unclear when chance could explain the difference (p of 0.05 or more).</p>`,
      ),
      section("Scores", html`<p class="muted">Paired rows by score. Red ones fail.</p>`, pairings.map(bothHistograms)),
      section("Rows that changed", await changedRows(broken, fixed, sources)),
    ],
  });
}
