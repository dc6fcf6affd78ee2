import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { hasErrors, worstFirst } from "../../base/errors/problem.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { type Change, type ChangedRow, changeOf, type Pairing, pairScores } from "./pairs.ts";
import { mismatchProblems, missingScoreProblems } from "./problems.ts";
import { RowIndex, readRunScores } from "./run-scores.ts";
import { openSource } from "./source.ts";

export interface CompareArguments {
  baseline: string;
  candidate: string;
  output?: string;
  overwrite?: boolean;
}

function nextStep(changes: readonly Change[]): string | undefined {
  if (changes.some(({ verdict }) => verdict === "worse")) return "Read the broken rows with eval_results and their id.";
  if (changes.some(({ verdict, difference }) => verdict === "unclear" && difference))
    return "Unclear means that chance could explain the difference: claim no gain or loss, or add rows.";
  return undefined;
}

export async function compareRuns(context: Context, args: CompareArguments) {
  const [first, second] = [openSource(context, args.baseline), openSource(context, args.candidate)];
  const output =
    args.output === undefined
      ? undefined
      : await claimOutput(context.workspace, { ...args, output: args.output }, [".html"]);
  const rowIndex = new RowIndex();
  const [baseline, candidate] = [await readRunScores(first, rowIndex), await readRunScores(second, rowIndex)];

  const pairings: Pairing[] = [];
  const problems = [...mismatchProblems(baseline, candidate, rowIndex.ids)];
  for (const old of baseline.columns.values()) {
    const fresh = candidate.columns.get(old.name);
    if (!fresh) continue;
    const pairing = pairScores(rowIndex.ids, old, fresh);
    pairings.push(pairing);
    problems.push(...missingScoreProblems(old, fresh, pairing));
    await context.yieldToEventLoop();
  }
  if (pairings.length === 0) {
    const lists = [baseline, candidate].map(
      ({ source, columns }) => `${source.name} has ${[...columns.keys()].join(", ")}`,
    );
    throw new Failure(
      "nothing_to_compare",
      `No evaluator is on both sides: ${lists.join("; ")}.`,
      "Evaluators are paired by name.",
    );
  }

  const evaluators = pairings.map(changeOf);
  const fall = (row: ChangedRow): number => Math.abs(row.candidate - row.baseline);
  const comparison = {
    ok: !hasErrors(problems) && evaluators.every(({ verdict }) => verdict !== "worse"),
    baseline: first.name,
    candidate: second.name,
    evaluators,
    problems: worstFirst(problems),
    // The largest fall first.
    broken_rows: pairings.flatMap(({ broken }) => broken).sort((a, b) => fall(b) - fall(a)),
    output: output?.path,
    next: nextStep(evaluators),
  };
  await output?.write(await (await import("./report.ts")).comparisonReport(comparison, pairings, [first, second]));
  return comparison;
}

export type Comparison = Awaited<ReturnType<typeof compareRuns>>;
