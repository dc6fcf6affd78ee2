import MarkdownIt from "markdown-it";

/** Lines `start` up to but not including `end`, counted from 0. */
export interface Span {
  start: number;
  end: number;
}

export interface Block extends Span {
  kind: "heading" | "numbered" | "bullet" | "row" | "paragraph" | "fence";
  /** A heading's level. */
  level: number;
  /** A heading's text, or a fence's language. */
  label: string;
}

/** A stretch of a document: a section, a finding, a bug. */
export interface Passage extends Span {
  document: Document;
  title: string;
  level: number;
  text: string;
}

const parser = new MarkdownIt().disable(["inline", "code", "lheading"]);

function blocksOf(text: string): Block[] {
  const tokens = parser.parse(text, {});
  return tokens.flatMap(({ type, map, level, tag, info, markup }, at): Block[] => {
    if (!map) return [];
    const block = { start: map[0], end: map[1], level: 0, label: "" };
    if (type === "fence") return [{ ...block, kind: "fence", label: info.trim().toLowerCase() }];
    if (type === "heading_open")
      return [{ ...block, kind: "heading", level: Number(tag[1]), label: tokens[at + 1]?.content ?? "" }];
    if (type === "list_item_open" && level === 1)
      return [{ ...block, kind: /[.)]/.test(markup) ? "numbered" : "bullet" }];
    if (type === "tr_open" && tokens[at + 1]?.type === "td_open") return [{ ...block, kind: "row" }];
    return type === "paragraph_open" && level === 0 ? [{ ...block, kind: "paragraph" }] : [];
  });
}

/** Text without Markdown's emphasis, escapes and list marks. */
export const plain = (text: string): string =>
  text
    .replace(/^\s*(?:[-*+]|\d+[.)]|#+)\s+/, "")
    .replace(/\*\*|`|\\(?=[_*[\]<>|#&~])/g, "")
    .trim();

export const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/)
    .map(plain);

/** A Markdown file of the run. Comments are blanked, so that nothing hidden from a reader counts. */
export class Document {
  readonly lines: readonly string[];
  /** The same lines, with those of fenced code empty. */
  readonly prose: readonly string[];
  readonly blocks: readonly Block[];
  #sections?: Passage[];

  constructor(
    readonly path: string,
    readonly source: string,
  ) {
    const visible = source.replace(/^ *<!--[\s\S]*?-->/gm, (comment) => comment.replace(/[^\n]/g, ""));
    this.lines = visible.replaceAll("\u00a0", " ").split("\n");
    this.blocks = blocksOf(this.lines.join("\n"));
    const prose = [...this.lines];
    for (const { kind, start, end } of this.blocks) if (kind === "fence") prose.fill("", start, end);
    this.prose = prose;
  }

  passage({ start, end }: Span, title: string, level = 0): Passage {
    return { document: this, start, end, title, level, text: this.lines.slice(start, end).join("\n").trimEnd() };
  }

  get whole(): Passage {
    return this.passage({ start: 0, end: this.lines.length }, this.path);
  }

  /** Each heading that matches, with all that stands under it. */
  sections(heading = /(?:)/): Passage[] {
    this.#sections ??= this.#outline();
    return this.#sections.filter(({ title }) => heading.test(title));
  }

  #outline(): Passage[] {
    const headings = this.blocks.filter(({ kind }) => kind === "heading");
    return headings.map(({ start, level, label }, at) => {
      let next = at + 1;
      while ((headings[next]?.level ?? 0) > level) next++;
      return this.passage({ start, end: headings[next]?.start ?? this.lines.length }, plain(label), level);
    });
  }

  /** The matching section of the highest level. The document's title is no section. */
  section(heading: RegExp): Passage | undefined {
    const rank = ({ level, start }: Passage): number => (level === 1 && start === this.blocks[0]?.start ? 7 : level);
    return this.sections(heading).sort((a, b) => rank(a) - rank(b))[0];
  }
}

export const blocksIn = ({ document, start, end }: Passage, kind: Block["kind"]): Block[] =>
  document.blocks.filter((block) => block.kind === kind && block.start >= start && block.start < end);

export const placeOf = ({ document, start }: Passage): { file: string; line: number } => ({
  file: document.path,
  line: start + 1,
});

/** The value after a label such as `- **Status:** DEMOTED`, with the lines that continue it. */
export function fieldOf({ text }: Passage, label: string): string | undefined {
  const start = `(?:^[ \\t]*(?:[-*+] +)?|[·|;.] +)(?:${label})[ \\t]*[:：]`;
  const value = "(.*(?:\\n(?![ \\t]*(?:[-*+] +)?[A-Z][\\w -]{2,30}:|#|[-*+] ).+)*)";
  return new RegExp(start + value, "im").exec(text.replace(/\*\*/g, ""))?.[1]?.trim() || undefined;
}
