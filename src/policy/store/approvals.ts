import { randomBytes } from "node:crypto";
import { isObject, stringifyJson } from "../../base/data/json.ts";
import { sha256 } from "../../base/data/sha256.ts";
import type { Call } from "../model/types.ts";
import { append } from "./audit.ts";
import type { Store } from "./store.ts";

export interface Approval {
  id: string;
  digest: string;
  agent_id: string;
  tool: string;
  policy: string;
  /** The call and the reasons, as the person reads them. */
  question: string;
  granted: number;
  lifetime_ms: number;
  expires_ms: number;
}

function inKeyOrder(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(inKeyOrder);
  if (!isObject(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, inKeyOrder(value[key])]));
}

export const digestOf = (value: unknown): string => sha256(stringifyJson(inKeyOrder(value)));

/** The same command in another folder is another call. */
export const callDigest = (call: Call, root: string): string =>
  digestOf([call.tool, call.arguments ?? {}, call.text, call.folders ?? [root]]);

export const isApproved = (store: Store, digest: string): boolean =>
  store.get("SELECT 1 FROM approvals WHERE digest = ? AND granted AND expires_ms > ?", digest, Date.now()) !==
  undefined;

/** Uses up the approval of this call, if there is one, and gives its id. */
export const takeApproval = (store: Store, digest: string): string | undefined =>
  store.get<Approval>(
    "DELETE FROM approvals WHERE digest = ? AND granted AND expires_ms > ? RETURNING id",
    digest,
    Date.now(),
  )?.id;

/** The id under which a person can approve a call. Asking again gives the same id. */
export function requestApproval(store: Store, wanted: Omit<Approval, "id" | "granted" | "expires_ms">): string {
  store.run("DELETE FROM approvals WHERE expires_ms <= ?", Date.now());
  const waiting = store.get<Approval>("SELECT id FROM approvals WHERE digest = ?", wanted.digest);
  if (waiting) return waiting.id;
  const id = randomBytes(4).toString("hex");
  store.run(
    "INSERT INTO approvals VALUES (@id, @digest, @agent_id, @tool, @policy, @question, 0, @lifetime_ms, @expires_ms)",
    { ...wanted, id, expires_ms: Date.now() + wanted.lifetime_ms },
  );
  return id;
}

export const waitingApprovals = (store: Store): Approval[] =>
  store.all("SELECT * FROM approvals WHERE NOT granted AND expires_ms > ? ORDER BY expires_ms", Date.now());

/** Records a person's answer. False when the request expired meanwhile. */
export function answerApproval(store: Store, approval: Approval, granted: boolean): boolean {
  return store.write(() => {
    const [now, { id }] = [Date.now(), approval];
    const changed = granted
      ? store.run(
          "UPDATE approvals SET granted = 1, expires_ms = ? + lifetime_ms WHERE id = ? AND expires_ms > ?",
          now,
          id,
          now,
        )
      : store.run("DELETE FROM approvals WHERE id = ?", id);
    if (changed)
      append(store, { ...approval, action: granted ? "approved" : "denied" }, { via: "terminal", approval: id });
    return changed > 0;
  });
}
