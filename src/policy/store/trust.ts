import type { Store } from "./store.ts";

export const INITIAL_TRUST = 0.5;
const REWARD = 0.05;
const PENALTY = 0.15;
const DECAY_PER_SECOND = 0.001;

export type Outcome = "success" | "failure";

interface Row {
  agent: string;
  score: number;
  score_ms: number;
  earned: number;
  earned_ms: number;
  successes: number;
  failures: number;
}

function rowOf(store: Store, agent: string, now: number): Row {
  const fresh = {
    agent,
    score: INITIAL_TRUST,
    score_ms: now,
    earned: INITIAL_TRUST,
    earned_ms: now,
    successes: 0,
    failures: 0,
  };
  return store.get<Row>("SELECT * FROM trust WHERE agent = ?", agent) ?? fresh;
}

const updated = (score: number, outcome: Outcome): number =>
  outcome === "success" ? score + REWARD * (1 - score) : score - PENALTY * score;

const decayed = (score: number, elapsedMs: number): number =>
  score * Math.exp((-DECAY_PER_SECOND * Math.max(elapsedMs, 0)) / 1000);

/** Call it inside `store.write`. `observed` is true when the proxy or the library saw the outcome. */
export function recordOutcome(
  store: Store,
  agent: string,
  outcome: Outcome,
  observed: boolean,
  now = Date.now(),
): void {
  const row = rowOf(store, agent, now);
  const succeeded = outcome === "success";
  store.run(
    "INSERT OR REPLACE INTO trust VALUES (?, ?, ?, ?, ?, ?, ?)",
    agent,
    updated(row.score, outcome),
    now,
    observed || !succeeded ? updated(row.earned, outcome) : row.earned,
    // Only an observed success restarts this clock, or any report would undo the decay.
    observed && succeeded ? now : row.earned_ms,
    row.successes + Number(succeeded),
    row.failures + Number(!succeeded),
  );
}

export function trustScoreOf(store: Store, agent: string, now = Date.now()) {
  const { successes, failures, ...row } = rowOf(store, agent, now);
  const score = decayed(row.score, now - row.score_ms);
  return {
    agent,
    score,
    /** The score without the successes that were only reported. `min_trust` reads this one. */
    earned: decayed(row.earned, now - row.earned_ms),
    successes,
    failures,
    reliability: successes / (successes + failures || 1),
    gate: score >= 0.7 ? "autonomous" : score >= 0.4 ? "oversight" : "deny",
  } as const;
}

/** The named agents, or all that have a record, most trusted first. */
export function trustScores(store: Store, agents?: readonly string[]) {
  const now = Date.now();
  const names = agents ?? store.all<Row>("SELECT agent FROM trust").map(({ agent }) => agent);
  return [...new Set(names)].map((agent) => trustScoreOf(store, agent, now)).sort((a, b) => b.score - a.score);
}
