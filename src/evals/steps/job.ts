import type { JsonObject } from "../../base/data/json.ts";
import type { Grade, Outcome } from "./outcome.ts";

/** What is left to do for one repeat of one row, as plain JSON. */
export interface RowJob {
  row: number;
  repeat: number;
  id: string | number;
  /** With the task's fields, unless `needsTask`. */
  data: JsonObject;
  needsTask: boolean;
  /** Positions in the plan. */
  evaluators: number[];
}

/** A finished step of a job, as plain JSON. */
export type RowEvent =
  { evaluator?: undefined; outcome: Outcome<JsonObject> } | { evaluator: number; outcome: Outcome<Grade> };
