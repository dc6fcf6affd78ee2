import { type ParseError, parse as parseLeniently, printParseErrorCode } from "jsonc-parser";
import { errorMessage, Failure } from "../errors/failure.ts";
import { positionAt } from "../text/lines.ts";

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

// Values that JSON.parse and JSON.stringify cannot carry travel through them as strings with this prefix.
const TAG = `\uE000${Math.random().toString(36).slice(2)}:`;
const TAGGED = new RegExp(`"${TAG}(-?\\d+)"`, "g");
// Spelled out, V8 scans for it by skipping ahead.
const SIXTEEN_DIGITS = new RegExp("\\d".repeat(16));
const MAY_HOLD_LONG_INTEGER = /(?:^|[:,[])\s*-?\d{16}/;
const STRING_START_OR_SPECIAL = /"|NaN|-?Infinity|(?<![\d.eE+-])-?[1-9]\d{15,}(?![\d.eE])/g;

/** The index of the quote that closes the string opened at `start`, or the text's length. */
export function stringEnd(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - 1 - backslashes) === 0x5c) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

function replaceSpecialNumbers(text: string, replace: (literal: string) => string): string {
  const scanner = new RegExp(STRING_START_OR_SPECIAL);
  let replaced = "";
  let copied = 0;
  for (let match = scanner.exec(text); match; match = scanner.exec(text)) {
    if (match[0] === '"') scanner.lastIndex = stringEnd(text, match.index) + 1;
    else {
      replaced += text.slice(copied, match.index) + replace(match[0]);
      copied = scanner.lastIndex;
    }
  }
  return replaced + text.slice(copied);
}

function untag(value: unknown): unknown {
  if (typeof value === "string") {
    if (!value.startsWith(TAG)) return value;
    const literal = value.slice(TAG.length);
    return /\d/.test(literal) && !Number.isSafeInteger(Number(literal)) ? BigInt(literal) : Number(literal);
  }
  if (typeof value === "object" && value !== null) {
    const container = value as JsonObject;
    for (const key of Object.keys(container)) container[key] = untag(container[key]);
  }
  return value;
}

interface JsonFault {
  line: number;
  column: number;
  reason: string;
}

export const describeJsonFault = (text: string, { error, offset }: ParseError): JsonFault => ({
  ...positionAt(text, offset),
  reason: printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase(),
});

/** Where strict JSON first goes wrong. JSON.parse gives no position for some faults, so a second parser finds it. */
export function locateJsonFault(text: string): JsonFault | undefined {
  const errors: ParseError[] = [];
  parseLeniently(text, errors, { disallowComments: true });
  return errors[0] && describeJsonFault(text, errors[0]);
}

function explain(text: string, error: unknown, name: string, firstLine: number): Failure {
  if (error instanceof RangeError)
    return new Failure("too_deep", `${name}:${firstLine}: the JSON is nested too deeply.`);
  try {
    const fault = locateJsonFault(replaceSpecialNumbers(text, (literal) => "1".repeat(literal.length)));
    const place = fault ? `${fault.line + firstLine - 1}:${fault.column}` : firstLine;
    return new Failure("bad_json", `${name}:${place}: invalid JSON: ${fault?.reason ?? errorMessage(error)}.`);
  } catch (overflow) {
    return explain(text, overflow, name, firstLine);
  }
}

/**
 * Parses JSON data, with the bare `NaN` and `Infinity` that Python writes. Integers beyond 2^53 become
 * bigints. `firstLine` is where the text starts in the file called `name`.
 */
export function parseJson(text: string, name: string, firstLine = 1): unknown {
  if (!SIXTEEN_DIGITS.test(text) || !MAY_HOLD_LONG_INTEGER.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // The slower path below takes NaN, and explains a real fault.
    }
  }
  try {
    return untag(JSON.parse(replaceSpecialNumbers(text, (literal) => `"${TAG}${literal}"`)));
  } catch (error) {
    throw explain(text, error, name, firstLine);
  }
}

/** Undefined for text that is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return parseJson(text, "");
  } catch {
    return undefined;
  }
}

/** JSON.stringify that writes bigints as bare integers. */
export function stringifyJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, null, indent);
  } catch {
    const tag = (_key: string, item: unknown): unknown => (typeof item === "bigint" ? TAG + item : item);
    return JSON.stringify(value, tag, indent).replace(TAGGED, "$1");
  }
}
