import { Failure } from "../../base/errors/failure.ts";

const START = "<!-- plumbline:visual:start -->";
const END = "<!-- plumbline:visual:end -->";

export const marked = (markdown: string): string => `${START}\n\n${markdown}\n\n${END}`;

/** Where a marker stands on a line of its own. One in a code block is only being quoted. */
function placesOf(marker: string, description: string): number[] {
  const places: number[] = [];
  let fence = "";
  for (const { 0: line, index } of description.matchAll(/^.+$/gm)) {
    const found = /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
    if (found && !fence) fence = found;
    else if (found?.startsWith(fence) && line.trim() === found) fence = "";
    else if (!fence && line.trimEnd() === marker) places.push(index);
  }
  return places;
}

function spanOf(description: string): [start: number, end: number] | undefined {
  const [starts, ends] = [placesOf(START, description), placesOf(END, description)];
  if (starts.length + ends.length === 0) return undefined;
  const [[start = 0], [end = 0]] = [starts, ends];
  if (starts.length === 1 && ends.length === 1 && start < end) return [start, end + END.length];
  throw new Failure(
    "damaged_block",
    `The description has ${starts.length} of ${START} and ${ends.length} of ${END}, so Plumbline cannot tell which text is its own.`,
    "Edit it to have one of each, in that order, or none.",
  );
}

export const blockIn = (description: string): string => description.slice(...(spanOf(description) ?? [0, 0]));

/** The description with `block` in place of the earlier one, or at its end. Every other character stays. */
export function withBlock(description: string, block: string): string {
  const lineEnd = description.includes("\r\n") ? "\r\n" : "\n";
  const text = block.replaceAll("\n", lineEnd);
  const span = spanOf(description);
  if (span) return description.slice(0, span[0]) + text + description.slice(span[1]);
  const lineEndsThere = /(\r?\n){0,2}$/.exec(description)?.[0].match(/\n/g)?.length ?? 0;
  const result = description === "" ? text : description + lineEnd.repeat(2 - lineEndsThere) + text;
  if (spanOf(result)) return result;
  throw new Failure(
    "damaged_block",
    "The description ends inside a code block, where pictures would not show.",
    "Close the code block.",
  );
}

/** As `withBlock`, within a host's limit. Nothing of the author's is ever cut to make room. */
export function withBlockWithin(description: string, block: string, limit: number, host: string): string {
  const result = withBlock(description, block);
  if (result.length <= limit) return result;
  throw new Failure(
    "description_too_long",
    `With the pictures, the description would have ${result.length} characters, and ${host} takes ${limit}. It was not changed.`,
    `Shorten it or the captions by ${result.length - limit} characters, or give fewer images.`,
  );
}
