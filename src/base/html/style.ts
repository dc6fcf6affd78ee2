/** Shared by every report. Charts take their colours from these variables, so they follow the theme. */
export const STYLE = `
:root { color-scheme: light dark; --page: #fbfaf7; --card: #fff; --ink: #1d2127; --muted: #5b6470; --line: #dedcd5;
  --accent: #1f5fbf; --good: #17753a; --warn: #8f5c00; --bad: #bd2630; --wash: #f1efe9; }
@media (prefers-color-scheme: dark) { :root { --page: #14171b; --card: #1c2026; --ink: #e6e8eb; --muted: #9ba4b0;
  --line: #333a43; --accent: #79aefc; --good: #5ecb84; --warn: #e5b04d; --bad: #ff8a8f; --wash: #252a32; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--ink); font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: .5rem 0; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .6rem; }
h3 { font-size: 1rem; margin: 1.4rem 0 .4rem; }
p, li, td { overflow-wrap: break-word; }
a { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
code, pre, kbd { font: .875em/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
pre { background: var(--wash); padding: .75rem; border-radius: 6px; overflow: auto; }
kbd { border: 1px solid var(--line); border-radius: 4px; padding: 0 .35em; background: var(--wash); }
button, input, select, textarea { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--line);
  border-radius: 6px; padding: .35rem .7rem; max-width: 100%; }
button, summary { cursor: pointer; }
.muted { color: var(--muted); }
.good { color: var(--good); } .warn { color: var(--warn); } .bad { color: var(--bad); }
.card, .figures > div, .scroll { background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.card { padding: 1rem; margin: .75rem 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .75rem; margin: 1.25rem 0; }
.figures > div { padding: .7rem .9rem; }
.figures dt, .figures small { color: var(--muted); font-size: .85rem; font-weight: 400; display: block; }
.figures dd { margin: 0; font-size: 1.45rem; font-weight: 600; overflow-wrap: anywhere; }
.badge { border: 1px solid; border-radius: 1em; padding: 0 .6em; font-size: .8rem; font-weight: 600; white-space: nowrap; }
.scroll { overflow-x: auto; margin: .75rem 0; }
table { border-collapse: collapse; width: 100%; font-size: .92rem; }
th, td { text-align: left; vertical-align: top; padding: .45rem .75rem; }
th { color: var(--muted); font-weight: 600; }
tbody tr { border-top: 1px solid var(--line); }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
svg { max-width: 100%; } svg text { fill: var(--muted); font-size: 12px; }
.bar { display: block; min-width: 6rem; width: 100%; height: 1.4rem; }
`;
