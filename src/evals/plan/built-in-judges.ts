import { readFileSync } from "node:fs";
import { packagePath } from "../../base/package/files.ts";
import type { EvaluatorPlan } from "./types.ts";

type BuiltInJudge = Required<Pick<EvaluatorPlan, "needs" | "optional" | "choices" | "direction" | "rubric">>;

const readReference = (name: string): string =>
  readFileSync(packagePath("references", "evals", "judges", name), "utf8");

export function builtInJudge(type: string): BuiltInJudge {
  const judges = JSON.parse(readReference("index.json")) as Record<string, Omit<BuiltInJudge, "rubric">>;
  return { ...(judges[type] as BuiltInJudge), rubric: readReference(`${type}.md`).trim() };
}
