import type { Context } from "../../base/call/context.ts";
import { sha256 } from "../../base/data/sha256.ts";
import type { Call, Decision, Reason, Signal } from "../model/types.ts";
import type { Store } from "./store.ts";

const BATCH = 500;

export type AuditAction = "allowed" | "denied" | "review" | "approved" | "error";
export const ACTION_OF = { allow: "allowed", deny: "denied", review: "review" } as const;

export interface Details extends Omit<Call, "tool"> {
  /** The enforcement point that the call came through. */
  via: string;
  rule?: string;
  reasons?: Reason[];
  signals?: Signal[];
  request?: string;
  trust?: number;
  /** What the policy said, where a person's answer then changed it. */
  judged?: Decision;
  approval?: string;
  /** True when arguments were redacted or cut. */
  partial?: boolean;
  error?: string;
  duration_ms?: number;
}

export interface Row {
  entry: number;
  time_ms: number;
  agent_id: string;
  tool: string;
  action: AuditAction;
  policy: string;
  details: string;
  hash: string;
}

export interface Filter {
  agent?: string;
  action?: string;
  sinceMs?: number;
}

/** The `tool` of an entry about a text. */
export const TEXT = "(text)";

function hashOf(previous: string, row: Omit<Row, "hash">): string {
  const { entry, time_ms, agent_id, tool, action, policy, details } = row;
  return sha256(previous + JSON.stringify([entry, time_ms, agent_id, tool, action, policy]) + details);
}

/** The newest entry is also noted apart, so that cutting off the end of the log shows. */
const headOf = (store: Store): Pick<Row, "entry" | "hash"> =>
  store.get("SELECT entry, hash FROM audit_head") ?? { entry: 0, hash: "" };

// SQLite would store a lone surrogate as other bytes than were hashed.
const storable = (text: string): string => Buffer.from(text.slice(0, 300)).toString();

/** Call it inside `store.write`, whose lock keeps concurrent writers on one chain. */
export function append(
  store: Store,
  event: Pick<Row, "agent_id" | "tool" | "action" | "policy">,
  details: Details,
): void {
  const head = headOf(store);
  const row = {
    entry: head.entry + 1,
    time_ms: Date.now(),
    agent_id: storable(event.agent_id),
    tool: storable(event.tool),
    action: event.action,
    policy: storable(event.policy),
    details: JSON.stringify(details),
  };
  const hash = hashOf(head.hash, row);
  store.run("INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?)", ...Object.values(row), hash);
  store.run("UPDATE audit_head SET entry = ?, hash = ?", row.entry, hash);
}

/** The rows that pass a filter, as they were when it was made. Read in batches, since the connection is shared. */
export class Selection {
  readonly #where: string;
  readonly #values: unknown[];

  constructor(
    readonly store: Store,
    { agent, action, sinceMs }: Filter = {},
    readonly lastEntry = store.get<{ last: number }>("SELECT coalesce(max(entry), 0) AS last FROM audit")?.last,
  ) {
    const given = Object.entries({
      "entry <= ?": lastEntry,
      "agent_id = ?": agent,
      "action = ?": action,
      "time_ms >= ?": sinceMs,
    }).filter(([, value]) => value !== undefined);
    this.#where = given.map(([condition]) => condition).join(" AND ");
    this.#values = given.map(([, value]) => value);
  }

  count(): number {
    return (
      this.store.get<{ n: number }>(`SELECT count(*) AS n FROM audit WHERE ${this.#where}`, ...this.#values)?.n ?? 0
    );
  }

  *batches(offset = 0): Generator<Row[]> {
    const sql = `SELECT * FROM audit WHERE entry > ? AND ${this.#where} ORDER BY entry LIMIT ${BATCH} OFFSET ?`;
    let rows = this.store.all<Row>(sql, Number.MIN_SAFE_INTEGER, ...this.#values, offset);
    for (; rows.length > 0; rows = this.store.all<Row>(sql, rows.at(-1)?.entry, ...this.#values, 0)) yield rows;
  }

  *rows(offset = 0): Generator<Row> {
    for (const batch of this.batches(offset)) yield* batch;
  }
}

export function detailsOf({ details }: Row): Details {
  try {
    return { via: "unknown", ...JSON.parse(details) };
  } catch {
    return { via: "unknown", error: "The details of this entry are damaged." };
  }
}

export interface ChainBreak {
  entry: number;
  message: string;
}

/** Recomputes every hash, and gives the first entry that does not hold. `anchor` is a head noted earlier. */
export async function verify(
  store: Store,
  context: Pick<Context, "yieldToEventLoop" | "progress">,
  anchor?: string,
): Promise<{ head: string; firstBad?: ChainBreak }> {
  const [head, all] = store.database.transaction(() => [headOf(store), new Selection(store)] as const)();
  const broken = (entry: number, fault: string) => ({
    head: head.hash,
    firstBad: { entry, message: `Entry ${entry} ${fault}.` },
  });
  let [previous, expected, isAnchored] = ["", 1, !anchor];
  for (const rows of all.batches()) {
    for (const row of rows) {
      if (row.entry > expected) return broken(expected, "is missing");
      if (row.entry > head.entry || row.hash !== hashOf(previous, row))
        return broken(row.entry, "does not match its hash: it was changed or inserted");
      isAnchored ||= row.hash === anchor;
      previous = row.hash;
      expected++;
    }
    context.progress(expected - 1, head.entry, "verifying");
    await context.yieldToEventLoop();
  }
  if (expected <= head.entry) return broken(expected, "is missing: the end of the log was cut off");
  if (previous !== head.hash) return broken(head.entry, "is not the entry that was written last");
  return isAnchored
    ? { head: head.hash }
    : broken(1, "and those after it do not lead to the given head: the log was rewritten or cut");
}
