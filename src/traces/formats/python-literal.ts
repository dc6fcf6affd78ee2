import { unwrapJson } from "../model/values.ts";

const TOKEN =
  /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\b(?:None|True|False|nan)\b|\b(?:array|Timestamp)\(|,\s*(?:dtype|tz)=[^)]*\)|\)|(?<=\})\s+(?=\{)/gs;
const WORDS: Record<string, string> = { None: "null", nan: "null", True: "true", False: "false" };
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

const unescaped = (text: string): string =>
  text.replace(/\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U000[0-9a-f]{5}|.)/gs, (_all, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );

function toJsonToken(token: string): string {
  if (/^['"]/.test(token)) return JSON.stringify(unescaped(token.slice(1, -1)));
  // NumPy puts no commas between the items of an array.
  return WORDS[token] ?? (token.trim() ? "" : ",");
}

/** A cell that holds a list or a mapping, as JSON or as pandas prints it. Any other value stays as it is. */
export function structuredCell(cell: unknown): unknown {
  if (typeof cell !== "string" || !/^[[{]/.test(cell)) return cell;
  const json = unwrapJson(cell);
  if (typeof json !== "string") return json;
  const python = unwrapJson(cell.replace(TOKEN, toJsonToken));
  return typeof python === "string" ? cell : python;
}
