import type { JsonObject } from "../../base/data/json.ts";
import type { Grade } from "../steps/outcome.ts";

/** A built-in code evaluator. It throws a `RowFault` when the fault is the dataset's and not the output's. */
export type Check = (fields: JsonObject) => Grade;

// Phoenix gives a boolean these labels.
export const PASS: Grade = { score: 1, label: "True" };
export const fail = (explanation?: string): Grade => ({ score: 0, label: "False", explanation });
