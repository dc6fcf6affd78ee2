import type { Context } from "../../base/call/context.ts";
import { LazyList } from "../../base/call/lazy-list.ts";
import { parseTimeArgument } from "../../base/time/argument.ts";
import { MILLISECOND } from "../../base/time/iso.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { type AuditAction, detailsOf, Selection, verify } from "../store/audit.ts";
import { storeOf } from "../store/store.ts";
import { columnsOf, summaryOf } from "./entry.ts";

export interface AuditQuery {
  agent?: string;
  action?: AuditAction;
  since?: string;
  last?: number;
  head?: string;
  output?: string;
  overwrite?: boolean;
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
  const sinceMs = since === undefined ? undefined : Number(parseTimeArgument(since, "since", "local") / MILLISECOND);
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
