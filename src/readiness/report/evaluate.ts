import type { Repository } from "../../repository/projects/repository.ts";
import type { Project } from "../../repository/projects/workspaces.ts";
import type { Area } from "../config/areas.ts";
import { judge } from "../criteria/checks.ts";
import { type Criterion, EFFORTS, skip, TABLE, type Verdict, WEIGHTS } from "../criteria/table.ts";
import type { Chain } from "../policy/chain.ts";

const MOST_EVIDENCE = 5;
const GRADES = [
  [0.9, "A"],
  [0.8, "B"],
  [0.7, "C"],
  [0.6, "D"],
] as const;
export const BUCKETS = ["Fix First", "Fix Next", "Plan", "Backlog"] as const;

export interface Tally {
  passed: number;
  total: number;
  passRate: number;
}

/** `parts` counts the apps or areas that a criterion was judged on. */
export type Judged = Criterion & Verdict & { parts?: Tally & { failures: string[] } };

export type Assessment = Awaited<ReturnType<typeof evaluate>>;

function tally(verdicts: readonly Verdict[]): Tally {
  const passed = verdicts.filter(({ status }) => status === "pass").length;
  const total = verdicts.filter(({ status }) => status !== "skip").length;
  return { passed, total, passRate: total && passed / total };
}

export const pillarsOf = (criteria: readonly Judged[]): (Tally & (typeof TABLE.pillars)[number])[] =>
  TABLE.pillars.map((pillar) => ({
    ...pillar,
    ...tally(criteria.filter((criterion) => criterion.pillar === pillar.id)),
  }));

export const failedIds = (criteria: readonly Judged[]): string[] =>
  criteria.filter(({ status }) => status === "fail").map(({ id }) => id);

const withShortEvidence = <V extends Verdict>(verdict: V): V => ({
  ...verdict,
  evidence: [...new Set(verdict.evidence)].slice(0, MOST_EVIDENCE),
});

function combinedVerdict(
  kind: string,
  projects: readonly Project[],
  verdicts: readonly Verdict[],
  needed: number,
): Verdict & Pick<Judged, "parts"> {
  const counts = tally(verdicts);
  if (counts.total === 0) return verdicts[0] ?? skip(`No ${kind} was found.`);
  const failures = projects.filter((_, at) => verdicts[at]?.status === "fail").map(({ name }) => name);
  const status = counts.passRate >= needed ? "pass" : "fail";
  const deciding = verdicts.filter((verdict) => verdict.status === status);
  const lacking =
    failures.length > 0
      ? `; not ${failures.slice(0, MOST_EVIDENCE).join(", ")}${failures.length > MOST_EVIDENCE ? ", …" : ""}`
      : "";
  const reason =
    verdicts.length === 1 ? (verdicts[0] as Verdict).reason : `${counts.passed} of ${counts.total} ${kind}s${lacking}.`;
  return { status, reason, evidence: deciding.flatMap(({ evidence }) => evidence), parts: { ...counts, failures } };
}

function bucketOf({ impact, effort }: Criterion): (typeof BUCKETS)[number] {
  if (WEIGHTS[impact] < WEIGHTS.medium) return "Backlog";
  return BUCKETS[EFFORTS.indexOf(effort) + (impact === "medium" ? 1 : 0)] ?? "Backlog";
}

/** Area criteria count only where `areas` has any. */
export async function evaluate(repository: Repository, chain: Chain, areas?: readonly Area[]) {
  const criteria: Judged[] = [];
  const byArea = areas?.map((area) => ({ area, criteria: [] as Judged[] }));
  for (const criterion of chain.criteria) {
    const { scope } = criterion;
    if (scope === "area" && !areas?.length) continue;
    const projects = { repo: [repository.root], app: repository.apps, area: areas ?? [] }[scope];
    const verdicts: Verdict[] = [];
    for (const [at, project] of projects.entries()) {
      await repository.tree.context.yieldToEventLoop();
      const verdict = await judge(criterion, repository, project);
      verdicts.push(verdict);
      if (scope === "area") byArea?.[at]?.criteria.push(withShortEvidence({ ...criterion, ...verdict }));
    }
    criteria.push(
      withShortEvidence({
        ...criterion,
        ...(scope === "repo" ? (verdicts[0] as Verdict) : combinedVerdict(scope, projects, verdicts, chain.passRate)),
      }),
    );
  }
  const extras = await Promise.all(
    chain.extras.map(async (extra) => withShortEvidence({ ...extra, ...(await judge(extra, repository)) })),
  );

  let level = 0;
  const levels = TABLE.levels.map((name, below) => {
    const counts = tally(criteria.filter((criterion) => criterion.level === below + 1));
    if (level === below && counts.total > 0 && counts.passRate >= chain.passRate) level++;
    return { level: below + 1, name, ...counts, achieved: level > below };
  });
  const weightOf = (some: readonly Judged[]): number => some.reduce((sum, { impact }) => sum + WEIGHTS[impact], 0);
  const failed = criteria.filter(({ status }) => status === "fail");
  const possible = weightOf(criteria.filter(({ status }) => status !== "skip"));
  const score = possible ? (possible - weightOf(failed)) / possible : 1;
  const fixes = failed
    .map((criterion) => ({ ...criterion, bucket: bucketOf(criterion) }))
    .sort(
      (a, b) =>
        BUCKETS.indexOf(a.bucket) - BUCKETS.indexOf(b.bucket) ||
        a.level - b.level ||
        WEIGHTS[b.impact] - WEIGHTS[a.impact],
    );
  const grade = GRADES.find(([least]) => score >= least)?.[1] ?? "F";
  return { repository, chain, level, score, grade, criteria, extras, levels, fixes, areas: byArea };
}

export const levelName = (level: number): string => TABLE.levels[level - 1] ?? "Not yet functional";

/** What stands between the repository and its next level. */
export function nextStep({ level, levels, criteria, chain }: Assessment): string | undefined {
  const next = levels[level];
  if (!next) return undefined;
  const own = criteria.filter((criterion) => criterion.level === next.level);
  if (own.length === 0) return `The policy leaves level ${next.level} without criteria, so it cannot be reached.`;
  if (next.total === 0)
    return `Level ${next.level} needs one of these to apply and pass: ${own.map(({ id }) => id).join(", ")}.`;
  const needed = Math.ceil(chain.passRate * next.total - 1e-9) - next.passed;
  return `Level ${next.level} needs ${needed} of: ${failedIds(own).join(", ")}.`;
}
