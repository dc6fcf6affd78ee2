import type { Problem } from "../../base/errors/problem.ts";

/** Both count from 1. */
export interface Position {
  line: number;
  character: number;
}

/** The end is a cursor position, so the character that it names is not selected. */
export interface Selection {
  start: Position;
  end: Position;
}

/** The fields that say where a step is, and the only ones that a repair changes. */
export interface Anchor {
  file?: string;
  directory?: string;
  line?: number;
  selection?: Selection;
  pattern?: string;
}

export type Place = Pick<Anchor, "file" | "directory" | "line">;

export interface Step extends Anchor {
  description: string;
  title?: string;
  uri?: string;
  view?: string;
  commands?: string[];
  contents?: string;
  icon?: string;
}

export interface Tour {
  title: string;
  steps: Step[];
  description?: string;
  ref?: string;
  isPrimary?: boolean;
  nextTour?: string;
  when?: string;
  stepMarker?: string;
}

/** A file that the player would try to load. `tour` holds its well-formed fields, unless it is not a tour at all. */
export interface TourFile {
  path: string;
  text: string;
  tour?: Tour;
  problems: Problem[];
}

export type LoadedTour = TourFile & { tour: Tour };

export const isLoaded = (file: TourFile): file is LoadedTour => file.tour !== undefined;

export const anchorKey = ({ file, directory, line, selection, pattern }: Anchor): string =>
  JSON.stringify([file, directory, line, selection, pattern]);

export const showPlace = ({ file, directory, line }: Place): string =>
  file ? `${file}${line ? `:${line}` : ""}` : directory ? `${directory}/` : "";

export const isSelected = (selection: Selection | undefined, line: number): boolean =>
  selection !== undefined &&
  line >= selection.start.line &&
  (line < selection.end.line || (line === selection.end.line && selection.end.character > 1));

export const atStep = (step: number, problems: readonly Problem[]): Problem[] =>
  problems.map((problem) => ({ ...problem, step }));
