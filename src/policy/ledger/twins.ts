import type { Decision } from "../model/types.ts";
import type { Store } from "./store.ts";

const TWIN_WINDOW_MS = 60_000;

/** What tells a second hook on the same call from a new call. */
export interface HookFiring {
  /** The session, and the call in a form that every dialect shares. */
  fingerprint: string;
  event: string;
  callId?: string;
}

export interface HookCall {
  /** Its number within its request. */
  place: number;
  approved: number;
  decision: Decision;
}

export interface Twin extends HookCall {
  rowid: number;
  call_id: string | null;
  events: string;
}

/** The earlier firing for this very call. Without ids to compare, it is one that this event has not yet seen. */
export function findTwin(store: Store, { fingerprint, event, callId }: HookFiring): Twin | undefined {
  store.run("DELETE FROM hook_calls WHERE time_ms < ?", Date.now() - TWIN_WINDOW_MS);
  return store
    .all<Twin>("SELECT rowid, * FROM hook_calls WHERE fingerprint = ? ORDER BY rowid DESC", fingerprint)
    .find(({ call_id, events }) => (callId && call_id ? callId === call_id : !events.split(" ").includes(event)));
}

export function noteFiring(store: Store, firing: HookFiring, twin: Twin | undefined, call: HookCall): void {
  if (twin) store.run("DELETE FROM hook_calls WHERE rowid = ?", twin.rowid);
  store.run(
    "INSERT INTO hook_calls VALUES (?, ?, ?, ?, ?, ?, ?)",
    firing.fingerprint,
    firing.callId ?? twin?.call_id ?? null,
    twin ? `${twin.events} ${firing.event}` : firing.event,
    Date.now(),
    call.place,
    call.approved,
    call.decision,
  );
}
