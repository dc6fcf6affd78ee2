import type { Environment } from "../../base/call/context.ts";
import { LazyList } from "../../base/call/lazy-list.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { valueAt } from "../../base/data/values.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { toJson } from "./serialize.ts";

const PAGING_FIELD_BYTES = 300;

interface ListPage {
  path: string;
  total: number;
  offset: number;
  rest: Iterator<unknown>;
  taken: unknown[];
  full: boolean;
}

function withValueAt(object: JsonObject, [key = "", ...deeper]: string[], value: unknown): JsonObject {
  return { ...object, [key]: deeper.length ? withValueAt(object[key] as JsonObject, deeper, value) : value };
}

/** A cursor holds one offset per paged list. Check it before the tool runs, so that a bad one changes nothing. */
export function parseCursor(cursor: string | undefined, paths: readonly string[]): number[] {
  if (cursor === undefined) return paths.map(() => 0);
  const offsets = cursor.split(".");
  if (offsets.length === paths.length && offsets.every((offset) => /^\d{1,15}$/.test(offset)))
    return offsets.map(Number);
  const hint = "Pass the next_cursor of the previous page, with the same other arguments.";
  throw invalidArgument(`${JSON.stringify(cursor)} is not a cursor of this tool.`, hint);
}

function openList(path: string, list: unknown, offset: number): ListPage | undefined {
  const source = Array.isArray(list) ? new LazyList(list.length, (start) => list.slice(start)) : list;
  if (!(source instanceof LazyList)) return undefined;
  return { path, total: source.total, offset, rest: source.from(offset)[Symbol.iterator](), taken: [], full: false };
}

/** Fills a page from all paged lists in turn, so that a long list does not hide a short one. */
export function takePage(
  result: JsonObject,
  paths: readonly string[],
  offsets: readonly number[],
  maxBytes: number,
  env: Environment,
): JsonObject {
  const opened = paths.map((path, at) => openList(path, valueAt(result, ...path.split(".")), offsets[at] ?? 0));
  const lists = opened.filter((list) => list !== undefined);
  if (lists.length === 0) return result;
  const page = lists.reduce((built, { path, taken }) => withValueAt(built, path.split("."), taken), result);

  // When the rest of the result is too large by itself it gets clipped, and the lists keep a share.
  let room = Math.max(maxBytes - Buffer.byteLength(toJson(page, env)), maxBytes / 4) - PAGING_FIELD_BYTES;
  let anyTaken = false;
  try {
    while (lists.some(({ full }) => !full)) {
      for (const list of lists.filter(({ full }) => !full)) {
        const next = list.rest.next();
        const bytes = next.done ? 0 : Buffer.byteLength(toJson(next.value, env)) + 1;
        list.full = next.done || (anyTaken && bytes > room);
        if (next.done) list.total = Math.min(list.total, list.offset + list.taken.length);
        if (list.full) continue;
        list.taken.push(next.value);
        room -= bytes;
        anyTaken = true;
      }
    }
  } finally {
    for (const { rest } of lists) rest.return?.();
  }

  const more = lists.some(({ offset, taken, total }) => offset + taken.length < total);
  if (!more && offsets.every((offset) => offset === 0)) return page;
  const totals = Object.fromEntries(lists.map(({ path, total }) => [path, total]));
  const cursor = opened.map((list) => (list ? list.offset + list.taken.length : 0)).join(".");
  return { ...page, totals, ...(more && { next_cursor: cursor }) };
}
