import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { reviewersIn } from "../coding/reviews.ts";
import { overviewOf } from "../reading/overview.ts";
import { allAnnotations } from "../store/annotations.ts";
import { existingProject, openProject, type Project } from "../store/project.ts";
import { exactTrace, readSpans } from "../store/read-traces.ts";
import { htmlReport } from "./html.ts";
import { markdownReport } from "./markdown.ts";
import { reportStatistics } from "./statistics.ts";

function assertReviewer(project: Project, reviewer: string): void {
  const known = reviewersIn(allAnnotations(project));
  if (!known.includes(reviewer))
    throw new Failure("not_found", `"${reviewer}" has reviewed nothing in this project.`, didYouMean(reviewer, known));
}

export async function reportTraces(
  context: Context,
  request: { project?: string; reviewer?: string; output?: string; overwrite?: boolean },
) {
  const { workspace } = context;
  const output = request.output
    ? await claimOutput(workspace, { ...request, output: request.output }, [".html", ".md"])
    : undefined;
  // The default project may be empty: its report is how a caller learns which projects there are.
  const project = request.project ? existingProject(workspace, request.project) : openProject(workspace);
  if (request.reviewer) assertReviewer(project, request.reviewer);
  const { figures, curve } = await reportStatistics(context, project, request.reviewer);
  const overview = (traceId: string) => {
    const trace = exactTrace(project, traceId);
    return trace && overviewOf(readSpans(project, trace));
  };
  await output?.write(
    output.ending === ".md"
      ? markdownReport(figures, project.name)
      : htmlReport(figures, { project: project.name, curve: curve(), overview }),
  );
  return { ...figures, output: output?.path };
}
