import { html, type Markup } from "../../base/html/markup.ts";
import type { Transition } from "./statistics.ts";

const MOST_STATES = 12;
const [WIDTH, HEIGHT, LEFT, BELOW] = [520, 220, 42, 46];

export const CHART_STYLE = `
.curve { width: 34rem; display: block; } .curve text { font-size: 13px; }
.heat { width: auto; } .heat td, .heat thead th + th { text-align: center; }
.heat td { min-width: 4rem; border-left: 1px solid var(--line); font-variant-numeric: tabular-nums; vertical-align: middle; }
.heat th { font-size: .85rem; } .heat thead th { vertical-align: bottom; } .heat thead th:first-child { white-space: nowrap; }
@media (max-width: 30rem) { .curve text { font-size: 18px; } }
 .scroll:has(.heat) { width: fit-content; max-width: 100%; }
`;

/** From 0, in at most five round steps. */
function ticks(most: number): number[] {
  const power = 10 ** Math.max(Math.floor(Math.log10(most / 5)), 0);
  const step = power * ([1, 2, 5].find((factor) => most / (factor * power) <= 5) ?? 10);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, at) => at * step);
}

/** Kinds of failure known against traces reviewed. It flattens as the review saturates. */
export function curveChart(curve: readonly number[]): Markup {
  const top = Math.max(curve.at(-1) ?? 0, 1);
  const x = (traces: number): string => (LEFT + (traces / curve.length) * (WIDTH - LEFT - 16)).toFixed(1);
  const y = (kinds: number): string => (HEIGHT - BELOW - (kinds / top) * (HEIGHT - BELOW - 12)).toFixed(1);
  const rises = curve.flatMap((kinds, at) => (kinds === (curve[at - 1] ?? 0) ? [] : [`H${x(at + 1)}V${y(kinds)}`]));

  return html`<svg class="curve" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img"
aria-label="${curve.at(-1)} kinds of failure after ${curve.length} traces">
${ticks(top).map(
  (kinds) => html`<line x1="${LEFT}" x2="${x(curve.length)}" y1="${y(kinds)}" y2="${y(kinds)}" stroke="var(--line)"/>
<text x="${LEFT - 8}" y="${y(kinds)}" dy="4" text-anchor="end">${kinds}</text>`,
)}
${ticks(curve.length).map((traces) => html`<text x="${x(traces)}" y="${HEIGHT - BELOW + 18}" text-anchor="middle">${traces}</text>`)}
<text x="${(WIDTH + LEFT) / 2}" y="${HEIGHT - 4}" text-anchor="middle">Traces reviewed</text>
<path d="M${x(0)} ${y(0)}${rises}H${x(curve.length)}" fill="none" stroke="var(--accent)" stroke-width="2.5"/></svg>`;
}

function busiest(transitions: readonly Transition[], side: "from" | "to"): string[] {
  const totals = new Map<string, number>();
  for (const transition of transitions)
    totals.set(transition[side], (totals.get(transition[side]) ?? 0) + transition.count);
  return [...totals]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_STATES)
    .map(([name]) => name);
}

export const breakable = (name: string): Markup[] => name.split(/(?<=[_./])/).map((part) => html`${part}<wbr>`);

/** A table, so that it can be read aloud and scrolled. `transitions` has the largest count first. */
export function heatMap(transitions: readonly Transition[]): Markup {
  const [rows, columns] = [busiest(transitions, "from"), busiest(transitions, "to")];
  const largest = transitions[0]?.count ?? 1;
  const left = transitions.filter(({ from, to }) => !rows.includes(from) || !columns.includes(to));

  const cell = (from: string, to: string): Markup => {
    const count = transitions.find((transition) => transition.from === from && transition.to === to)?.count;
    if (!count) return html`<td></td>`;
    return html`<td style="background: color-mix(in srgb, var(--bad) ${Math.round(8 + (47 * count) / largest)}%, transparent)">${count}</td>`;
  };
  return html`<div class="scroll" role="region" tabindex="0" aria-label="Transition matrix"><table class="heat">
<thead><tr><th scope="col">First failure →<br>Last good step ↓</th>${columns.map((to) => html`<th scope="col">${breakable(to)}</th>`)}</tr></thead>
<tbody>${rows.map((from) => html`<tr><th scope="row">${breakable(from)}</th>${columns.map((to) => cell(from, to))}</tr>`)}</tbody></table></div>
${left.length > 0 && html`<p class="muted">${left.reduce((sum, { count }) => sum + count, 0)} more traces failed at rarer steps. <code>plumbline trace report --json</code> lists them all.</p>`}`;
}
