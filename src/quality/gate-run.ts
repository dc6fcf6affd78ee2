import type { Context } from "../base/call/context.ts";
import { invalidArgument } from "../base/errors/failure.ts";
import { claimOutput } from "../base/workspace/output.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../repository/test-runs/run-tests.ts";
import { withRunLock } from "./documents/folder.ts";
import { type Check, check, fails, type Status, unless } from "./gate/check.ts";
import { documentsOf, Gates, gateName, type Phase, type Stage } from "./gate/gates.ts";
import { type Report, renderFindings, renderHtml } from "./gate/report.ts";
import { runVerification } from "./gate/verification-run.ts";
import { testRunChecks } from "./gate/verify.ts";
import { writeGeneratedFiles } from "./progress/generated-files.ts";
import { unearnedTicks } from "./progress/progress-file.ts";
import { openRun } from "./run/run.ts";

export interface GateRequest {
  phase?: number;
  iteration?: boolean;
  test_command?: string[];
  timeout_seconds?: number;
  output?: string;
  overwrite?: boolean;
}

const WORST_FIRST: readonly Status[] = ["fail", "warn", "judgement", "pass"];

/** What a gate that is asked for alone says of those before it. */
async function prerequisiteChecks(gates: Gates, stage: Stage): Promise<Check[]> {
  if (stage === 1 || stage === "iteration") return [];
  const failing = await gates.firstFailing(gates.stages.slice(0, gates.stages.indexOf(stage)));
  const faults = unless(!failing, gates.run.folder.path("PROGRESS.md"), `The ${gateName(failing ?? 1)} fails`);
  return [check("prerequisites", faults, "Call quality_next, and finish that first.")];
}

async function progressCheck(gates: Gates): Promise<Check> {
  const file = gates.run.folder.path("PROGRESS.md");
  const faults = (await unearnedTicks(gates)).map((phase) => ({ text: `Phase ${phase} is ticked`, file }));
  return check("progress", faults, "A tick finishes nothing. quality_next sets the boxes from the gates.", "warn");
}

async function reportOn(gates: Gates, only: Stage | undefined, ranTests: boolean): Promise<Report> {
  const { folder, citations } = gates.run;
  const stages = only ? [only] : gates.stages;
  // Git works on the patches while the documents are read.
  const [patches, ...results] = await Promise.all([gates.patches(), ...stages.map((stage) => gates.checks(stage))]);
  const extras = only ? await prerequisiteChecks(gates, only) : [await progressCheck(gates)];
  if (ranTests && !stages.includes(6)) extras.push(...(await testRunChecks(folder)));
  const checks = [
    ...extras.map((one) => ({ ...one, stage: only ?? (6 as const) })),
    ...stages.flatMap((stage, at) => (results[at] ?? []).map((one) => ({ ...one, stage }))),
  ];
  const cited = stages.flatMap((stage) => documentsOf(folder, stage)).flatMap((document) => citations.of(document));
  return {
    checks: checks.sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status)),
    citations: {
      total: cited.length,
      broken: cited.flatMap(({ cite, file, line, reason }) => (reason ? [{ cite, file, line, reason }] : [])),
    },
    patches,
  };
}

/** Checks one phase, the latest iteration, or the whole run. */
export async function gateRun(request: GateRequest, context: Context) {
  const { phase, iteration, test_command: command, output, overwrite } = request;
  if (phase && iteration)
    throw invalidArgument("Both phase and iteration were given.", "Each names a gate, so give one.");
  const target = output ? await claimOutput(context.workspace, { output, overwrite }, [".html", ".sarif"]) : undefined;
  if (command)
    await runVerification(context, { command, timeoutSeconds: request.timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS });
  const only: Stage | undefined = iteration ? "iteration" : (phase as Phase | undefined);
  return withRunLock(context.workspace, async () => {
    const gates = new Gates(await openRun(context));
    const report = await reportOn(gates, only, command !== undefined);
    const ok = !fails(report.checks);
    if (ok) await writeGeneratedFiles(gates);
    const stages = only ? [only] : gates.stages;
    await target?.write(
      target.ending === ".html" ? renderHtml(report, context.workspace.root, stages) : renderFindings(report),
    );
    return {
      ok,
      checks: report.checks.map(({ id, status, message, stage }) => ({
        id,
        status,
        message,
        phase: stage === "iteration" ? undefined : stage,
      })),
      citations: report.citations,
      patches: report.patches,
      output: target?.path,
      next: ok
        ? "Weigh the checks marked judgement yourself, then call quality_next."
        : gates.run.folder.has(".")
          ? "Do what each failed check says, then call quality_gate again."
          : "There is no run here yet: call quality_next.",
    };
  });
}
