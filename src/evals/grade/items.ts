import { LazyList } from "../../base/call/lazy-list.ts";
import { withDeadline } from "../../base/patterns/deadline.ts";
import { inputReader } from "../evaluators/inputs.ts";
import { judgePrompt } from "../evaluators/verdict.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { readTrial, type Trial } from "../store/rows.ts";
import type { Run } from "../store/runs.ts";
import { keyRange, rowOfKey } from "../store/schema.ts";

/** One evaluator's verdict on one repeat of a row. */
export interface GradeKey {
  row: number;
  repeat: number;
  evaluator: number;
}

const itemName = ({ plan }: Run, { row, repeat, evaluator }: GradeKey): string =>
  `${plan.evaluators[evaluator]?.name}:${row}${plan.repeats > 1 ? `.${repeat}` : ""}`;

/** The place that an item's name stands for, which the run may not have. */
export function gradeKeyOf({ plan }: Run, item: string): GradeKey {
  const [, name, row = 0, repeat = 1] = /^(.*):(\d{1,9})(?:\.(\d{1,9}))?$/s.exec(item) ?? [];
  return {
    row: Number(row),
    repeat: Number(repeat),
    evaluator: plan.evaluators.findIndex((each) => each.name === name),
  };
}

function itemAt(run: Run, place: GradeKey) {
  const plan = run.plan.evaluators[place.evaluator] as EvaluatorPlan;
  const { data } = readTrial(run, place.row, place.repeat) as Trial;
  const { fields = {} } = withDeadline("The pattern", () => inputReader(plan)(data), 5000);
  return { item: itemName(run, place), prompt: judgePrompt(plan, fields), choices: Object.keys(plan.choices ?? {}) };
}

/** What waits for the agent. Prompts are built only for the page that is sent. */
export function awaitingItems(run: Run) {
  const query = "SELECT key, repeat, evaluator FROM scores WHERE key BETWEEN ? AND ? AND status = 'awaiting'";
  const waiting = run.database.prepare(query).raw().all(keyRange(run.number)) as [number, number, number][];
  return new LazyList(waiting.length, function* (offset) {
    for (const [key, repeat, evaluator] of waiting.slice(offset))
      yield itemAt(run, { row: rowOfKey(key), repeat, evaluator });
  });
}
