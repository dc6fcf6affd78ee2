import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { columnOf, fieldReader, pathsIn } from "../dataset/paths.ts";
import type { Dataset } from "../dataset/read.ts";
import { placeholdersOf } from "./template.ts";
import type { EvaluatorPlan, Plan } from "./types.ts";

const SAMPLED_ROWS = 50;
const LISTED_COLUMNS = 20;
const MADE_BY_TASK = ["output", "eval_output"];

/** Some row must have one of these paths. */
interface Wanted {
  paths: string[];
  by: string;
  fix?: string;
}

export const pathOf = (plan: EvaluatorPlan, field: string): string => plan.input_mapping?.[field] || field;

function wantedBy(plan: EvaluatorPlan, hasTask: boolean): Wanted[] {
  const isSupplied = (field: string): boolean =>
    (field === "expected" && plan.value !== undefined) ||
    (hasTask && MADE_BY_TASK.includes(columnOf(pathOf(plan, field))));
  return [...plan.needs, ...Object.keys(plan.input_mapping ?? {}).map((field) => [field])]
    .filter((fields) => !fields.some(isSupplied))
    .map((fields) => ({
      paths: fields.map((field) => pathOf(plan, field)),
      by: `the evaluator "${plan.name}"`,
      fix: `Point it at a column with input_mapping, as in {"${fields[0]}": "COLUMN"}.`,
    }));
}

/** Refuses a field that no row has. It reads only as far as it must, which is mostly one row. */
export async function checkFields(context: Context, dataset: Dataset, plan: Plan, idField?: string): Promise<void> {
  const taskFields = plan.task?.prompt === undefined ? [] : placeholdersOf(plan.task.prompt, "the task");
  const wanted: Wanted[] = [
    ...(idField === undefined ? [] : [{ paths: [idField], by: "id_field" }]),
    ...taskFields.map((path) => ({ paths: [path], by: "the task's prompt" })),
    ...plan.evaluators.flatMap((evaluator) => wantedBy(evaluator, plan.task !== undefined)),
  ];
  let unseen = wanted.map((want) => ({ ...want, readers: want.paths.map(fieldReader) }));
  const offered = new Set<string>();
  let count = 0;
  for await (const rows of dataset.batches()) {
    for (const { value } of rows) {
      unseen = unseen.filter(({ readers }) => readers.every((read) => read(value) === undefined));
      if (unseen.length === 0) return;
      if (count++ < SAMPLED_ROWS) for (const path of pathsIn(value)) offered.add(path);
    }
    await context.yieldToEventLoop();
  }
  const [missing] = unseen;
  if (!missing || count === 0) throw new Failure("bad_dataset", `${dataset.name} has no rows.`);
  const columns = [...offered].slice(0, LISTED_COLUMNS).join(", ") + (offered.size > LISTED_COLUMNS ? ", …" : "");
  throw new Failure(
    "unknown_column",
    `No row of ${dataset.name} has ${missing.paths.map((path) => `"${path}"`).join(" or ")}, which ${missing.by} reads.`,
    [didYouMean(missing.paths[0] as string, offered), `The rows have: ${columns}.`, missing.fix].join(" ").trim(),
  );
}
