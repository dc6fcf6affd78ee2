import { crc32 } from "node:zlib";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { Failure } from "../../base/errors/failure.ts";
import { parsedIfJson } from "../dataset/paths.ts";
import { questionOf } from "../outputs/shown-fields.ts";
import { type Criterion, DEFAULT_THRESHOLD } from "../plan/types.ts";
import { DETAILS_SUFFIX, SCORE_SUFFIX } from "../results/records.ts";
import { meanScore } from "../results/row-result.ts";
import type { Id, Source } from "./source.ts";

export const objectAt = (record: JsonObject, key: string): JsonObject => objectOf(parsedIfJson(record[key]));

/** One evaluator's scores by the row's position, reduced over repeats. Plain lists keep a long run small. */
export class ScoreColumn {
  readonly #sums: number[];
  readonly #counts: number[];
  readonly errors = new Set<number>();
  readonly pending = new Set<number>();
  #criterion?: Criterion;

  /** Room for the known rows keeps the lists dense when those come in another order. */
  constructor(
    readonly name: string,
    knownRows: number,
  ) {
    this.#sums = Array(knownRows);
    this.#counts = Array(knownRows);
  }

  get criterion(): Criterion {
    return this.#criterion ?? { name: this.name, threshold: DEFAULT_THRESHOLD, direction: "maximize" };
  }

  scoreAt(row: number): number | undefined {
    const count = this.#counts[row];
    return !count || this.errors.has(row) || this.pending.has(row)
      ? undefined
      : meanScore(this.#sums[row] as number, count);
  }

  add(row: number, record: JsonObject): void {
    const { status } = objectAt(record, this.name + DETAILS_SUFFIX);
    if (status === "FAILED") this.errors.add(row);
    if (status === "DID NOT RUN") this.pending.add(row);
    const { score, direction, metadata } = objectAt(record, this.name + SCORE_SUFFIX);
    if (typeof score !== "number" || !Number.isFinite(score)) return;
    this.#sums[row] = (this.#sums[row] ?? 0) + score;
    this.#counts[row] = (this.#counts[row] ?? 0) + 1;
    this.#criterion ??= {
      name: this.name,
      threshold: isObject(metadata) && typeof metadata.threshold === "number" ? metadata.threshold : DEFAULT_THRESHOLD,
      direction: direction === "minimize" || direction === "neutral" ? direction : "maximize",
    };
  }
}

/** Gives each id one position, which both sides use. Ids match as text, since a CSV file has no numbers. */
export class RowIndex {
  readonly ids: Id[] = [];
  readonly #positions = new Map<Id, number>();

  positionOf(id: Id): number {
    const key = String(Number(id)) === id ? Number(id) : id;
    if (!this.#positions.has(key)) this.#positions.set(key, this.ids.push(id) - 1);
    return this.#positions.get(key) as number;
  }
}

export interface RunScores {
  source: Source;
  rows: number;
  /** By position: a checksum of the row's question, 0 without one, and undefined where this side lacks the row. */
  questions: number[];
  columns: Map<string, ScoreColumn>;
}

function evaluatorsIn(record: JsonObject): string[] {
  const isResult = (key: string): boolean => key.endsWith(SCORE_SUFFIX) && "score" in objectAt(record, key);
  return Object.keys(record).flatMap((key) => {
    if (key.endsWith(DETAILS_SUFFIX)) return key.slice(0, -DETAILS_SUFFIX.length);
    return isResult(key) ? key.slice(0, -SCORE_SUFFIX.length) : [];
  });
}

export async function readRunScores(source: Source, rowIndex: RowIndex): Promise<RunScores> {
  const known = rowIndex.ids.length;
  const side: RunScores = { source, rows: 0, questions: Array(known), columns: new Map() };
  for await (const batch of source.batches()) {
    for (const { id, record } of batch) {
      if (side.rows === 0)
        for (const name of evaluatorsIn(record)) side.columns.set(name, new ScoreColumn(name, known));
      const row = rowIndex.positionOf(id);
      if (side.questions[row] === undefined) {
        side.rows++;
        side.questions[row] = crc32(textOf(questionOf(record)?.value));
      } else if (record.repeat === undefined)
        throw new Failure("bad_ids", `${source.name} has two rows with the id ${id}.`, "Rows are paired by id.");
      for (const column of side.columns.values()) column.add(row, record);
    }
  }
  if (side.columns.size > 0) return side;
  const hint = "Give a run, or a file that eval_run or eval_results wrote as its output.";
  throw new Failure("bad_dataset", `${source.name} has no results: no column is named NAME${SCORE_SUFFIX}.`, hint);
}
