import { readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import MarkdownIt from "markdown-it";
import { badge } from "../../base/html/components.ts";
import { highlightLines, languageName } from "../../base/html/highlight.ts";
import { type Child, html, Markup } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { type Document, workspacePath } from "../format/document.ts";
import { isSelected, showPlace } from "../format/tour.ts";
import type { PlayedStep, PlayedTour } from "../run/play.ts";
import { SCRIPT, STYLE } from "./page-assets.ts";
import { portableDescription, showsCode, statusNote } from "./prose.ts";

const MAX_IMAGE_BYTES = 4 * 2 ** 20;
const IMAGE_TYPES: Record<string, string> = {
  ".png": "png",
  ".gif": "gif",
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
  ".webp": "webp",
  ".svg": "svg+xml",
};

function embeddedImage(workspace: Workspace, source: string): string | undefined {
  const path = workspacePath(source);
  const type = IMAGE_TYPES[posix.extname(path).toLowerCase()];
  if (!type || !workspace.contains(path)) return undefined;
  const stats = statSync(workspace.readPath(path), { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > MAX_IMAGE_BYTES) return undefined;
  return `data:image/${type};base64,${readFileSync(workspace.readPath(path), "base64")}`;
}

/** The page travels alone: images of the workspace go into it, and links to its files become plain text. */
function markdownRenderer(workspace: Workspace): (text: string) => Markup {
  const highlight = (code: string, language: string): string =>
    highlightLines(code.split("\n"), language)
      .map(({ text }) => text)
      .join("\n");
  const markdown = new MarkdownIt({ linkify: false, highlight });
  markdown.renderer.rules.image = (tokens, at) => {
    const [source, label] = [String(tokens[at]?.attrGet("src") ?? ""), tokens[at]?.content || "image"];
    if (/^https?:/.test(source)) return html`<a href="${source}">${label}</a>`.text;
    const data = embeddedImage(workspace, markdown.normalizeLinkText(source));
    return (data ? html`<img src="${data}" alt="${label}">` : html`${label}`).text;
  };
  markdown.renderer.rules.link_open = (tokens, at) => {
    const target = String(tokens[at]?.attrGet("href") ?? "");
    return (/^(https?:|mailto:|#step-)/.test(target) ? html`<a href="${target}">` : html`<a title="${target}">`).text;
  };
  return (text) => new Markup(markdown.render(text));
}

function listing(step: PlayedStep, document: Document): Markup {
  const first = step.code_line ?? 1;
  const shown = step.code?.split("\n") ?? [];
  // Highlighting starts at the top of the file, or an excerpt that begins inside a comment would be misread.
  const lines = highlightLines([...document.lines.slice(0, first - 1), ...shown], languageName(step.file ?? "")).slice(
    first - 1,
  );
  const rows = lines.map((line, at) => {
    const number = first + at;
    const kind = number === step.line ? "line here" : isSelected(step.selection, number) ? "line selected" : "line";
    return html`<span class="${kind}" data-line="${number}">${line}\n</span>`;
  });
  return html`<pre class="listing" tabindex="0" aria-label="Code of ${step.file}"><code>${rows}</code></pre>`;
}

const labelOf = ({ title, file, directory, uri, step }: PlayedStep): string =>
  title ?? (file ? posix.basename(file) : directory ? `${directory}/` : (uri ?? `Step ${step}`));

function article(
  step: PlayedStep,
  total: number,
  document: Document | undefined,
  render: (text: string) => Markup,
): Markup {
  const { uri, view, commands = [] } = step;
  const [place, warning] = [showPlace(step), statusNote(step)];
  const address: Child = uri && /^https?:/.test(uri) ? html`<a href="${uri}">${uri}</a>` : uri;
  return html`<article class="card" id="step-${step.step}">
<p class="muted count">Step ${step.step} of ${total}</p><h2>${labelOf(step)}</h2>
${warning && html`<p>${badge("Out of date", "warn")} ${warning}</p>`}
<div class="prose">${render(portableDescription(step, total))}</div>
${place && html`<p class="place"><code>${place}</code></p>`}${document && showsCode(step) && listing(step, document)}
${address && html`<p class="place">Opens ${address}</p>`}
${view && html`<p class="muted">In the editor, this step shows the <code>${view}</code> view.</p>`}
${commands.length > 0 && html`<p class="muted">In the editor, this step runs:</p><pre>${commands.join("\n")}</pre>`}
</article>`;
}

/** Without its script, and on paper, the page shows every step. */
export function tourPage(tour: PlayedTour, documents: ReadonlyMap<number, Document>, workspace: Workspace): string {
  const render = markdownRenderer(workspace);
  const { title, description, steps, total, pinned_to, next_tour } = tour;
  const body = html`<div class="tour">
<nav aria-label="Steps"><ol>${steps.map((step) => html`<li><a href="#step-${step.step}">${labelOf(step)}</a></li>`)}</ol></nav>
<div class="steps">
<div class="controls" hidden><button id="previous">← Previous</button><button id="next">Next →</button>
<span class="muted keys">or use <kbd>←</kbd> and <kbd>→</kbd></span></div>
${steps.map((step) => article(step, total, documents.get(step.step), render))}
${next_tour && html`<p class="muted">Next tour: ${next_tour}</p>`}
</div></div>`;
  const subtitle = [description, pinned_to && `The code is shown as of ${pinned_to}.`].filter(Boolean).join(" ");
  return renderPage({ title, subtitle, body, style: STYLE, script: SCRIPT });
}
