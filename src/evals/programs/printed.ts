import { tryParseJson } from "../../base/data/json.ts";

const PYTHON_WORDS = new Map<string, unknown>([
  ["True", true],
  ["False", false],
  ["None", null],
  ["nan", null],
]);

/** The value in a line that a program printed, or undefined if it is plain text. */
export const printedValue = (text: string): unknown =>
  PYTHON_WORDS.has(text.trim()) ? PYTHON_WORDS.get(text.trim()) : tryParseJson(text);
