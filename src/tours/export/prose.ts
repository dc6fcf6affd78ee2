import { codeBlock } from "../../base/text/markdown.ts";
import { mapProse, replaceReferences, SHELL_LINE } from "../player/description.ts";
import type { PlayedStep } from "../run/play.ts";

const COMMAND_LINK = /\[([^\]\n]{1,300})\]\(command:[^\s)?]*(?:\?(?:\[[^\]\n]*\]|[^\s)]*))?(?: "[^"\n]*")?\)/g;

/** A description as plain Markdown: steps link within the page, and nothing is left that would run a command. */
export function portableDescription({ description, title }: PlayedStep, total: number): string {
  const linked = (prose: string): string =>
    replaceReferences(prose.replace(COMMAND_LINK, "$1"), ({ written, label, tour, step = 0 }) =>
      tour === undefined && step >= 1 && step <= total ? `[${label ?? `step ${step}`}](#step-${step})` : written,
    );
  const body = description
    .replaceAll("\r\n", "\n")
    .replace(/^\s*#+ *(.*)/, (heading, text) => (text.trim() === title?.trim() ? "" : heading));
  // A command may hold backticks, so its line is set apart before code spans are looked for.
  const withShell = body
    .split(/(^```[\s\S]*?^```)/m)
    .map((part, at) => (at % 2 ? part : part.replace(SHELL_LINE, (_, command) => `\n${codeBlock(command, "sh")}\n`)));
  return mapProse(withShell.join(""), linked).trim();
}

/** What a reader should know of a step's state. One that moved is simply shown in its new place. */
export const statusNote = ({ status }: PlayedStep): string | undefined =>
  status === "gone"
    ? "The code that this step describes is no longer here."
    : status === "unsure"
      ? "The code has changed since this step was written, so the two may not agree."
      : undefined;

/** A step whose code is gone lands on unrelated lines, which would only mislead. */
export const showsCode = ({ status, code }: PlayedStep): boolean => code !== undefined && status !== "gone";
