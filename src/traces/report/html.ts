import {
  badge,
  numericColumn,
  percent,
  percentRange,
  section,
  shareBar,
  table,
  figures as tiles,
} from "../../base/html/components.ts";
import { type Child, html, type Markup } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { clip, plural } from "../../base/text/wording.ts";
import { breakable, CHART_STYLE, curveChart, heatMap } from "./charts.ts";
import type { Statistics } from "./statistics.ts";
import { AGREEMENT_HEADINGS, agreementRows, OTHER_LABEL_HEADINGS, otherLabelRows, SHARES_CAVEAT } from "./tables.ts";

export interface Extras {
  project: string;
  curve: readonly number[];
  overview(traceId: string): { input: string; output: string } | undefined;
}

const STYLE = `${CHART_STYLE}
.example { border-top: 1px solid var(--line); margin-top: .75rem; padding-top: .5rem; } .example p { margin: .25rem 0; }
.example code { overflow-wrap: anywhere; } td small { display: block; } td:has(.bar) { width: 30%; }
@media (max-width: 40rem) { table:has(.bar) :is(th, td) { padding-inline: .4rem; white-space: normal; }
  table:has(.bar) tr > :nth-child(4) { display: none; } }`;

const count = (number: number): string => number.toLocaleString("en-US");

function shareTable(label: string, rows: readonly (Statistics["groups"][number] & { group?: string })[]): Markup {
  return table({
    label,
    columns: [label, numericColumn("Traces"), numericColumn("Share"), "", numericColumn("95% interval")],
    rows: rows.map((row) => [
      html`${breakable(row.label)}${row.group && html`<small class="muted">${row.group}</small>`}`,
      row.count,
      percent(row.share),
      shareBar(row.share, row.interval),
      percentRange(row.interval),
    ]),
  });
}

function examples(
  { label, count, examples }: Statistics["categories"][number],
  at: number,
  { overview }: Extras,
): Markup {
  const line = (heading: string, text?: string): Child =>
    text && html`<p><span class="muted">${heading}</span> ${clip(text, 300)}</p>`;
  const shown = examples.map(({ trace_id, session_id, note }) => {
    const { input, output } = (trace_id && overview(trace_id)) || {};
    return html`<div class="example">${note && html`<p><strong>${note}</strong></p>`}${line("Asked:", input)}${line("Answered:", output)}
<p class="muted"><code>${trace_id ?? `session ${session_id}`}</code></p></div>`;
  });
  return html`<details class="card" ${at === 0 && "open"}><summary>${label} <span class="muted">${examples.length} of ${count}</span></summary>${shown}</details>`;
}

export function htmlReport(figures: Statistics, extras: Extras): string {
  const {
    traces,
    spans,
    error_spans,
    tokens,
    reviewed,
    failed,
    categories,
    groups,
    transitions,
    saturation,
    problems,
  } = figures;
  const withNumbers = (headings: string[]) =>
    headings.map((heading, at) => (at < 2 ? heading : numericColumn(heading)));
  const list = (items: readonly string[]): Markup => html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
  const body = [
    tiles([
      { label: "Traces", value: count(traces), note: `${plural(spans, "span")}, ${count(error_spans)} with errors` },
      { label: "Reviewed", value: count(reviewed), note: saturation.reached ? "saturated" : "not saturated" },
      {
        label: "With a failure",
        value: count(failed),
        note: reviewed > 0 && `${percent(failed / reviewed)} of the reviewed`,
      },
      {
        label: "Tokens",
        value: count(tokens.input + tokens.output),
        note: `${count(tokens.input)} in, ${count(tokens.output)} out`,
      },
    ]),
    section(
      "Failure categories",
      categories.length === 0
        ? html`<p class="muted">No trace has a category yet.</p>`
        : [
            shareTable("Category", categories),
            groups.length > 0 && shareTable("Group", groups),
            html`<p class="muted">${SHARES_CAVEAT}</p>`,
          ],
    ),
    problems.length > 0 && section("Loose ends", list(problems.map(({ message }) => message))),

    section(
      "Saturation",
      html`<p>${saturation.reached ? badge("Reached", "good") : badge("Not reached", "warn")}</p>`,
      list(saturation.reasons),
      extras.curve.length > 1 &&
        html`<div class="card"><span class="muted">Kinds of failure known</span>${curveChart(extras.curve)}</div>`,
    ),
    figures.agreement.length > 0 &&
      section(
        "Agreement between reviewers",
        table({ label: "Agreement", columns: withNumbers(AGREEMENT_HEADINGS), rows: agreementRows(figures) }),
      ),
    section(
      "Where errors begin",
      transitions.length === 0
        ? html`<p class="muted">No span has the status ERROR.</p>`
        : [
            html`<p class="muted">One count per trace with an error span. Most failures of a model raise no error, and are not here.</p>`,
            heatMap(transitions),
          ],
    ),
    categories.length > 0 &&
      section(
        "Examples",
        categories.map((category, at) => examples(category, at, extras)),
      ),
    figures.other_labels.length > 0 &&
      section(
        "Other labels",
        table({ label: "Other labels", columns: withNumbers(OTHER_LABEL_HEADINGS), rows: otherLabelRows(figures) }),
      ),
  ];
  return renderPage({ title: "Failure analysis", subtitle: `Project ${extras.project}`, body, style: STYLE });
}
