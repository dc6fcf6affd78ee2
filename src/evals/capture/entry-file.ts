import { existsSync } from "node:fs";
import { basename, extname } from "node:path";
import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { isObject, type JsonObject, parseJson, stringifyJson } from "../../base/data/json.ts";
import { Failure } from "../../base/errors/failure.ts";
import { encodeText, type TextFormat } from "../../base/text/encoding.ts";
import { lineEndOf, splitLines } from "../../base/text/lines.ts";
import { readDocument } from "../../base/text/read.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { isEntry } from "../dataset/pixie.ts";
import { withDatasetLock } from "../store/lock.ts";

interface Contents {
  entries: JsonObject[];
  /** The file's default evaluators. */
  evaluators?: unknown;
}

function parseLines(text: string, name: string): unknown {
  const lines = splitLines(text).map((line, at) => (line.trim() ? [parseJson(line, name, at + 1)] : []));
  return { entries: lines.flat() };
}

function contentsOf(document: unknown, name: string): Contents {
  const { entries, evaluators } = isObject(document) ? document : ({} as JsonObject);
  if (Array.isArray(entries) && entries.every((entry) => isObject(entry) && isEntry(entry)))
    return { entries, evaluators };
  const hint = "Name a new file, or a dataset whose entries each have input_data.";
  throw new Failure("bad_dataset", `${name} is not a dataset of captured entries.`, hint);
}

function withLine(text: string, entry: JsonObject): string {
  const lineEnd = lineEndOf(text);
  return text + (/(^|[\r\n])$/.test(text) ? "" : lineEnd) + stringifyJson(entry) + lineEnd;
}

/** Splices the entry in, so that the rest of the file keeps every byte. */
function withItem(text: string, entry: JsonObject): string {
  // Digits of the same length stand in for the numbers that only Python writes.
  const tree = parseTree(text.replace(/NaN|Infinity/g, (word) => "1".repeat(word.length))) as Node;
  const list = findNodeAtLocation(tree, ["entries"]) as Node;
  const last = list.children?.at(-1);
  const [indent = "", lineEnd] = [/^[ \t]+(?=")/m.exec(text)?.[0], lineEndOf(text)];
  const newLine = (depth: number): string => (indent ? lineEnd + indent.repeat(depth) : "");
  const item = `\n${stringifyJson(entry, 1)}`.replace(/\n( *)/g, (_, depth: string) => newLine(depth.length + 2));
  if (!last) return `${text.slice(0, list.offset)}[${item}${newLine(1)}]${text.slice(list.offset + list.length)}`;
  return `${text.slice(0, last.offset + last.length)},${item}${text.slice(last.offset + last.length)}`;
}

/** A user's dataset of entries: pixie's JSON file, or JSON Lines. Another kind is refused before the app is run. */
export function openEntryFile(workspace: Workspace, given: string) {
  const path = workspace.writePath(given, [".json", ".jsonl"]);
  const name = workspace.relative(path);
  const isLines = path.toLowerCase().endsWith(".jsonl");
  const blank = isLines ? "" : `${stringifyJson({ name: basename(path, extname(path)), entries: [] }, 2)}\n`;

  function read(): Contents & { text: string; format: TextFormat } {
    const { text: found, ...format } = existsSync(path)
      ? readDocument(path, name)
      : ({ text: "", encoding: "utf-8", bom: false } as const);
    const text = found.trim() ? found : blank;
    return { ...contentsOf((isLines ? parseLines : parseJson)(text, name), name), text, format };
  }

  read();
  return {
    name,
    /** Reads it afresh under a lock, since captures may run side by side. */
    update: <T>(change: (contents: Contents & { append(entry: JsonObject): void }) => T): Promise<T> =>
      withDatasetLock(workspace, async () => {
        const { text, format, ...contents } = read();
        let edited = text;
        const append = (entry: JsonObject): void => {
          edited = (isLines ? withLine : withItem)(edited, entry);
        };
        const result = change({ ...contents, append });
        if (edited !== text) await writeAtomically(path, encodeText(edited, format));
        return result;
      }),
  };
}

export type EntryFile = ReturnType<typeof openEntryFile>;
