import type { JsonObject } from "../../base/data/json.ts";

/** What an evaluator says of a row. Without a score it has abstained, and stays out of every mean. */
export interface Grade {
  score?: number;
  label?: string;
  explanation?: string;
  metadata?: JsonObject;
}

export interface Usage {
  input: number;
  output: number;
  calls: number;
  cached: number;
}

/** How one step of a row went. `awaiting` leaves it to the calling agent. */
export interface Outcome<T> {
  status: "completed" | "failed" | "awaiting";
  value?: T;
  /** One message per attempt that went wrong. */
  exceptions: string[];
  seconds: number;
  /** The model's or program's own words, kept when they could not be used. */
  reply?: string;
  usage?: Usage;
}

export interface FaultDetails {
  /** Another attempt may go better. */
  transient?: boolean;
  throttled?: boolean;
  /** The server's Retry-After. */
  waitMs?: number;
  reply?: string;
}

/** An error on one row. Anything else that is thrown stops the whole run. */
export class RowFault extends Error {
  constructor(
    message: string,
    readonly details: FaultDetails = {},
  ) {
    super(message);
  }
}

export const completed = <T>(value: T, seconds = 0): Outcome<T> => ({
  status: "completed",
  value,
  exceptions: [],
  seconds,
});

export const failed = (message: string): Outcome<never> => ({ status: "failed", exceptions: [message], seconds: 0 });
