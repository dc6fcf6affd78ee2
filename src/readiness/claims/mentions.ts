import MarkdownIt from "markdown-it";
import { splitFrontMatter } from "../../base/instructions/front-matter.ts";

const SHELL = /^(|sh|bash|zsh|shell|console|terminal|shell-session|powershell|pwsh)$/i;
const HEDGE =
  /\b(no|not|never|don['’]?t|avoid|instead of|rather than|create[sd]?|new|add(ing)?|generate[sd]?|writes?|written|outputs?|removed|deleted|former(ly)?|e\.g|example|such as|like|if (it|there|present|any))\b/i;
const markdown = new MarkdownIt({ html: true });

export interface Mention {
  kind: "span" | "script" | "link";
  text: string;
  line: number;
  /** True where the words before it forbid the thing, or give it as an example or as something yet to be made. */
  hedged: boolean;
}

/** The code spans, shell blocks, links and imports of a Markdown file. */
export function mentionsIn(text: string): Mention[] {
  const { head, body } = splitFrontMatter(text);
  const mentions: Mention[] = [];
  let blockLine = 1;
  for (const { type, map, info, content, children } of markdown.parse(body, {})) {
    if (map) blockLine = map[0] + head.split("\n").length;
    if (type === "fence" && SHELL.test(info.trim())) {
      const script = /^\$ /m.test(content) ? content.replace(/^(?:\$ (.*)|.*)$/gm, "$1") : content;
      mentions.push({ kind: "script", text: script, line: blockLine + 1, hedged: false });
    }
    let [line, clause] = [blockLine, ""];
    for (const child of children ?? []) {
      const add = (kind: Mention["kind"], said: string): number =>
        mentions.push({ kind, text: said, line, hedged: HEDGE.test(clause) });
      if (child.type.endsWith("break")) line++;
      if (child.type === "code_inline") add("span", child.content);
      if (child.type === "link_open") add("link", markdown.normalizeLinkText(String(child.attrGet("href") ?? "")));
      if (child.type !== "text") continue;
      for (const [, path = ""] of child.content.matchAll(/(?<=^|\s)@([\w./-]+\.md)\b/g)) add("link", path);
      clause = `${clause} ${child.content}`.split(/(?<!e\.g)[.;!?](?:\s|$)|\b(?:use|run|see) $/i).at(-1) ?? "";
    }
  }
  return mentions;
}
