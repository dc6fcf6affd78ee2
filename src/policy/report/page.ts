import type { Context } from "../../base/call/context.ts";
import { badge, figures, section, shareBar, type Tone, table } from "../../base/html/components.ts";
import { html, type Markup } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { plural } from "../../base/text/wording.ts";
import { type AuditAction, type ChainBreak, detailsOf, type Row } from "../store/audit.ts";
import { summaryOf } from "./entry.ts";

const LISTED_ENTRIES = 300;
const LISTED_GROUPS = 15;
const TONES: Record<AuditAction, Tone> = {
  allowed: "good",
  approved: "good",
  review: "warn",
  denied: "bad",
  error: "muted",
};
const COUNTED = ["denied", "review", "allowed", "error"] as const;
const STYLE = `time { white-space: nowrap; } td code, .hash { overflow-wrap: anywhere; } td small { display: block; }
.call { min-width: 13rem; }`;

type Counts = Record<AuditAction | "all", number>;

const noCounts = (): Counts => ({ all: 0, allowed: 0, approved: 0, review: 0, denied: 0, error: 0 });
const number = (count: number): string => count.toLocaleString("en-US");
const timeOf = (ms: number): string => new Date(ms).toJSON()?.slice(0, 19).replace("T", " ") ?? "unknown";

function count(groups: Map<string, Counts>, key: string, action: AuditAction): void {
  const counts = groups.get(key) ?? noCounts();
  counts.all++;
  counts[action]++;
  groups.set(key, counts);
}

function groupSection(heading: string, column: string, groups: Map<string, Counts>): Markup | false {
  const ranked = [...groups].sort(([, a], [, b]) => b.all - a.all);
  const most = ranked[0]?.[1].all;
  if (!most) return false;
  const columns = [column, ...COUNTED.map((heading) => ({ heading, numeric: true as const })), "entries"];
  const rows = ranked
    .slice(0, LISTED_GROUPS)
    .map(([name, counts]) => [name, ...COUNTED.map((action) => number(counts[action])), shareBar(counts.all / most)]);
  const more = ranked.length - rows.length;
  return section(
    heading,
    table({ label: heading, columns, rows }),
    more > 0 && html`<p class="muted">And ${number(more)} more.</p>`,
  );
}

function entrySection(heading: string, rows: Row[]): Markup | false {
  const cells = rows
    .slice(-LISTED_ENTRIES)
    .reverse()
    .map((row) => {
      const { entry, agent_id, tool, action, policy, rule, call, message } = summaryOf(row);
      const why = message && html`<small class="muted">${policy}${rule && ` · ${rule}`}: ${message}</small>`;
      const what = html`<div class="call">${tool} <code>${call}</code>${why}</div>`;
      return [badge(action, TONES[action]), what, agent_id, html`<time>${timeOf(row.time_ms)}</time>`, entry];
    });
  const columns = ["action", "call", "agent", "time (UTC)", { heading: "entry", numeric: true as const }];
  return rows.length > 0 && section(heading, table({ label: heading, columns, rows: cells, filter: true }));
}

function keepLatest(rows: Row[], row: Row): void {
  if (rows.push(row) > 2 * LISTED_ENTRIES) rows.splice(0, LISTED_ENTRIES);
}

export async function auditPage(
  rows: Iterable<Row>,
  { head, firstBad, filters }: { head: string; firstBad?: ChainBreak; filters: string[] },
  context: Context,
): Promise<string> {
  const [byRule, byTool, byAgent] = [new Map<string, Counts>(), new Map<string, Counts>(), new Map<string, Counts>()];
  const [stopped, passed]: [Row[], Row[]] = [[], []];
  const totals = noCounts();
  let [first, last]: (number | undefined)[] = [];
  for (const row of rows) {
    const { action } = row;
    first ??= row.time_ms;
    last = row.time_ms;
    if (++totals.all % 1000 === 0) await context.yieldToEventLoop();
    totals[action]++;
    count(byTool, row.tool, action);
    count(byAgent, row.agent_id, action);
    const { rule = "default" } = detailsOf(row);
    if (rule !== "default") count(byRule, `${row.policy} · ${rule}`, action);
    keepLatest(action === "allowed" && rule === "default" ? passed : stopped, row);
  }

  const span = first !== undefined && last !== undefined && `${timeOf(first)} to ${timeOf(last)} UTC`;
  const body = [
    figures([
      { label: "Hash chain", value: firstBad ? "Broken" : "Intact", tone: firstBad ? "bad" : "good" },
      { label: "Allowed", value: number(totals.allowed) },
      { label: "Sent to review", value: number(totals.review), tone: totals.review ? "warn" : undefined },
      { label: "Denied", value: number(totals.denied), tone: totals.denied ? "bad" : undefined },
      { label: "Tool errors", value: number(totals.error) },
    ]),
    firstBad && html`<p class="card bad" role="alert">${firstBad.message} Nothing from there on can be relied on.</p>`,
    groupSection("Rules that fired", "policy · rule", byRule),
    entrySection("Latest objections, approvals and errors", stopped),
    groupSection("Tools", "tool", byTool),
    groupSection("Agents", "agent", byAgent),
    entrySection("Latest calls without objection", passed),
    head && html`<p class="muted">Head of the log: <code class="hash">${head}</code></p>`,
  ];
  return renderPage({
    title: "Policy audit",
    subtitle: [plural(totals.all, "entry", "entries"), span, ...filters].filter(Boolean).join(" · "),
    body,
    style: STYLE,
  });
}
