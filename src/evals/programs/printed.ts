import { parseJson } from "../../base/data/json.ts";

const PYTHON_WORDS = new Map<string, unknown>([
  ["True", true],
  ["False", false],
  ["None", null],
  ["nan", null],
]);

/** The value in a line that a program printed, or undefined if it is plain text. */
export function printedValue(text: string): unknown {
  if (PYTHON_WORDS.has(text.trim())) return PYTHON_WORDS.get(text.trim());
  try {
    return parseJson(text, "");
  } catch {
    return undefined;
  }
}
