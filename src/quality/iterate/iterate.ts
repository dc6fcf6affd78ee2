import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { warning } from "../../base/errors/problem.ts";
import { clip } from "../../base/text/wording.ts";
import { withRunLock } from "../documents/folder.ts";
import { candidatesOf } from "../run/candidates.ts";
import { latestIteration, MERGED } from "../run/iterations.ts";
import { mergedText } from "../run/merged-exploration.ts";
import { openRun, type Run } from "../run/run.ts";
import { type CandidateRequest, demote, resolve } from "./demoted.ts";
import { startIteration } from "./start.ts";

export interface IterateRequest {
  action: "start" | "merge" | "demote" | "resolve";
  strategy?: string;
  candidate?: CandidateRequest;
}

async function merge(run: Run) {
  const latest = latestIteration(run.folder);
  if (!run.folder.has(latest.name))
    throw new Failure(
      "not_found",
      `${latest.document.path} does not exist.`,
      "Write the iteration's findings there first.",
    );
  const { text, kept } = mergedText(run);
  await run.folder.write(MERGED, text);
  const candidates = candidatesOf(run);
  return {
    new_candidates: candidates.filter(({ iteration }) => iteration.number === latest.number).map(({ id }) => id),
    folded: candidates.flatMap(({ id, repeats }) => repeats.map((repeat) => ({ id: repeat.id, into: id }))),
    problems: kept.map((title) =>
      warning(
        "edit_kept",
        `"${clip(title, 80)}" changed in its iteration's file, but was edited by hand here, and the edit stays.`,
      ),
    ),
  };
}

export function iterate({ action, strategy, candidate = {} }: IterateRequest, context: Context) {
  return withRunLock(context.workspace, async () => {
    const run = await openRun(context);
    const { folder } = run;
    if (!folder.text("EXPLORATION.md")?.trim())
      throw new Failure(
        "no_exploration",
        `An iteration builds on ${folder.path("EXPLORATION.md")}, which is missing or empty.`,
        "Call quality_next, and run the playbook once first.",
      );
    if (action === "start") return startIteration(run, strategy);
    const done =
      action === "merge" ? await merge(run) : { id: await (action === "demote" ? demote : resolve)(run, candidate) };
    const latest = latestIteration(folder);
    const next = latest.number > 1 ? "Call quality_gate with iteration true." : "Call quality_next.";
    return { ok: true, iteration: latest.number, strategy: latest.strategy, file: folder.path(MERGED), ...done, next };
  });
}
