import type { Interval } from "../statistics/proportion.ts";
import { type Child, html, type Markup } from "./markup.ts";

export type Tone = "good" | "warn" | "bad" | "muted";

export const badge = (text: string, tone: Tone): Markup => html`<span class="badge ${tone}">${text}</span>`;

export const section = (heading: string, ...body: Child[]): Markup =>
  html`<section><h2>${heading}</h2>${body}</section>`;

/** The headline numbers at the top of a report. */
export function figures(items: readonly { label: string; value: Child; note?: Child; tone?: Tone }[]): Markup {
  const tiles = items.map(
    ({ label, value, note, tone }) =>
      html`<div><dt>${label}</dt><dd class="${tone}">${value}${note && html`<small>${note}</small>`}</dd></div>`,
  );
  return html`<dl class="figures">${tiles}</dl>`;
}

export interface Table {
  /** Names the table for screen readers. */
  label: string;
  columns: readonly (string | { heading: string; numeric: true })[];
  rows: readonly (readonly Child[])[];
  /** Adds a box that hides the rows without the typed words. */
  filter?: boolean;
}

export const numericColumn = (heading: string) => ({ heading, numeric: true as const });

export function table({ label, columns, rows, filter }: Table): Markup {
  const align = columns.map((column) => typeof column !== "string" && html` class="number"`);
  const headings = columns.map(
    (column, at) => html`<th scope="col"${align[at]}>${typeof column === "string" ? column : column.heading}</th>`,
  );
  const body = rows.map((row) => html`<tr>${row.map((cell, at) => html`<td${align[at]}>${cell}</td> `)}</tr>\n`);
  return html`${filter && html`<input type="search" data-filter placeholder="Filter rows" aria-label="Filter ${label}">`}
<div class="scroll" role="region" tabindex="0" aria-label="${label}">
<table><thead><tr>${headings}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

export const percentRange = (interval: readonly number[]): string => interval.map(percent).join(" to ");

/** A share from 0 to 1 as a bar that fits a table cell, with whiskers for its interval. */
export function shareBar(share: number, interval?: Interval): Markup {
  const [low, high] = interval?.map(percent) ?? [];
  const whiskers = html`<g stroke="var(--ink)" stroke-width="1.5"><line x1="${low}" x2="${high}" y1="50%" y2="50%"/>
${[low, high].map((x) => html`<line x1="${x}" x2="${x}" y1="25%" y2="75%"/>`)}</g>`;
  return html`<svg class="bar" role="img" aria-label="${percent(share)}${interval && `, from ${low} to ${high}`}">
<rect y="15%" width="100%" height="70%" rx="3" fill="var(--wash)"/>
<rect y="15%" width="${percent(share)}" height="70%" rx="3" fill="var(--accent)" opacity=".6"/>${interval && whiskers}</svg>`;
}
