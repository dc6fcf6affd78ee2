import { posix } from "node:path";
import type { Context } from "../base/call/context.ts";
import { claimOutput } from "../base/workspace/output.ts";
import { isInside } from "../base/workspace/paths.ts";
import { openRepository } from "../repository/projects/repository.ts";
import { findAreas } from "./config/areas.ts";
import { readConfig } from "./config/config.ts";
import type { Rule, Verdict } from "./criteria/table.ts";
import { chainOf, loadPolicy } from "./policy/chain.ts";
import { evaluate, failedIds, levelName, nextStep, pillarsOf } from "./report/evaluate.ts";

interface Arguments {
  path?: string;
  policy?: string[];
  per_area?: boolean;
  fail_level?: number;
  output?: string;
  overwrite?: boolean;
}

export async function assess(
  { path, policy, per_area, fail_level = 0, output, overwrite }: Arguments,
  context: Context,
) {
  const { workspace } = context;
  const target = output ? await claimOutput(workspace, { output, overwrite }, [".html", ".json", ".md"]) : undefined;
  const repository = await openRepository(context, path);
  const { tree } = repository;
  const config = readConfig(tree);
  const sources = policy?.length
    ? policy.flatMap((list) => list.split(",")).map((source) => source.trim())
    : config.policies;
  const chain = chainOf(sources.map((source) => loadPolicy(source, tree)));
  const assessment = await evaluate(
    repository,
    chain,
    per_area ? await findAreas(repository, config.areas) : undefined,
  );
  if (target) {
    const { RENDERERS } = await import("./report/renderers.ts");
    await target.write(RENDERERS[target.ending](assessment));
  }
  const { level, score, grade, criteria, extras, levels, fixes, areas } = assessment;

  const base = isInside(workspace.root, tree.workspace.root) ? workspace.relative(tree.workspace.root) : ".";
  const shown = ({ id, status, reason, evidence }: Rule & Verdict) => ({
    id,
    status,
    reason,
    evidence: evidence.map((file) => posix.join(base, file)),
  });
  const counts = ({ passed, total }: { passed: number; total: number }) => ({ passed, total });
  return {
    ok: level >= fail_level,
    level,
    level_name: levelName(level),
    score,
    grade,
    app_count: repository.apps.length,
    policies: chain.policies.map(({ name }) => name),
    levels: levels.map((entry) => ({ level: entry.level, ...counts(entry) })),
    pillars: pillarsOf(criteria).map((pillar) => ({ id: pillar.id, ...counts(pillar) })),
    criteria: criteria.map((criterion) => ({ ...shown(criterion), level: criterion.level, impact: criterion.impact })),
    extras: extras.map(shown),
    fixes: fixes.map(({ id, bucket, fix }) => ({ id, bucket, fix })),
    areas: areas?.map(({ area, criteria: own }) => ({
      name: area.name,
      path: posix.join(base, area.folder),
      failed: failedIds(own),
    })),
    problems: tree.problems,
    output: target?.path,
    next: nextStep(assessment),
  };
}
