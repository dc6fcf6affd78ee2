import type { Problem } from "../../src/base/errors/problem.ts";
import { plural } from "../../src/base/text/wording.ts";
import { problemLine } from "../../src/host/cli/outline.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import type { annotateOutput, captureOutput, diffOutput, prOutput } from "./schemas.ts";

const SHOWN_CHANGES = 20;

const showBox = (box: readonly number[] | undefined): string => (box ? `[${box.join(", ")}]` : "not found").padEnd(24);

const report = (lines: (string | false | undefined)[], problems: readonly Problem[]): string =>
  [...lines.filter(Boolean), ...problems.map(problemLine)].join("\n");

export function renderCapture(result: ResultOf<typeof captureOutput>): string {
  const { output, width, height, frame_count, duration_ms = 0, elements, problems } = result;
  const length = frame_count ? `, ${plural(frame_count, "frame")}, ${(duration_ms / 1000).toFixed(1)} s` : "";
  const lines = elements.map(({ selector, box, matches, note }) => {
    const notes = [matches && `${matches} matches`, note].filter(Boolean).join("; ");
    return `  ${showBox(box)}  ${selector}${notes && ` (${notes})`}`;
  });
  return report([`Wrote ${output} (${width} × ${height}${length}).`, ...lines], problems);
}

export function renderAnnotate({ output, width, height, labels, problems }: ResultOf<typeof annotateOutput>): string {
  const lines = labels.map(({ label, box }) => `  ${showBox(box)}  ${label.replace(/\s+/g, " ")}`);
  return report([`Wrote ${output} (${width} × ${height}).`, ...lines], problems);
}

function changeLines(changes: ResultOf<typeof diffOutput>["clusters"], title: string): string[] {
  if (changes.length === 0) return [];
  const lines = changes
    .slice(0, SHOWN_CHANGES)
    .map(({ box, pixels }) => `  ${showBox(box)}  ${plural(pixels, "pixel")}`);
  const more = changes.length - lines.length;
  return [`${title}:`, ...lines, ...(more > 0 ? [`  and ${more} more; --json prints them all`] : [])];
}

export function renderDiff(result: ResultOf<typeof diffOutput>): string {
  const { identical, changed_pixels, width, height, clusters, small_changes, shift, output, problems } = result;
  const share = Number(((100 * changed_pixels) / (width * height)).toPrecision(2));
  return report(
    [
      identical ? "The images are identical." : `${plural(changed_pixels, "pixel")} changed (${share}%).`,
      ...changeLines(clusters, plural(clusters.length, "cluster")),
      ...changeLines(small_changes, `${plural(small_changes.length, "change")} too small for a cluster`),
      shift &&
        `Rows ${shift.box[1]} to ${shift.box[3]} hold content that moved ${shift.down > 0 ? "down" : "up"} by ${Math.abs(shift.down)} px.`,
      output && `Wrote ${output}.`,
    ],
    problems,
  );
}

export const renderPr = ({ markdown, url, problems }: ResultOf<typeof prOutput>): string =>
  report([url ? `Updated the description of ${url}` : markdown], problems);
