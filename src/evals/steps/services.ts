import type { Environment } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import type { Usage } from "./outcome.ts";

export const DEFAULT_MODEL_RETRIES = 10;

export interface ReplyCache {
  get(key: string): string | undefined;
  put(key: string, reply: string): void;
}

/** What doing rows needs besides the plan. None of it is the run's store. */
export interface Services {
  workspace: Workspace;
  env: Environment;
  /** Ends the calls in flight. */
  signal: AbortSignal;
  cache?: ReplyCache;
}

/** A part of a row's work that waits for a model or a program. */
export interface Step<Out> {
  retries: number;
  /** Adds what it spends to `usage`, whether or not it succeeds. */
  make(row: JsonObject, repeat: number, usage: Usage): Promise<Out>;
  close?(): Promise<void>;
}
