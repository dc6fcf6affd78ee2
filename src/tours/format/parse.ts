import * as z from "zod";
import { isObject, type JsonObject, locateJsonFault } from "../../base/data/json.ts";
import { lookupTable } from "../../base/data/lookup.ts";
import { errorMessage } from "../../base/errors/failure.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { clip } from "../../base/text/wording.ts";
import { atStep, type Step, type Tour, type TourFile } from "./tour.ts";

type Fields = Record<string, [shape: z.ZodType, expected: string]>;

const TEXT: Fields[string] = [z.string(), "text"];
const position = z.object({ line: z.int().min(1), character: z.int().min(1) });

const TOUR_FIELDS: Fields = lookupTable({
  title: TEXT,
  description: TEXT,
  ref: TEXT,
  nextTour: TEXT,
  when: TEXT,
  stepMarker: TEXT,
  isPrimary: [z.boolean(), "true or false"],
  steps: [z.array(z.unknown()), "a list"],
  $schema: TEXT,
  id: [z.unknown(), "anything"],
});
const STEP_FIELDS: Fields = lookupTable({
  description: TEXT,
  title: TEXT,
  file: TEXT,
  directory: TEXT,
  uri: TEXT,
  view: TEXT,
  pattern: TEXT,
  contents: TEXT,
  icon: TEXT,
  markerTitle: TEXT,
  line: [z.int().min(1), "a whole number from 1"],
  selection: [z.object({ start: position, end: position }), "a start and an end, each with line and character from 1"],
  commands: [z.array(z.string()), "a list of texts"],
});

const shown = (value: unknown): string => clip(JSON.stringify(value), 100);

/** Keeps the fields that have the right shape, so that one bad field hides no other fault. */
function soundFields(object: JsonObject, fields: Fields, problems: Problem[]): JsonObject {
  const sound: JsonObject = {};
  for (const [key, value] of Object.entries(object)) {
    const [shape, expected] = fields[key] ?? [];
    const parsed = shape?.safeParse(value);
    if (parsed?.success) sound[key] = parsed.data;
    else if (parsed) problems.push(error("bad_field", `"${key}" must be ${expected}, got ${shown(value)}.`));
    else {
      const hint = didYouMean(key, Object.keys(fields), 1);
      problems.push(warning("unknown_field", `The player ignores the field ${shown(key)}. ${hint}`));
    }
  }
  return sound;
}

const lacks = (object: JsonObject, key: string): boolean =>
  object[key] === undefined || (typeof object[key] === "string" && object[key].trim() === "");

function readStep(value: unknown, problems: Problem[]): Step {
  if (!isObject(value)) {
    problems.push(error("bad_step", `A step must be an object, got ${shown(value)}.`));
    return { description: "" };
  }
  if (value.description === undefined) problems.push(error("no_description", "The step has no description."));
  else if (lacks(value, "description")) problems.push(warning("empty_description", "The description is empty."));
  // The schema forbids a line number in quotes, but the player lands on it all the same.
  const quoted = typeof value.line === "string" && /^[1-9]\d{0,8}$/.test(value.line) && { line: Number(value.line) };
  return { description: "", ...soundFields(value, STEP_FIELDS, problems), ...quoted };
}

function readTour(value: unknown): Pick<TourFile, "tour" | "problems"> {
  if (!isObject(value)) return { problems: [error("not_a_tour", `A tour must be an object, got ${shown(value)}.`)] };
  const problems: Problem[] = [];
  const { steps: given = [], ...fields } = soundFields(value, TOUR_FIELDS, problems);
  if (lacks(value, "title"))
    problems.push(error("no_title", "The tour has no title, which can keep the player from listing any tour."));
  if (value.steps === undefined || (Array.isArray(value.steps) && value.steps.length === 0))
    problems.push(error("no_steps", "The tour has no steps."));
  const steps = (given as unknown[]).map((item, at) => {
    const found: Problem[] = [];
    const step = readStep(item, found);
    problems.push(...atStep(at + 1, found));
    return step;
  });
  return { tour: { title: "", ...fields, steps } as Tour, problems };
}

/** Strict JSON, as the player reads it: no comments and no trailing commas. */
export function parseTour(path: string, text: string): TourFile {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (thrown) {
    const fault = locateJsonFault(text);
    const place = fault ? ` at line ${fault.line}, column ${fault.column}` : "";
    const message = `Invalid JSON${place}: ${fault?.reason ?? errorMessage(thrown)}. The player skips this file.`;
    return { path, text, problems: [{ ...error("bad_json", message), line: fault?.line }] };
  }
  return { path, text, ...readTour(value) };
}
