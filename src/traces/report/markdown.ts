import { percent, percentRange } from "../../base/html/components.ts";
import { escapeMarkdown, markdownTable } from "../../base/text/markdown.ts";
import { plural } from "../../base/text/wording.ts";
import type { Statistics } from "./statistics.ts";
import { AGREEMENT_HEADINGS, agreementRows, OTHER_LABEL_HEADINGS, otherLabelRows, SHARES_CAVEAT } from "./tables.ts";

const bullets = (items: readonly string[]): string => items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");

export function markdownReport(figures: Statistics, project: string): string {
  const { traces, spans, error_spans, tokens, reviewed, failed, categories, transitions, saturation, problems } =
    figures;
  const part = (heading: string, rows: readonly unknown[], ...body: string[]): string[] =>
    rows.length ? [`## ${heading}`, ...body] : [];
  const categoryRows = categories.map(({ label, group, count, share, interval }) => [
    label,
    group ?? "",
    count,
    percent(share),
    percentRange(interval),
  ]);
  const examples = categories.flatMap(({ label, examples }) => [
    `### ${escapeMarkdown(label)}`,
    bullets(
      examples.map(({ trace_id, session_id, note }) =>
        [trace_id ?? `session ${session_id}`, note].filter(Boolean).join(": "),
      ),
    ),
  ]);
  const blocks = [
    `# Failure analysis: ${escapeMarkdown(project)}`,
    `${plural(traces, "trace")} with ${plural(spans, "span")}, ${error_spans} of them errors. ${tokens.input} tokens in and ${tokens.output} out. Of ${reviewed} reviewed, ${failed} had a failure.`,
    ...part(
      "Failure categories",
      categories,
      markdownTable(["Category", "Group", "Traces", "Share", "95% interval"], categoryRows),
      SHARES_CAVEAT,
    ),
    ...part("Loose ends", problems, bullets(problems.map(({ message }) => message))),
    ...part("Examples", categories, ...examples),
    ...part(
      "Saturation",
      saturation.reasons,
      saturation.reached ? "Reached." : "Not reached.",
      bullets(saturation.reasons),
    ),
    ...part(
      "Agreement between reviewers",
      figures.agreement,
      markdownTable(AGREEMENT_HEADINGS, agreementRows(figures)),
    ),
    ...part(
      "Where errors begin",
      transitions,
      markdownTable(
        ["Last good step", "First failure", "Traces"],
        transitions.map(({ from, to, count }) => [from, to, count]),
      ),
    ),
    ...part("Other labels", figures.other_labels, markdownTable(OTHER_LABEL_HEADINGS, otherLabelRows(figures))),
  ];
  return `${blocks.join("\n\n")}\n`;
}
