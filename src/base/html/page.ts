import { createHash } from "node:crypto";
import { type Child, html, Markup } from "./markup.ts";
import { STYLE } from "./style.ts";

export interface Page {
  title: string;
  subtitle?: Child;
  body: Child;
  /** Our own CSS and JavaScript, never users' text. */
  style?: string;
  script?: string;
  /** For a page that Plumbline serves and that calls back to it. A saved report can reach nothing. */
  served?: boolean;
}

const FILTER_SCRIPT = `
for (const input of document.querySelectorAll("input[data-filter]")) {
  const rows = [...input.nextElementSibling.querySelectorAll("tbody > tr")];
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\\s+/);
    for (const row of rows) row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
  });
}
`;

/** One self-contained document. Its content policy runs our script and no other, and loads nothing. */
export function renderPage({ title, subtitle, body, style = "", script = "", served }: Page): string {
  const code = FILTER_SCRIPT + script;
  const policy = [
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'",
    `script-src 'sha256-${createHash("sha256").update(code).digest("base64")}'`,
    `connect-src ${served ? "'self'" : "'none'"}`,
  ].join("; ");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="generator" content="Plumbline">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>
<main>
<header><h1>${title}</h1>${subtitle && html`<p class="muted">${subtitle}</p>`}</header>
${body}
</main>
<script>${new Markup(code)}</script>
</body>
</html>
`.text;
}
