import { readFileSync } from "node:fs";
import { packagePath } from "../../base/package/files.ts";
import type { EvaluatorPlan } from "./types.ts";

type ReadyJudge = Required<Pick<EvaluatorPlan, "needs" | "optional" | "choices" | "direction" | "rubric">>;

const readReference = (name: string): string =>
  readFileSync(packagePath("references", "evals", "judges", name), "utf8");

export function readyJudge(type: string): ReadyJudge {
  const judges = JSON.parse(readReference("index.json")) as Record<string, Omit<ReadyJudge, "rubric">>;
  return { ...(judges[type] as ReadyJudge), rubric: readReference(`${type}.md`).trim() };
}
