import { readFileSync } from "node:fs";
import { packagePath } from "../../base/package/files.ts";

export const WEIGHTS = { critical: 5, high: 4, medium: 3, low: 2, info: 0 };
export const EFFORTS = ["low", "medium", "high"] as const;
export const SCOPES = ["repo", "app", "area"] as const;

export type Impact = keyof typeof WEIGHTS;
export type Status = "pass" | "fail" | "skip";
/** What a command line does. */
export type Purpose = "test" | "lint" | "format" | "typecheck" | "apm";

/** A file that shows a criterion to be met: it matches `contains`, or else has any substance. */
export interface Signal {
  files: string[];
  contains?: string;
  says?: string;
}

export interface Rule {
  id: string;
  title: string;
  fix: string;
  signals?: Signal[];
  /** The signals count in any project's folder too. */
  inApps?: boolean;
  /** A task, hook or CI step that runs such a command counts too. */
  runs?: Purpose;
  /** A compiler does this job. */
  compiled?: boolean;
  /** Skipped without this file. */
  onlyWith?: string;
  /** The function in `criteria/checks.ts` that decides, where signals cannot. */
  check?: string;
}

export interface Traits {
  title: string;
  pillar: string;
  level: number;
  scope: (typeof SCOPES)[number];
  impact: Impact;
  effort: (typeof EFFORTS)[number];
}

export type Criterion = Rule & Traits;

export interface Verdict {
  status: Status;
  reason: string;
  /** The files that decided it. */
  evidence: string[];
}

interface Table {
  levels: string[];
  pillars: { id: string; name: string; relevance: string; why: string }[];
  files: Record<"instructions" | "rules" | "skills" | "ci", string[]>;
  commands: Record<Purpose, string>;
  criteria: Criterion[];
  extras: Rule[];
}

export const TABLE = JSON.parse(readFileSync(packagePath("references", "readiness", "criteria.json"), "utf8")) as Table;

const verdict =
  (status: Status) =>
  (reason: string, ...evidence: string[]): Verdict => ({ status, reason, evidence: [...new Set(evidence)] });

export const [pass, fail, skip] = [verdict("pass"), verdict("fail"), verdict("skip")];
