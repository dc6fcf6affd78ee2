import type { Store } from "./store.ts";

const BURST_PAUSE_MS = 60_000;

/** What a call is counted under. A burst ends with a pause of a minute. */
export interface RequestKey {
  id: string;
  burst?: boolean;
}

/** How many calls of a request went on so far. Call it inside `store.write`. */
export function callCounterOf(store: Store, { id, burst }: RequestKey, now = Date.now()) {
  type Row = { calls: number; first_ms: number; last_ms: number };
  const kept = store.get<Row>("SELECT * FROM requests WHERE request = ?", id);
  const { calls, first_ms } =
    kept && !(burst && now - kept.last_ms >= BURST_PAUSE_MS) ? kept : { calls: 0, first_ms: now };
  return {
    /** Tells one burst from the next. */
    name: burst ? `${id}@${first_ms}` : id,
    calls,
    save: (total: number) =>
      void store.run("INSERT OR REPLACE INTO requests VALUES (?, ?, ?, ?)", id, total, first_ms, now),
  };
}
