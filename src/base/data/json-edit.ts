import { isDeepStrictEqual } from "node:util";
import { applyEdits, modify, type ParseError, parse } from "jsonc-parser";
import { errorMessage, Failure } from "../errors/failure.ts";
import { lineEndOf } from "../text/lines.ts";
import { describeJsonFault, isObject, type JsonObject } from "./json.ts";

/** A configuration file's one object. Comments and trailing commas are fine, and an empty file is an empty object. */
export function parseConfig(text: string, name: string): JsonObject {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  if (errors[0]) {
    const { line, column, reason } = describeJsonFault(text, errors[0]);
    throw new Failure("bad_json", `${name}:${line}:${column}: invalid JSON: ${reason}.`);
  }
  if (!isObject(value)) throw new Failure("bad_json", `${name} must hold one JSON object.`);
  return value;
}

/** Sets one value, or removes it with undefined, and keeps the file's comments, indentation and line ends. */
export function editJson(text: string, name: string, path: readonly (string | number)[], value: unknown): string {
  const current = path.reduce<unknown>(
    (parent, key) => (parent as JsonObject | undefined)?.[key],
    parseConfig(text, name),
  );
  if (isDeepStrictEqual(current, value)) return text;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol: lineEndOf(text) };
  const source = text.trim() ? text : "{}\n";
  try {
    return applyEdits(source, modify(source, [...path], value, { formattingOptions }));
  } catch (error) {
    throw new Failure("bad_json", `${name} has no place for ${path.join(".")}: ${errorMessage(error)}.`);
  }
}
