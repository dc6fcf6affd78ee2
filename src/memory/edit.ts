import { existsSync, readFileSync } from "node:fs";
import { Failure } from "../base/errors/failure.ts";
import { coversEverything, globLines, ruleFrontMatter, splitFrontMatter } from "../base/instructions/front-matter.ts";
import { type Agent, RULE_PLACES } from "../base/instructions/locations.ts";
import { encodeText } from "../base/text/encoding.ts";
import { lineEndOf } from "../base/text/lines.ts";
import { readDocument } from "../base/text/read.ts";
import { GENERAL } from "./locations.ts";
import { type Lesson, renderLesson, sectionsOf } from "./sections.ts";

export interface Edit {
  target: Agent;
  domain: string;
  lesson: Lesson;
  /** For a new file, or to take the place of an existing file's globs. */
  globs?: readonly string[];
  /** The line of the lesson that makes way. */
  replacing?: number;
}

function opening({ target, domain, globs = ["**"] }: Edit): string {
  const subject = domain.replaceAll("-", " ");
  const name = subject.replace(/(?<=^| )\p{L}/gu, (letter) => letter.toUpperCase());
  const about = domain === GENERAL ? "Lessons that hold for any task" : `Lessons learned about ${subject}`;
  const when = coversEverything(globs) ? "" : ", for the files that they apply to";
  return `${ruleFrontMatter(target, about, globs)}\n# ${name} Memory\n\n${about}${when}.\n`;
}

function withGlobs(text: string, target: Agent, globs: readonly string[], end: string): string {
  const { head, body } = splitFrontMatter(text);
  const lines = globLines(target, globs).map((line) => line + end);
  if (!head) return ["---", end, ...lines, "---", end, text].join("");
  const keys = `${RULE_PLACES[target].globsKey}${target === "cursor" ? "|alwaysApply" : ""}`;
  const entries = new RegExp(String.raw`^(?:${keys}) *:.*(?:\r\n?|\n)(?:(?:[ \t\]]|- ).*(?:\r\n?|\n))*`, "gm");
  return head.replace(entries, "").replace(/---\s*$/, (closing) => lines.join("") + closing) + body;
}

function edited(text: string, edit: Edit, path: string): string {
  const end = lineEndOf(text);
  const lesson = renderLesson(edit.lesson).replaceAll("\n", end);
  const sections = sectionsOf(text);
  const old = sections.find(({ line }) => line === edit.replacing);
  const gap = text.endsWith(end + end) ? "" : text.endsWith(end) ? end : end + end;
  const result = old ? text.slice(0, old.start) + lesson + text.slice(old.end) : text + gap + lesson + end;
  const expected = sections.length + (old ? 0 : 1);
  if (sectionsOf(`${result}${end}${end}## end`).length === expected + 1) return result;
  const message = `${path} or the lesson leaves a code block or an HTML comment open, which would hide what follows.`;
  throw new Failure("unclosed_block", message, "Close it, and save the lesson again.");
}

/** The file's bytes with the lesson in it. Every other byte, the encoding and the line ends stay as they are. */
export function fileWithLesson(absolute: string, path: string, edit: Edit): Buffer {
  const document = existsSync(absolute) ? readDocument(absolute, path) : undefined;
  if (!document?.text.trim()) return Buffer.from(edited(opening(edit), edit, path));
  const added = edited(document.text, edit, path);
  const text = edit.globs ? withGlobs(added, edit.target, edit.globs, lineEndOf(document.text)) : added;
  const bytes = encodeText(text, document);
  const changesEncoding = document.encoding === "windows-1252" && bytes.length !== text.length;
  if (changesEncoding || !encodeText(document.text, document).equals(readFileSync(absolute)))
    throw new Failure(
      "bad_encoding",
      `${path} is in ${document.encoding}, and cannot take this lesson without a change to its other text.`,
      "Save it as UTF-8.",
    );
  return bytes;
}
