import { Failure } from "../../base/errors/failure.ts";
import { Document, type Entry, type EntryReader, workspacePath } from "../format/document.ts";
import { markerOf } from "../format/series.ts";
import type { Step, Tour } from "../format/tour.ts";
import { matchingLines } from "./pattern.ts";

// Where the player puts a step that it cannot place. The editor then stops at the last line.
const FALLBACK_LINE = 2001;

export interface StepLocation {
  by: "line" | "selection" | "pattern" | "marker" | "nothing";
  line: number;
  /** False when the anchor names no line of the document. */
  found: boolean;
  /** For a pattern or a marker: the expression, and the lines that it matches or why it cannot run. */
  search?: { pattern: string; lines: number[]; failure?: Failure };
}

/** True when the step shows a file of the workspace, and not embedded text, an address or an empty page. */
export const opensFile = (step: Step): step is Step & { file: string } =>
  Boolean(step.file && !step.contents && !step.uri);

export function openStep(step: Step, tree: EntryReader): Entry | undefined {
  if (step.contents) return { kind: "text", document: new Document(step.contents) };
  return opensFile(step) ? tree(workspacePath(step.file)) : undefined;
}

function searchFor(pattern: string, document: Document): NonNullable<StepLocation["search"]> {
  try {
    return { pattern, lines: matchingLines(pattern, document) };
  } catch (failure) {
    if (failure instanceof Failure) return { pattern, lines: [], failure };
    throw failure;
  }
}

/** The player's order: `line`, the end of `selection`, `pattern`, the step's marker, the end of the file. */
export function locateStep(tour: Tour, number: number, step: Step, document: Document): StepLocation {
  const last = document.lines.length;
  const fixed = step.line ?? step.selection?.end.line;
  if (fixed) return { by: step.line ? "line" : "selection", line: Math.min(fixed, last), found: fixed <= last };
  const end = Math.min(FALLBACK_LINE, last);
  const pattern = step.file && (step.pattern || markerOf(tour, number));
  if (!pattern) return { by: "nothing", line: end, found: true };
  const search = searchFor(pattern, document);
  // A numbered title turns markers on for every step, also for one that only means to show a file.
  if (!step.pattern && !tour.stepMarker && search.lines.length === 0) return { by: "nothing", line: end, found: true };
  return {
    by: step.pattern ? "pattern" : "marker",
    line: search.lines[0] ?? end,
    found: search.lines.length > 0,
    search,
  };
}
