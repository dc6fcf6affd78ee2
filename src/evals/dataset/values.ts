import { stringifyJson } from "../../base/data/json.ts";
import { clip } from "../../base/text/wording.ts";

export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  return typeof value === "object" ? stringifyJson(value) : String(value);
}

export const quoted = (value: unknown): string => JSON.stringify(clip(textOf(value), 60));
