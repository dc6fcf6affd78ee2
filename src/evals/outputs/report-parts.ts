import type { Problem } from "../../base/errors/problem.ts";
import { badge, type Tone, table } from "../../base/html/components.ts";
import { type Child, html, type Markup } from "../../base/html/markup.ts";
import type { State } from "../results/row-result.ts";
import type { ShownField } from "./shown-fields.ts";

/** More would make the page slow to open. */
export const MOST_SHOWN_ROWS = 2000;

export const REPORT_STYLE = `
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 19rem), 1fr)); gap: .75rem; }
.charts figure { margin: 0; } figcaption { font-weight: 600; overflow-wrap: anywhere; }
.fields { margin: 0; } .fields dt { color: var(--muted); font-size: .8rem; }
.fields dd { margin: 0 0 .4rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.rows table { table-layout: fixed; } .rows th:first-child { width: 6rem; } .rows td { overflow-wrap: anywhere; }
.rows td p { margin: 0 0 .4rem; } .rows small { display: block; color: var(--muted); }
.rows label { margin-right: 1rem; white-space: nowrap; display: inline-block; padding-bottom: .5rem; }
.rows input[type=search] { display: block; }
.rows:has([value=bad]:checked) tbody tr:not(:has(.badge.bad)),
.rows:has([value=good]:checked) tbody tr:not(:has(.badge.good)),
.rows:has([value=warn]:checked) tbody tr:not(:has(.badge.warn)) { display: none; }
@media (max-width: 40rem) { .rows thead { display: none; } .rows td { display: block; padding-block: .2rem; }
  .rows td:first-child { font-weight: 600; padding-top: .6rem; } }
`;

const TONES: Record<State, Tone> = {
  passed: "good",
  failed: "bad",
  error: "warn",
  pending: "warn",
  scored: "muted",
  skipped: "muted",
};

export const stateBadge = (state: State): Markup => badge(state, TONES[state]);

export const fieldList = (fields: readonly ShownField[]): Markup =>
  html`<dl class="fields">${fields.map(([path, text]) => html`<dt>${path}</dt> <dd>${text || html`<i class="muted">empty</i>`}</dd> `)}</dl>`;

export const problemList = (problems: readonly Problem[]): Child =>
  problems.map(
    ({ severity, message }) =>
      html`<p class="card">${badge(severity, severity === "error" ? "bad" : "warn")} ${message}</p>`,
  );

/** A table with a search box, and a choice for each tone of badge in `views`. */
export function rowTable(columns: string[], rows: Child[][], views: Partial<Record<Tone, string>>): Markup {
  const choices = Object.entries(views).map(
    ([tone, label]) => html`<label><input type="radio" name="view" value="${tone}"> ${label}</label>`,
  );
  return html`<div class="rows"><label><input type="radio" name="view" checked> All</label>${choices}
${table({ label: "rows", columns, rows, filter: true })}</div>`;
}
