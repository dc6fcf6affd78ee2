import { html } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import { SCRIPT } from "./script.ts";

const STYLE = `
main { max-width: 96rem; padding-top: .5rem; }
main > header { display: flex; gap: .75rem; align-items: baseline; flex-wrap: wrap; }
h1 { font-size: 1.2rem; } main > header p { margin: 0; }
#heading { margin: .25rem 0 .75rem; overflow-wrap: anywhere; }
#review { display: grid; grid-template-columns: 15rem minmax(0, 1fr) 21rem; gap: 1.25rem; align-items: start; }
#spans, #panel { position: sticky; top: .5rem; max-height: calc(100vh - 1rem); overflow-y: auto; margin: 0; }
#spans { padding: .5rem; } #spans summary { padding-left: .4rem; color: var(--muted); font-size: .85rem; }
#tree { list-style: none; margin: .25rem 0 0; padding: 0; }
#tree button { display: flex; justify-content: space-between; gap: .5rem; width: 100%; border: 0; padding: .1rem .4rem; font-size: .85rem; text-align: left; }
#tree span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#tree small { color: var(--muted); white-space: nowrap; }
#tree button:hover, #tree .chosen { background: var(--wash); } #tree .chosen { font-weight: 600; }
.turn { border: 1px solid var(--line); border-radius: 10px; padding: .5rem .8rem; margin: 0 0 .6rem; background: var(--card); scroll-margin: 4rem; }
.turn h3 { margin: 0 0 .15rem; font-size: .8rem; color: var(--muted); }
.turn h3 code { color: var(--ink); font-size: 1em; overflow-wrap: anywhere; }
.turn.user { margin-left: 12%; background: color-mix(in srgb, var(--accent) 11%, var(--card)); }
.turn.assistant { margin-right: 6%; }
.turn.aside { margin-left: 3%; margin-right: 6%; background: var(--wash); border-color: transparent; font-size: .9rem; }
.turn.failed { border-color: var(--bad); } .turn.chosen { outline: 2px solid var(--accent); }
.text { white-space: pre-wrap; overflow-wrap: anywhere; }
.data { font: .8rem/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
.request { border-bottom: 1px dashed var(--line); padding-bottom: .25rem; margin-bottom: .25rem; color: var(--muted); }
summary i { color: var(--accent); font-style: normal; white-space: nowrap; } details[open] > summary span { display: none; }
#panel label { display: block; font-size: .85rem; font-weight: 600; margin: .6rem 0 .2rem; overflow-wrap: anywhere; }
#panel label:first-child { margin-top: 0; } #note, #label { width: 100%; display: block; } #note { resize: vertical; }
#panel p, #panel ul, #panel details { font-size: .85rem; margin: .4rem 0; } #panel ul { padding-left: 1.1rem; }
#status { min-height: 1.3rem; } progress { width: 100%; accent-color: var(--accent); }
#choices, #marks, #keys { display: flex; flex-wrap: wrap; gap: .35rem; margin: .5rem 0; }
#choices button, #marks button { font-size: .8rem; padding: .1rem .55rem; border-radius: 1em; text-align: left; overflow-wrap: anywhere; }
#choices [aria-pressed=true] { background: var(--accent); color: var(--card); }
#keys button { flex: 1 0 auto; padding: .3rem .4rem; font-size: .9rem; white-space: nowrap; }
#detail { position: sticky; top: .5rem; max-height: 60vh; overflow-y: auto; margin: 0 0 1rem; padding: .4rem .8rem; }
 #detail dt { color: var(--muted); font-size: .8rem; margin-top: .4rem; overflow-wrap: anywhere; }
#detail dd { margin: 0; }
@media (max-width: 62rem) {
  #review { grid-template-columns: minmax(0, 1fr); gap: .75rem; }
  #spans, #panel { position: static; max-height: none; } #tree { max-height: 12rem; overflow-y: auto; }
}`;

const key = (name: string, text: string) =>
  html`<button type="button" data-key="${name}">${text} <kbd>${name}</kbd></button>`;

const BODY = html`<p id="heading" role="status">Loading…</p>
<div id="review" hidden>
<details id="spans" class="card" open><summary>Spans <kbd>[</kbd> <kbd>]</kbd></summary><ul id="tree"></ul></details>
<div><details id="detail" class="card" hidden><summary>Attributes of the chosen span</summary><dl></dl></details>
<div id="conversation"></div></div>
<aside id="panel" class="card">
<label for="note">What went wrong first <span id="target"></span>? <kbd>n</kbd></label>
<textarea id="note" rows="4" placeholder="What you saw, and what should have been. Enter saves and moves on."></textarea>
<p id="status" class="muted" role="status"></p><p id="warnings" class="warn" role="status"></p>
<div id="keys">${[key("s", "Skip as fine"), key("j", "Next"), key("k", "Back"), key("u", "Undo"), key("e", "Unfold")]}</div>
<label for="label">Label <kbd>l</kbd></label>
<input id="label" list="categories" autocomplete="off" placeholder="Type a category, then Enter"><datalist id="categories"></datalist>
<div id="choices"></div><div id="marks"></div>
<details id="others"><summary></summary><ul></ul></details>
<label for="progress" id="count"></label><progress id="progress"></progress><ul id="reasons" class="muted"></ul>
</aside></div>`;

export const reviewPage = (project: string, reviewer: string): string =>
  renderPage({
    title: "Trace review",
    subtitle: `${project}, as ${reviewer}`,
    body: BODY,
    style: STYLE,
    script: SCRIPT,
    served: true,
  });
