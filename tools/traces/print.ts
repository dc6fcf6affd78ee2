import { percent, percentRange } from "../../src/base/html/components.ts";
import { joinLines, type Line } from "../../src/base/text/lines.ts";
import { plural } from "../../src/base/text/wording.ts";
import { problemLine } from "../../src/host/cli/outline.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import type * as schemas from "./schemas.ts";

const SHOWN_ID_LENGTH = 12;
const DEEPEST_INDENT = 8;

const hanging = (lead: string, text = ""): Line =>
  text !== "" && lead + text.replace(/\n+/g, `\n${" ".repeat(lead.length)}`);
const part = (heading: string, body: Line[]): Line[] =>
  body.length ? ["", heading, ...body.map((line) => `  ${line}`)] : [];
const saturationLines = ({ reached, reasons }: { reached: boolean; reasons: string[] }): Line[] =>
  part(reached ? "Saturated" : "Not saturated", reasons);

export function importText(result: ResultOf<typeof schemas.importOutput>): string {
  const { format, traces, spans, added, updated, notes, labels, rejected, rejected_total } = result;
  const news = [
    `${added} new`,
    updated && `${updated} updated`,
    notes && plural(notes, "new note"),
    labels && plural(labels, "new label"),
  ];
  return joinLines(
    `Read ${plural(spans, "span")} of ${plural(traces, "trace")} as ${format}: ${news.filter(Boolean).join(", ")}.`,
    rejected.map(({ file, line, reason }) => (reason.startsWith(file) ? reason : `${file}:${line}: ${reason}`)),
    rejected_total > 0 && `${plural(rejected_total, "record was", "records were")} rejected, and the rest is stored.`,
  );
}

export const sampleText = ({ matching, traces }: ResultOf<typeof schemas.sampleOutput>): string =>
  joinLines(
    traces.flatMap(({ trace_id, name, spans, status, why, input, output }) => [
      [trace_id, name, plural(spans, "span"), status === "ERROR" && status, why].filter(Boolean).join("  "),
      hanging("  > ", input),
      hanging("  < ", output),
    ]),
    `${traces.length} of ${plural(matching, "matching trace")}.`,
  );

export function readText({
  trace_id,
  total,
  spans,
  details = [],
  notes,
  labels,
}: ResultOf<typeof schemas.readOutput>): string {
  const depths = new Map<string | null, number>();
  const spanLines = spans.flatMap(({ span_id, parent_id, name, kind, status, duration_ms, input, output, error }) => {
    const depth = (depths.get(parent_id) ?? -1) + 1;
    depths.set(span_id, depth);
    const indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT));
    const facts = [
      name,
      kind !== "UNKNOWN" && kind,
      duration_ms && `${duration_ms} ms`,
      status === "ERROR" && status,
      span_id,
    ];
    return [
      indent + facts.filter(Boolean).join("  "),
      hanging(`${indent}  > `, input),
      hanging(`${indent}  < `, output),
      hanging(`${indent}  ! `, error),
    ];
  });
  const by = ({ reviewer, span_id }: { reviewer?: string; span_id?: string }): string =>
    `${reviewer}${span_id ? ` on ${span_id}` : ""}`;
  return joinLines(
    `Trace ${trace_id}, ${plural(total, "span")}`,
    spanLines,
    part(
      "Details",
      details.map(({ field, text }) => `${field}: ${text}`),
    ),
    part(
      "Notes",
      notes.map((note) => `${by(note)}: ${note.text ?? "(nothing wrong)"}`),
    ),
    part(
      "Labels",
      labels.map((label) => `${by(label)}: ${label.name} = ${label.label ?? label.score}`),
    ),
  );
}

export const noteText = ({ saved, removed, problems, saturation }: ResultOf<typeof schemas.noteOutput>): string =>
  joinLines(
    `Saved ${saved}${removed ? `, removed ${removed}` : ""}.`,
    problems.map(problemLine),
    saturationLines(saturation),
  );

export function codeText({ saved, removed, moved, problems, uncoded }: ResultOf<typeof schemas.codeOutput>): string {
  const groups = uncoded.flatMap(({ count, words, notes }) =>
    part(
      `${plural(count, "note")}${words.length ? `: ${words.join(", ")}` : ""}`,
      notes.map(({ trace_id, session_id, text }) => `${trace_id?.slice(0, SHOWN_ID_LENGTH) ?? session_id}  ${text}`),
    ),
  );
  return joinLines(
    (saved + removed + moved > 0 || problems.length + groups.length === 0) &&
      `Saved ${plural(saved, "label")}${removed ? `, removed ${removed}` : ""}${moved ? `, moved ${moved}` : ""}.`,
    problems.map(problemLine),
    groups,
  );
}

export function reportText(report: ResultOf<typeof schemas.reportOutput>): string {
  const { traces, spans, error_spans, tokens, reviewed, failed, categories, transitions, agreement, projects } = report;
  const width = Math.max(...categories.map(({ label }) => label.length));
  const number = (count: number): string => String(count).padStart(3);
  return joinLines(
    `${plural(traces, "trace")}, ${plural(spans, "span")}, ${error_spans} with errors. ${plural(tokens.input, "token")} in, ${tokens.output.toLocaleString("en-US")} out.`,
    `${reviewed} reviewed, ${failed} with a failure.`,
    projects.some((name) => name !== "default") && `Projects: ${projects.join(", ")}.`,
    part(
      "Categories, of the reviewed",
      categories.map(
        ({ label, count, share, interval }) =>
          `${number(count)}  ${label.padEnd(width)}  ${percent(share).padStart(6)}  (${percentRange(interval)})`,
      ),
    ),
    part(
      "Where errors begin",
      transitions.map(({ from, to, count }) => `${number(count)}  ${from} -> ${to}`),
    ),
    part(
      "Agreement",
      agreement.map(
        ({ reviewers, on, traces, agreed, kappa }) =>
          `${reviewers.join(" and ")} on ${on}: ${agreed} of ${traces}, kappa ${kappa?.toFixed(2) ?? "undefined"}`,
      ),
    ),
    part(
      "Other labels",
      report.other_labels.map(
        ({ name, label, count, mean_score }) =>
          `${number(count)}  ${name}${label ? ` = ${label}` : ""}${mean_score === undefined ? "" : `, mean ${mean_score}`}`,
      ),
    ),
    saturationLines(report.saturation),
    part(
      "Loose ends",
      report.problems.map(({ message }) => message),
    ),
    report.output && `\nWrote ${report.output}.`,
  );
}

export function exportText({
  traces,
  output,
  spans,
  notes = 0,
  labels = 0,
  removed,
  problems = [],
}: ResultOf<typeof schemas.exportOutput>): string {
  if (output) return `Wrote ${plural(traces, "trace")} to ${output}.`;
  const sent = [spans !== undefined && plural(spans, "span"), plural(notes, "note"), plural(labels, "label")];
  return joinLines(
    `Sent Phoenix ${sent.filter(Boolean).join(", ")}${removed ? `, and deleted ${removed}` : ""}.`,
    problems.map(problemLine),
  );
}
