import type { Context } from "../../base/call/context.ts";
import { error, hasErrors, type Problem, warning, worstFirst } from "../../base/errors/problem.ts";
import { clip, plural } from "../../base/text/wording.ts";
import { withRunLock } from "../documents/folder.ts";
import { documentsOf, Gates, gateName, type Phase, type Stage } from "../gate/gates.ts";
import { latestIteration } from "../run/iterations.ts";
import { confirmedBugs } from "../run/records.ts";
import { openRun, type Run } from "../run/run.ts";
import { isExhausted } from "../run/strategy-sequence.ts";
import { iterationBrief, phaseBrief, suggestionAfter } from "./briefs.ts";
import { writeGeneratedFiles } from "./generated-files.ts";
import { type Settings, settingsOf, unearnedTicks, writeProgress } from "./progress-file.ts";
import { inScope, largestFolders } from "./scope.ts";

export interface NextRequest extends Settings {
  phase?: number;
}

const LARGE_PROJECT = 50;
const SHOWN_FAILURES = 8;

function preflight({ tree }: Run, { scope }: Settings): Problem[] {
  const problems: Problem[] = [];
  if (!tree.files.some((path) => /^(docs?|reference_docs|documentation)\//i.test(path)))
    problems.push(
      warning(
        "no_docs",
        "There is no docs/, reference_docs/ or documentation/ folder. Bugs are found by holding code against intent, so put specs and API docs in reference_docs/.",
      ),
    );
  if (tree.sources.length === 0) problems.push(warning("no_source", "No source files were found. Check the root."));
  if (!scope && tree.sources.length >= LARGE_PROJECT) {
    const folders = largestFolders(tree.sources, 6).map(([folder, count]) => `${folder} (${count})`);
    const ask = `Ask the person which to audit and pass them as scope, or "." for all. The largest: ${folders.join(", ")}.`;
    problems.push(warning("scope_needed", `There are ${plural(tree.sources.length, "source file")}. ${ask}`));
  }
  return problems;
}

const scopeProblems = ({ tree }: Run, scope: readonly string[] = []): Problem[] =>
  scope
    .filter((entry) => inScope(tree.files, [entry]).length === 0)
    .map((entry) => warning("scope_unmatched", `No file is under the scope ${JSON.stringify(clip(entry, 100))}.`));

/** What still fails in the stage that is due, once work on it has begun. */
async function openFailures(gates: Gates, due: Stage): Promise<Problem[]> {
  const { folder } = gates.run;
  const isBegun = due === "iteration" ? folder.has(latestIteration(folder).name) : documentsOf(folder, due).length > 0;
  const failed = isBegun ? (await gates.checks(due)).filter(({ status }) => status === "fail") : [];
  return failed.slice(0, SHOWN_FAILURES).map(({ id, message, faults: [first] }) => ({
    ...warning(id, clip(message, 500)),
    file: first?.file,
    line: first?.line,
  }));
}

function finished({ folder }: Run) {
  const iteration = latestIteration(folder);
  const exhausted = isExhausted(folder, iteration);
  const summary = `Every gate passes, with ${plural(confirmedBugs(folder).length, "confirmed bug")} in ${folder.path("BUGS.md")}.`;
  const suggestion = exhausted ? undefined : suggestionAfter(iteration);
  const close = suggestion
    ? `Next iteration suggestion:\n\n"${suggestion}"`
    : "The last round confirmed no new bug, so the sequence stops here.";
  const isQueued = !exhausted && iteration.start?.queue[0];
  return {
    brief: `${summary} The fixes are patches, and the source is unchanged until the person applies them.\n\n${close}`,
    suggestion,
    next: isQueued
      ? 'Call quality_iterate with action "start" for the next strategy.'
      : "Report the bugs to the person.",
  };
}

/** Works out from the gates where the run stands, and gives the brief for what is due. */
export function nextPhase({ phase: asked, ...given }: NextRequest, context: Context) {
  return withRunLock(context.workspace, async () => {
    const run = await openRun(context);
    const gates = new Gates(run);
    const saved = settingsOf(run.folder);
    const settings = { mode: given.mode ?? saved.mode, scope: given.scope?.length ? given.scope : saved.scope };
    const [due, passed, iteration] = [await gates.firstFailing(), await gates.passed(), latestIteration(run.folder)];
    const problems = scopeProblems(run, settings.scope);
    const wanted = asked === 1 && due === "iteration" ? due : (asked as Phase | undefined);
    const isReady = wanted === undefined || wanted === due || passed.includes(wanted);
    if (!isReady && due) {
      const message = `Phase ${asked} cannot start, because the ${gateName(due)} fails. This is the brief for that.`;
      problems.push(error("prerequisite", message));
    }
    const stage = isReady ? (wanted ?? due) : due;
    if (stage === 1) problems.push(...preflight(run, settings));
    const unearned = await unearnedTicks(gates);
    if (unearned.length > 0 && iteration.number === 1)
      problems.push(
        warning("unticked", `PROGRESS.md ticked phase ${unearned.join(", ")} ahead of the gates, and was corrected.`),
      );
    if (due && stage === due) problems.push(...(await openFailures(gates, due)));
    await writeProgress(gates, settings);
    await writeGeneratedFiles(gates);

    const gate = stage === "iteration" ? "iteration true" : `phase ${stage}`;
    const then = settings.mode === "full" ? "call quality_next without waiting" : "report and wait for the person";
    const work = stage && {
      brief: stage === "iteration" ? iterationBrief(iteration, settings) : phaseBrief(stage, iteration, settings),
      next: `Follow the brief or hand it to a fresh agent; once quality_gate passes with ${gate}, ${then}.`,
    };
    return {
      ok: !hasErrors(problems),
      phase: stage === "iteration" ? 1 : (stage ?? 6),
      iteration: iteration.number,
      strategy: iteration.strategy,
      done: due === undefined,
      problems: worstFirst(problems),
      ...(work ?? finished(run)),
    };
  });
}
