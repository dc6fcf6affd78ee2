import { posix } from "node:path";
import hljs from "highlight.js/lib/common";
import dockerfile from "highlight.js/lib/languages/dockerfile";
import scala from "highlight.js/lib/languages/scala";
import { html, Markup } from "./markup.ts";

hljs.registerLanguage("scala", scala);
hljs.registerLanguage("dockerfile", dockerfile);

const MAX_HIGHLIGHTED_LENGTH = 300_000;
const MAX_HIGHLIGHTED_LINE = 2000;

export const HIGHLIGHT_STYLE = `
.hljs-comment, .hljs-quote { color: var(--muted); font-style: italic; }
.hljs-keyword, .hljs-literal, .hljs-name, .hljs-selector-tag { color: var(--bad); }
.hljs-string, .hljs-regexp, .hljs-addition { color: var(--good); }
.hljs-title, .hljs-section, .hljs-attr, .hljs-attribute, .hljs-selector-class { color: var(--accent); }
.hljs-number, .hljs-type, .hljs-built_in, .hljs-meta, .hljs-variable { color: var(--warn); }`;

/** The name that highlighters know for a file's language; empty if there is none. */
export function languageName(path: string): string {
  const name = (posix.extname(path).slice(1) || posix.basename(path)).toLowerCase();
  return hljs.getLanguage(name) ? name : "";
}

/** One piece of markup per line. A comment or a string that spans lines is closed and opened again at each. */
export function highlightLines(lines: readonly string[], language: string): Markup[] {
  const code = lines.join("\n");
  const tooLarge = code.length > MAX_HIGHLIGHTED_LENGTH || lines.some(({ length }) => length > MAX_HIGHLIGHTED_LINE);
  if (tooLarge || !hljs.getLanguage(language)) return lines.map((line) => html`${line}`);
  const open: string[] = [];
  return hljs
    .highlight(code, { language, ignoreIllegals: true })
    .value.split("\n")
    .map((line) => {
      const carried = open.join("");
      for (const [tag] of line.matchAll(/<\/?span[^>]*>/g)) tag === "</span>" ? open.pop() : open.push(tag);
      return new Markup(carried + line + "</span>".repeat(open.length));
    });
}
