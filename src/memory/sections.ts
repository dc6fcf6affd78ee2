import MarkdownIt from "markdown-it";
import { splitFrontMatter } from "../base/instructions/front-matter.ts";

const LONGEST_TITLE = 80;
const markdown = new MarkdownIt({ html: true }).disable("inline");

export interface Lesson {
  title: string;
  /** Empty where the heading says it all. */
  body: string;
}

export interface Section extends Lesson {
  line: number;
  /** Offsets in the file, without the blank lines that follow. */
  start: number;
  end: number;
}

/** The level 1 and 2 headings outside code, quotes and lists, with their lines counted from 0. */
function headingsIn(text: string): { level: number; title: string; from: number; to: number }[] {
  const tokens = markdown.parse(text, {});
  return tokens.flatMap(({ type, tag, level, map }, at) =>
    type === "heading_open" && level === 0 && map && /^h[12]$/.test(tag)
      ? { level: Number(tag[1]), title: tokens[at + 1]?.content ?? "", from: map[0], to: map[1] }
      : [],
  );
}

/** A file's lessons: each level 2 heading with what follows it. */
export function sectionsOf(text: string): Section[] {
  const { head, body } = splitFrontMatter(text);
  const firstLine = (head.match(/\r\n?|\n/g)?.length ?? 0) + 1;
  const starts = [0, ...[...body.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  const offsetOf = (line = Infinity): number => head.length + (starts[line] ?? body.length);
  return headingsIn(body).flatMap(({ level, title, from, to }, at, all) => {
    if (level !== 2) return [];
    const start = offsetOf(from);
    const end = start + text.slice(start, offsetOf(all[at + 1]?.from)).trimEnd().length;
    return { title, body: text.slice(offsetOf(to), end).trim(), line: firstLine + from, start, end };
  });
}

/** Keeps a lesson's own headings and an unclosed code block from taking over the lessons around it. */
function contained(body: string): string {
  const lines = body.split("\n");
  for (const { title, from, to } of headingsIn(body).reverse())
    lines.splice(from, to - from, `### ${title.replaceAll("\n", " ")}`);
  const last = markdown.parse(`${lines.join("\n")}\n\nend`, {}).at(-1);
  return [...lines, ...(last?.type === "fence" ? [last.markup] : [])].join("\n");
}

/** Without a title, a short lesson is its own heading, and a longer one is headed by its first words. */
export function composeLesson(text: string, title: string | undefined): Lesson {
  if (title) return { title, body: title === text ? "" : contained(text) };
  const [first = "", ...rest] = text.split("\n");
  const heading = /^#{1,6} +(.+)/.exec(first)?.[1];
  if (heading) return { title: heading, body: contained(rest.join("\n").trim()) };
  if (rest.length === 0 && text.length <= LONGEST_TITLE) return { title: text, body: "" };
  const opening =
    text.split(/(?<=[\p{L}`)]{2})[.:;!?](?:\s|$)|\n/u).find((part) => /^(?!```|~~~).*\p{L}/u.test(part)) ?? first;
  const cut = `${opening.slice(0, LONGEST_TITLE).replace(/\s+\S*$/, "")}…`;
  return { title: (opening.length > LONGEST_TITLE ? cut : opening).trim(), body: contained(text) };
}

export const renderLesson = ({ title, body }: Lesson): string => `## ${title}${body && `\n\n${body}`}`;

export const textOf = ({ title, body }: Lesson): string => body || title;
