import { join } from "node:path";
import { type Assessment, type Judged, pillarsOf } from "./evaluate.ts";

const pillars = (criteria: readonly Judged[]) =>
  pillarsOf(criteria).map(({ id, name, passed, total, passRate }) => ({ id, name, passed, total, passRate }));

function criterion({ id, title, pillar, level, scope, impact, effort, status, reason, evidence, parts }: Judged) {
  const summary = parts && {
    passRate: parts.passRate,
    [`${scope}Summary`]: { passed: parts.passed, total: parts.total },
    [`${scope}Failures`]: parts.failures,
  };
  return { id, title, pillar, level, scope, impact, effort, status, reason, evidence, ...summary };
}

/** The report in AgentRC's shape, followed by the score and the grade. */
export function agentrcReport({ repository, chain, level, levels, criteria, extras, areas, score, grade }: Assessment) {
  const { root } = repository.tree.workspace;
  return {
    repoPath: root,
    generatedAt: new Date().toISOString(),
    isMonorepo: repository.apps.length > 1,
    apps: repository.apps.map(({ name, folder }) => ({ name, path: join(root, folder) })),
    pillars: pillars(criteria),
    levels,
    achievedLevel: level,
    criteria: criteria.map(criterion),
    extras: extras.map(({ id, title, status, reason }) => ({ id, title, status, reason })),
    areaReports: areas?.map(({ area: { name, description, applyTo, folder, manifests, source }, criteria: own }) => ({
      area: {
        name,
        description,
        applyTo: applyTo.length > 1 ? applyTo : applyTo[0],
        path: join(root, folder),
        ecosystem: manifests[0]?.ecosystem.id,
        source,
      },
      criteria: own.map(criterion),
      pillars: pillars(own),
    })),
    policies:
      chain.policies.length > 0
        ? { chain: chain.policies.map(({ name }) => name), criteriaCount: chain.criteria.length }
        : undefined,
    score,
    grade,
  };
}
