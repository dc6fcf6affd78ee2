import { badge, figures, percent, section, shareBar, table } from "../../base/html/components.ts";
import { type Child, html } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { plural } from "../../base/text/wording.ts";
import type { Rule, Verdict } from "../criteria/table.ts";
import { agentrcReport } from "./agentrc.ts";
import { type Assessment, BUCKETS, levelName, nextStep, pillarsOf } from "./evaluate.ts";

const TONES = { pass: "good", fail: "bad", skip: "muted" } as const;
const STYLE = `
.grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 20rem), 1fr)); gap: .75rem; align-items: start; }
.fixes { grid-template-columns: repeat(auto-fit, minmax(min(100%, 15rem), 1fr)); }
.grid .card { margin: 0; min-width: 0; } .card h3 { margin: 0 0 .25rem; } .card p { margin: .25rem 0; }
.list { list-style: none; margin: .5rem 0 0; padding: 0; } .list li { border-top: 1px solid var(--line); padding: .45rem 0; }
.list small { display: block; color: var(--muted); overflow-wrap: anywhere; } h3 small { float: right; font-weight: 400; }`;

const withCode = (text: string): Child =>
  text.split("`").map((part, at) => (at % 2 ? html`<code>${part}</code>` : part));

const verdictItem = ({ title, status, reason, evidence }: Rule & Verdict): Child =>
  html`<li>${badge(status, TONES[status])} ${title}<small>${withCode(reason)}
${evidence.filter((file) => !reason.includes(file)).map((file) => html`<br>in <code>${file}</code>`)}</small></li>`;

const fixCards = ({ fixes }: Assessment): Child =>
  BUCKETS.map((bucket) => {
    const items = fixes
      .filter((fix) => fix.bucket === bucket)
      .map(
        ({ id, fix, level, impact, effort }) =>
          html`<li>${fix}<small><code>${id}</code>: level ${level}, ${impact} impact, ${effort} effort</small></li>`,
      );
    return html`<div class="card"><h3>${bucket}</h3>${items.length > 0 ? html`<ul class="list">${items}</ul>` : html`<p class="muted">Nothing.</p>`}</div>`;
  });

const pillarCards = ({ criteria }: Assessment): Child =>
  pillarsOf(criteria).map(({ id, name, why, relevance, passed, total, passRate }) => {
    const own = criteria.filter(({ pillar }) => pillar === id);
    return html`<div class="card"><h3>${name} <small>${own.length > 0 ? `${passed} of ${total}` : "disabled"}</small></h3>${total > 0 && shareBar(passRate)}
<p class="muted"><small>${why} AI relevance: ${relevance}.</small></p><ul class="list">${own.map(verdictItem)}</ul></div>`;
  });

function policySection({ chain }: Assessment): Child {
  const rows = chain.policies.map(({ name, source, disable, override }) => [
    html`${name}<br><code>${source}</code>`,
    disable.join(", "),
    Object.entries(override).map(
      ([id, traits]) =>
        html`${id}: ${Object.entries(traits)
          .map((trait) => trait.join(" "))
          .join(", ")}<br>`,
    ),
  ]);
  const none = rows.length === 0 && "No policy is in force. ";
  return section(
    "Policy",
    html`<p>${none}A level needs ${percent(chain.passRate)} of its criteria.</p>`,
    !none && table({ label: "Policies", columns: ["Policy", "Disables", "Overrides"], rows }),
  );
}

export function dashboard(assessment: Assessment): string {
  const { repository, level, score, grade, levels, fixes, extras, areas, chain } = assessment;
  const { problems } = repository.tree;
  const levelRows = levels.map(({ level: number, name, passed, total, passRate, achieved }) => [
    html`${number}&nbsp;${name} ${achieved && badge("reached", "good")}`,
    `${passed} of ${total}`,
    total > 0 ? shareBar(passRate) : html`<span class="muted">none applies</span>`,
  ]);
  const areaCards = areas?.map(
    ({ area, criteria }) =>
      html`<div class="card"><h3>${area.name}</h3><ul class="list">${criteria.map(verdictItem)}</ul></div>`,
  );
  const body = [
    figures([
      { label: "Level", value: `${level} of 5`, note: levelName(level) },
      {
        label: "Grade",
        value: grade,
        note: `score ${percent(score)}`,
        tone: score >= 0.8 ? "good" : score >= 0.6 ? "warn" : "bad",
      },
      { label: "To fix", value: fixes.length },
      { label: "Policy", value: chain.policies.map(({ name }) => name).join(", ") || "default" },
    ]),
    section(
      "Levels",
      html`<p>${nextStep(assessment)}</p>`,
      table({ label: "Levels", columns: ["Level", { heading: "Passed", numeric: true }, "Share"], rows: levelRows }),
    ),
    section("Fixes", html`<div class="grid fixes">${fixCards(assessment)}</div>`),
    section("Pillars", html`<div class="grid">${pillarCards(assessment)}</div>`),
    areaCards && section("Areas", html`<div class="grid">${areaCards}</div>`),
    extras.length > 0 &&
      section(
        "Extras",
        html`<div class="card"><p class="muted">These do not count.</p><ul class="list">${extras.map(verdictItem)}</ul></div>`,
      ),
    problems.length > 0 &&
      section(
        "Problems",
        html`<ul>${problems.map(({ file, line, message }) => html`<li><code>${file}${line && `:${line}`}</code> ${withCode(message)}</li>`)}</ul>`,
      ),
    policySection(assessment),
    html`<details><summary>The report as JSON</summary><pre>${JSON.stringify({ ...agentrcReport(assessment), repoPath: undefined }, (key, value) => (key === "path" ? undefined : value), 2)}</pre></details>`,
  ];
  const subtitle = `${plural(repository.apps.length, "app")}, assessed on ${new Date().toISOString().slice(0, 10)}`;
  return renderPage({ title: `AI readiness of ${repository.root.name}`, subtitle, body, style: STYLE });
}
