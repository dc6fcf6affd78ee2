import { columns, paragraphs } from "../../src/base/text/columns.ts";
import { plural } from "../../src/base/text/wording.ts";
import { problemLine } from "../../src/host/cli/outline.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import type { findResult, saveResult } from "./schemas.ts";

const indented = (text: string): string => text.replace(/^(?=.)/gm, "  ");

export function renderSave(result: ResultOf<typeof saveResult>): string {
  const { action, path, title, existing, apply_to = [], suggested_domains, problems, next } = result;
  const saved = `Saved "${title}" in ${path}${apply_to.length > 0 ? `, for ${apply_to.join(", ")}` : ""}.`;
  const headline = {
    created: saved,
    appended: saved,
    replaced: `${saved} It replaces:`,
    duplicate: "Already there:",
    needs_confirmation: existing ? "Not saved. It is close to:" : "Not saved.",
  }[action];
  return paragraphs([
    headline,
    existing && indented(`${existing.path}:${existing.line}: ${existing.text}`),
    result.ok && suggested_domains && `It would also fit the domain ${suggested_domains.join(" or ")}.`,
    ...problems.map(problemLine),
    next,
  ]);
}

export function renderFind({ domains, lessons, problems }: ResultOf<typeof findResult>): string {
  return paragraphs(
    ...lessons.map(({ domain, title, text, path, line }) => [
      `[${domain}] ${title}`,
      text !== title && indented(text),
      `  ${path}:${line}`,
    ]),
    [
      lessons.length === 0 &&
        (domains.length + problems.length > 0 ? "No lesson was found." : "No lessons are saved yet."),
    ],
    columns([
      ["domain", "scope", "agent", "holds", "for"],
      ...domains.map(({ domain, scope, target, lessons: count, apply_to }) => [
        domain,
        scope,
        target,
        plural(count, "lesson"),
        apply_to.join(", "),
      ]),
    ]),
    problems.map(problemLine),
  );
}
