import type * as z from "zod";
import { showPath } from "../../base/data/issues.ts";
import { isObject, type JsonObject, parseJson, stringifyJson } from "../../base/data/json.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { clip } from "../../base/text/wording.ts";
import type { Tool } from "./definition.ts";
import { inputSchemaOf, type Schema, typesOf } from "./schema.ts";

type Path = readonly PropertyKey[];

const SHOWN_ISSUES = 5;

/** Clients send numbers, booleans, lists and objects as strings. What cannot be read is left for zod to refuse. */
function fromString(text: string, types: readonly string[], path: Path): unknown {
  const trimmed = text.trim();
  const wantsNumber = types.includes("number") || types.includes("integer");
  if (wantsNumber && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(trimmed)) return Number(trimmed);
  if (types.includes("boolean") && /^(true|false)$/i.test(trimmed)) return trimmed.toLowerCase() === "true";
  const wantsList = types.includes("array");
  if ((wantsList && trimmed.startsWith("[")) || ((wantsList || types.includes("object")) && trimmed.startsWith("{"))) {
    try {
      return parseJson(trimmed, showPath(path));
    } catch (error) {
      // A glob such as {a,b}.ts starts like JSON and is only text.
      if (/^[[{]\s*["[{]/.test(trimmed)) throw error;
    }
  }
  return text;
}

function meansOmitted(value: unknown, schema: Schema, topLevel: boolean): boolean {
  const types = typesOf(schema);
  if (types.length === 0 || types.includes("null")) return false;
  if (value === null) return true;
  const isFreeText = types.includes("string") && !schema.enum;
  if (value === "") return topLevel || !isFreeText;
  return !isFreeText && (value === "null" || (Array.isArray(value) && value.length === 1 && value[0] === "null"));
}

function coerceObject(value: JsonObject, schema: Schema, path: Path): JsonObject {
  const { properties, required = [], additionalProperties } = schema;
  if (!properties) return value;
  const entries = Object.entries(value).flatMap(([key, item]): [string, unknown][] => {
    const property = Object.hasOwn(properties, key) ? properties[key] : undefined;
    if (!property && additionalProperties) return [[key, item]];
    if (!property) {
      const names = Object.keys(properties);
      const hint = [didYouMean(key, names, 1), `Valid names: ${names.join(", ")}.`].join(" ");
      throw new Failure("unknown_argument", `There is no argument "${showPath([...path, key])}".`, hint);
    }
    if (!required.includes(key) && meansOmitted(item, property, path.length === 0)) return [];
    return [[key, coerce(item, property, [...path, key])]];
  });
  return Object.fromEntries(entries);
}

/** Follows the schema, and so never reaches into users' data, for which the schema says nothing. */
function coerce(given: unknown, schema: Schema, path: Path): unknown {
  const types = typesOf(schema);
  if (types.length === 0) return given;
  const value = typeof given === "string" && !types.includes("string") ? fromString(given, types, path) : given;
  if (schema.type === "string" && (typeof value === "number" || typeof value === "bigint")) return String(value);
  const branch = (type: string): Schema => schema.anyOf?.find((option) => option.type === type) ?? schema;
  if (schema.type === "array" || (Array.isArray(value) && types.includes("array"))) {
    const items = Array.isArray(value) ? value : [value];
    return value === null ? value : items.map((item, at) => coerce(item, branch("array").items ?? {}, [...path, at]));
  }
  return isObject(value) ? coerceObject(value, branch("object"), path) : value;
}

function describeIssue({ path, message, input }: z.core.$ZodIssue): string {
  if (path.length === 0) return message;
  if (input === undefined) return `${showPath(path)} is required`;
  const expected = message.replace(/^Invalid (input|option): /, "").replace(/, received \w+$/, "");
  return `${showPath(path)}: ${expected}, got ${clip(stringifyJson(input), 80)}`;
}

/** Turns arguments as clients really send them into what the tool declares, or refuses them. */
export function parseArguments(tool: Tool, given: unknown): { args: JsonObject; cursor?: string } {
  if (!isObject(given)) throw invalidArgument(`The arguments of ${tool.name} must be one object.`);
  const { cursor, ...rest } = coerceObject(given, inputSchemaOf(tool), []);
  const parsed = tool.input.safeParse(rest, { reportInput: true });
  if (parsed.success) return { args: parsed.data, cursor: cursor === undefined ? undefined : String(cursor) };
  const { issues } = parsed.error;
  const more = issues.length > SHOWN_ISSUES ? `; and ${issues.length - SHOWN_ISSUES} more` : "";
  const message = `${issues.slice(0, SHOWN_ISSUES).map(describeIssue).join("; ")}${more}.`;
  throw invalidArgument(message, `See the input schema of ${tool.name}.`);
}
