import { HIGHLIGHT_STYLE } from "../../base/html/highlight.ts";

export const STYLE = `
main { max-width: 78rem; }
.tour { display: grid; grid-template-columns: 16rem minmax(0, 1fr); gap: 1.5rem; margin-top: 1.25rem; align-items: start; }
nav { position: sticky; top: 1rem; max-height: calc(100vh - 2rem); overflow-y: auto; }
nav ol { margin: 0; padding: 0 0 0 2rem; color: var(--muted); font-size: .92rem; }
nav a { display: block; padding: .25rem .5rem; border-radius: 6px; color: inherit; text-decoration: none; overflow-wrap: anywhere; }
nav a:hover, nav a[aria-current] { background: var(--wash); color: var(--ink); }
nav a[aria-current] { font-weight: 600; }
.controls { display: flex; gap: .5rem; align-items: center; }
.controls button:disabled { opacity: .45; cursor: default; }
.keys { margin-left: .5rem; font-size: .85rem; }
.count { margin: 0; font-size: .85rem; }
article { scroll-margin-top: 100vh; }
article h2 { margin: 0 0 .5rem; overflow-wrap: anywhere; }
.prose :is(h1, h2, h3) { font-size: 1rem; margin: 1rem 0 .4rem; }
.prose img { max-width: 100%; }
.prose :not(pre) > code { background: var(--wash); padding: .1em .3em; border-radius: 4px; overflow-wrap: anywhere; }
.prose a:not([href]) { color: inherit; }
.prose blockquote { margin: 0; padding-left: 1rem; border-left: 3px solid var(--line); }
pre code { font-size: inherit; }
.place { margin: 1rem 0 .3rem; color: var(--muted); overflow-wrap: anywhere; }
.listing { margin: 0; padding: .5rem 0; tab-size: 4; font-size: .82em; }
.listing code { display: inline-block; min-width: 100%; }
.line { display: block; padding-right: .75rem; border-left: 3px solid transparent; }
.line::before { content: attr(data-line); display: inline-block; width: 6ch; margin-right: 2ch; text-align: right; color: var(--muted); }
.selected, .here { background: color-mix(in srgb, var(--accent) 13%, transparent); }
.here { border-color: var(--accent); }
${HIGHLIGHT_STYLE}
@media screen { .stepping article:not(.current) { display: none; } }
@media (max-width: 50rem) { .tour { grid-template-columns: minmax(0, 1fr); } nav { position: static; order: 1; max-height: none; } .keys { display: none; } }
@media print { .tour { display: block; } nav, .controls { display: none; } article { break-inside: avoid; } }
`;

export const SCRIPT = `
const steps = [...document.querySelectorAll("article")];
const links = [...document.querySelectorAll("nav a")];
const [previous, next] = document.querySelectorAll(".controls button");
let current = 0;
function show(at) {
  current = Math.min(Math.max(at, 0), steps.length - 1);
  steps.forEach((step, index) => step.classList.toggle("current", index === current));
  links.forEach((link, index) => index === current ? link.setAttribute("aria-current", "step") : link.removeAttribute("aria-current"));
  previous.disabled = current <= 0;
  next.disabled = current === steps.length - 1;
  scrollTo(0, 0);
}
function go(at) {
  show(at);
  history.replaceState(null, "", "#step-" + (current + 1));
}
const showLinked = () => show(steps.findIndex((step) => "#" + step.id === location.hash));
previous.addEventListener("click", () => go(current - 1));
next.addEventListener("click", () => go(current + 1));
addEventListener("hashchange", showLinked);
addEventListener("keydown", (event) => {
  // In a focused listing the arrows scroll long lines.
  const scrolls = event.key.startsWith("Arrow") && event.target.matches("pre") && event.target.scrollWidth > event.target.clientWidth;
  const target = { ArrowRight: current + 1, n: current + 1, ArrowLeft: current - 1, p: current - 1, Home: 0, End: steps.length }[event.key];
  if (target === undefined || scrolls || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  go(target);
});
document.querySelector(".controls").hidden = false;
document.querySelector(".steps").classList.add("stepping");
document.querySelector(".steps").setAttribute("aria-live", "polite");
showLinked();
`;
