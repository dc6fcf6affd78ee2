import { basename } from "node:path";
import { badge, figures, section, type Tone, table } from "../../base/html/components.ts";
import { html } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { renderSarif } from "../../base/sarif/log.ts";
import type { PatchReport } from "../patches/report.ts";
import { CATALOG } from "./catalog.ts";
import type { Check, Status } from "./check.ts";
import { type Stage, stageName } from "./gates.ts";

export interface Report {
  checks: (Check & { stage: Stage })[];
  citations: { total: number; broken: { cite: string; file: string; line: number; reason: string }[] };
  patches: PatchReport[];
}

const TONES: Record<Status | PatchReport["status"], Tone> = {
  pass: "good",
  fail: "bad",
  warn: "warn",
  judgement: "muted",
  applies: "good",
  applied: "good",
  conflicts: "warn",
  malformed: "bad",
};
const STYLE = `
.check { display: grid; grid-template-columns: 6.5rem 1fr; gap: .2rem .5rem; padding: .5rem 0; }
.check + .check { border-top: 1px solid var(--line); }
.check > div, td code { min-width: 0; overflow-wrap: anywhere; }
.check p, .check ul { margin: .2rem 0; }
@media (max-width: 40rem) { .check { grid-template-columns: 1fr; } }
`;

function checkRow({ id, status, message, faults, remedy }: Check) {
  const list = html`<ul>${faults.map(({ text }) => html`<li>${text}</li>`)}</ul>`;
  const details =
    faults.length > 12 ? html`<details><summary>${faults.length} faults</summary>${list}</details>` : list;
  return html`<div class="check"><div>${badge(status, TONES[status])}</div>
<div><strong>${id}</strong>${faults.length > 0 ? html`${details}<p class="muted">${remedy}</p>` : html`<p>${message}</p>`}</div></div>`;
}

function stageSection(stage: Stage, all: Report["checks"]) {
  const checks = all.filter((one) => one.stage === stage);
  const passed = checks.filter(({ status }) => status === "pass");
  const folded = html`<details><summary class="good">${passed.length} passed</summary>${passed.map(checkRow)}</details>`;
  const open = checks.filter((one) => !passed.includes(one));
  return section(stageName(stage), html`<div class="card">${open.map(checkRow)}${passed.length > 0 && folded}</div>`);
}

export function renderHtml({ checks, citations, patches }: Report, root: string, stages: readonly Stage[]): string {
  const count = (wanted: Status): number => checks.filter(({ status }) => status === wanted).length;
  const [failed, broken] = [count("fail"), citations.broken];
  const unusable = patches.filter(({ reason }) => reason).length;
  const body = [
    figures([
      { label: "Gate", value: failed ? "Fails" : "Passes", tone: failed ? "bad" : "good" },
      { label: "Failed checks", value: failed, note: `${count("pass")} pass, ${count("warn")} warn` },
      { label: "Left to judgement", value: count("judgement") },
      { label: "Broken citations", value: broken.length, note: `of ${citations.total}` },
      { label: "Unusable patches", value: unusable, note: `of ${patches.length}` },
    ]),
    stages.map((stage) => stageSection(stage, checks)),
    broken.length > 0 &&
      section(
        "Broken citations",
        table({
          label: "Broken citations",
          columns: ["Citation", "Written in", "Why"],
          rows: broken.map(({ cite, file, line, reason }) => [html`<code>${cite}</code>`, `${file}:${line}`, reason]),
          filter: true,
        }),
      ),
    patches.length > 0 &&
      section(
        "Patches",
        table({
          label: "Patches",
          columns: ["Patch", "Status", "Why"],
          rows: patches.map(({ path, status, reason }) => [basename(path), badge(status, TONES[status]), reason]),
        }),
      ),
  ];
  return renderPage({ title: "Quality gate", subtitle: basename(root), body, style: STYLE });
}

export function renderFindings({ checks }: Report): string {
  const findings = checks.flatMap(({ id, status, faults, remedy }) =>
    faults.map(({ text, file, line }) => ({
      rule: id,
      level: status === "fail" ? ("error" as const) : ("warning" as const),
      message: `${text}. ${remedy}`,
      file,
      line,
    })),
  );
  const descriptions = Object.fromEntries(Object.entries(CATALOG).map(([id, [asks]]) => [id, asks]));
  return renderSarif("Plumbline quality gate", findings, descriptions);
}
