import type { Decision } from "../model/types.ts";
import type { Store } from "./store.ts";

const DUPLICATE_WINDOW_MS = 60_000;

/** What tells a second hook on the same call from a new call. */
export interface HookFiring {
  /** The session, and the call in a form that every dialect shares. */
  fingerprint: string;
  event: string;
  callId?: string;
}

export interface JudgedCall {
  /** Its number within its request. */
  place: number;
  approved: number;
  decision: Decision;
}

export interface EarlierFiring extends JudgedCall {
  rowid: number;
  call_id: string | null;
  events: string;
}

/** The earlier firing for this very call. Without ids to compare, it is one that this event has not yet seen. */
export function findEarlierFiring(store: Store, { fingerprint, event, callId }: HookFiring): EarlierFiring | undefined {
  store.run("DELETE FROM hook_calls WHERE time_ms < ?", Date.now() - DUPLICATE_WINDOW_MS);
  return store
    .all<EarlierFiring>("SELECT rowid, * FROM hook_calls WHERE fingerprint = ? ORDER BY rowid DESC", fingerprint)
    .find(({ call_id, events }) => (callId && call_id ? callId === call_id : !events.split(" ").includes(event)));
}

export function recordFiring(
  store: Store,
  firing: HookFiring,
  earlier: EarlierFiring | undefined,
  call: JudgedCall,
): void {
  if (earlier) store.run("DELETE FROM hook_calls WHERE rowid = ?", earlier.rowid);
  store.run(
    "INSERT INTO hook_calls VALUES (?, ?, ?, ?, ?, ?, ?)",
    firing.fingerprint,
    firing.callId ?? earlier?.call_id ?? null,
    earlier ? `${earlier.events} ${firing.event}` : firing.event,
    Date.now(),
    call.place,
    call.approved,
    call.decision,
  );
}
