import { memoize } from "../../base/data/memoize.ts";
import type { Document } from "../documents/document.ts";
import type { RunFolder } from "../documents/folder.ts";
import { type PatchReport, reportPatches } from "../patches/report.ts";
import { iterationsOf, latestIteration, MERGED } from "../run/iterations.ts";
import { auditsOf, reviewsOf, triagesOf } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { auditChecks } from "./audit.ts";
import { type Check, fails } from "./check.ts";
import { carriedChecks, citationChecks, idChecks } from "./cross-references.ts";
import { exploreChecks } from "./explore.ts";
import { generateChecks, PHASE_2_DOCUMENTS } from "./generate.ts";
import { iterationChecks } from "./iteration.ts";
import { reconcileChecks } from "./reconcile.ts";
import { reviewChecks } from "./review.ts";
import { verifyChecks } from "./verify.ts";

export const PHASES = [1, 2, 3, 4, 5, 6] as const;
export type Phase = (typeof PHASES)[number];
export type Stage = Phase | "iteration";

const PHASE_NAMES = ["Explore", "Generate", "Code Review", "Spec Audit", "Reconcile", "Verify"];
export const stageName = (stage: Stage): string =>
  stage === "iteration" ? "Iteration" : `Phase ${stage} - ${PHASE_NAMES[stage - 1]}`;

export const gateName = (stage: Stage): string =>
  stage === "iteration" ? "iteration's gate" : `gate of phase ${stage}`;

// Plumbline writes these itself, or they belong to an earlier phase.
const NOT_OF_PHASE_6 = /^(EXPLORATION.*|ITERATION_PLAN|INDEX|PROGRESS|TDD_TRACEABILITY|BUGS|CODE_REVIEW)\.md$/;

/** The documents that a stage writes. */
export function documentsOf(folder: RunFolder, stage: Stage): Document[] {
  const named = (names: readonly string[]): Document[] =>
    names.filter((name) => folder.has(name)).map((name) => folder.document(name));
  if (stage === "iteration")
    return named([
      ...iterationsOf(folder)
        .slice(1)
        .map(({ name }) => name),
      MERGED,
    ]);
  if (stage === 1) return named(["EXPLORATION.md"]);
  if (stage === 2) return named(PHASE_2_DOCUMENTS);
  if (stage === 3) return [...reviewsOf(folder), ...named(["BUGS.md"])];
  if (stage === 4) return [...auditsOf(folder), ...triagesOf(folder)];
  if (stage === 5) return [...folder.documents("writeups"), ...folder.documents("challenge")];
  return named(
    folder.list(".", /\.md$/).filter((name) => !NOT_OF_PHASE_6.test(name) && !PHASE_2_DOCUMENTS.includes(name)),
  );
}

/** The gates of one run. Each is worked out once, and only when asked for. */
export class Gates {
  /** In the order that they must pass. An iteration opens its round, also when the run before it is unfinished. */
  readonly stages: readonly Stage[];
  #patches?: Promise<PatchReport[]>;

  constructor(readonly run: Run) {
    this.stages = latestIteration(run.folder).number > 1 ? ["iteration", ...PHASES] : PHASES;
  }

  patches(): Promise<PatchReport[]> {
    this.#patches ??= reportPatches(this.run);
    return this.#patches;
  }

  readonly checks = memoize(async (stage: Stage): Promise<Check[]> => {
    await this.run.context.yieldToEventLoop();
    const documents = documentsOf(this.run.folder, stage);
    return [...(await this.#ownChecks(stage, documents)), ...citationChecks(this.run, documents)];
  });

  /** The first of these stages whose gate fails. */
  async firstFailing(stages = this.stages): Promise<Stage | undefined> {
    for (const stage of stages) if (fails(await this.checks(stage))) return stage;
    return undefined;
  }

  /** The stages that are done: those before the first that fails. */
  async passed(): Promise<Stage[]> {
    const due = await this.firstFailing();
    return this.stages.slice(0, due && this.stages.indexOf(due));
  }

  async #ownChecks(stage: Stage, documents: readonly Document[]): Promise<Check[]> {
    const { run } = this;
    switch (stage) {
      case "iteration":
        return iterationChecks(run);
      case 1:
        return exploreChecks(run);
      case 2:
        return [
          ...(await generateChecks(run)),
          ...idChecks(run, documents),
          ...carriedChecks(run, documents, "REQUIREMENTS.md"),
        ];
      case 3:
        return [
          ...(await reviewChecks(run, await this.patches())),
          ...idChecks(run, documents, ["patches"]),
          ...carriedChecks(run, documents, "a code review"),
        ];
      case 4:
        return [...auditChecks(run), ...idChecks(run, documents, []), ...carriedChecks(run, documents, "the triage")];
      case 5:
        return [...reconcileChecks(run, await this.patches()), ...idChecks(run, documents, ["writeups", "results"])];
      case 6:
        return verifyChecks(run);
    }
  }
}
