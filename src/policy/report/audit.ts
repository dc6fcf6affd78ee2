import type { Context } from "../../base/call/context.ts";
import { LazyList } from "../../base/call/lazy-list.ts";
import { Failure } from "../../base/errors/failure.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { type AuditAction, detailsOf, Selection, verify } from "../ledger/audit.ts";
import { storeOf } from "../ledger/store.ts";
import { columnsOf, summaryOf } from "./entry.ts";

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

export interface AuditQuery {
  agent?: string;
  action?: AuditAction;
  since?: string;
  last?: number;
  head?: string;
  output?: string;
  overwrite?: boolean;
}

function momentOf(since: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([smhdw]?)$/.exec(since.trim()) ?? [];
  if (unit) return Date.now() - Number(amount) * (UNIT_MS[unit] as number);
  const moment = amount
    ? Math.round(Number(amount) * 1000)
    : /^\d{4}-\d\d/.test(since)
      ? Date.parse(since)
      : Number.NaN;
  if (!Number.isNaN(moment)) return moment;
  throw new Failure(
    "invalid_argument",
    `since: expected an ISO time, Unix seconds or an age such as 24h, got "${since}".`,
  );
}

async function* jsonLines(selection: Selection, offset: number, context: Context): AsyncGenerator<string> {
  for (const rows of selection.batches(offset)) {
    yield rows.map((row) => `${JSON.stringify({ ...columnsOf(row), ...detailsOf(row), hash: row.hash })}\n`).join("");
    await context.yieldToEventLoop();
  }
}

/** Verifies the whole log, and lists or exports the entries asked for, oldest first. */
export async function readAudit(
  { agent, action, since, last, head: anchor, output, overwrite }: AuditQuery,
  context: Context,
) {
  const sinceMs = since === undefined ? undefined : momentOf(since);
  const file =
    output === undefined ? undefined : await claimOutput(context.workspace, { output, overwrite }, [".jsonl", ".html"]);
  const store = storeOf(context.workspace);
  const selection = new Selection(store, { agent, action, sinceMs });
  const { head, firstBad } = await verify(store, context, anchor);
  const total = selection.count();
  const skipped = Math.max(total - (last ?? total), 0);

  if (file?.ending === ".jsonl") await file.write(jsonLines(selection, skipped, context));
  if (file?.ending === ".html") {
    const { auditPage } = await import("./page.ts");
    const filters = Object.entries({ agent, action, since, last }).filter(([, value]) => value !== undefined);
    await file.write(
      await auditPage(
        selection.rows(skipped),
        { head, firstBad, filters: filters.map((pair) => pair.join(" ")) },
        context,
      ),
    );
  }
  const entries = new LazyList(total - skipped, function* (offset) {
    for (const row of selection.rows(skipped + offset)) yield summaryOf(row);
  });
  return {
    ok: !firstBad,
    total,
    intact: !firstBad,
    first_bad: firstBad,
    head: head || undefined,
    output: file?.path,
    entries,
  };
}
