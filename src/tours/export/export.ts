import type { Context } from "../../base/call/context.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import type { Document } from "../format/document.ts";
import { playTour } from "../run/play.ts";
import { tourMarkdown } from "./markdown.ts";
import { tourPage } from "./page.ts";

export async function exportTour(context: Context, args: { tour: string; output: string; overwrite?: boolean }) {
  const output = await claimOutput(context.workspace, args, [".html", ".md"]);
  const documents = new Map<number, Document>();
  const tour = await playTour(context, args.tour, (step, document) => documents.set(step, document));
  await output.write(
    output.ending === ".html" ? tourPage(tour, documents, context.workspace) : tourMarkdown(tour, output.path),
  );
  const problems = tour.steps.flatMap(({ step, problems = [] }) =>
    problems.map((problem) => ({ ...problem, severity: "warning" as const, step })),
  );
  const next =
    problems.length > 0 ? "Some steps are out of date: mend them with tour_check, and export again." : undefined;
  return { ok: true, output: output.path, total: tour.total, problems, next };
}
