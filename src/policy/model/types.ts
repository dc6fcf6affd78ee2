// The library publishes these types, so this file imports nothing.

export type Decision = "allow" | "deny" | "review";
export type Effect = Exclude<Decision, "allow">;
export type Level = "open" | "standard" | "strict" | "locked";

export interface Reason {
  policy: string;
  rule: string;
  message: string;
}

export interface Signal {
  category: string;
  confidence: number;
  evidence: string;
}

export interface Verdict {
  decision: Decision;
  /** The deciding reason comes first. */
  reasons: Reason[];
  signals: Signal[];
  /** The id for `plumbline policy approve`, when a review waits for a person. */
  approval?: string;
}

/** A tool call, or a text such as a prompt. */
export interface Call {
  tool?: string;
  arguments?: Record<string, unknown>;
  text?: string;
  /** The folders that a relative path may start from. Default: the workspace root. */
  folders?: string[];
  /** Set for a host that names MCP tools `server-tool`. */
  hyphenated?: boolean;
}

/** The conditions of a rule must all hold. In a list, one item is enough. */
export interface Rule {
  name: string;
  effect: Effect;
  reason?: string;
  tool?: string[];
  command?: string[];
  path?: string[];
  access?: "read" | "write";
  host?: string[];
  argument?: string;
  above?: number;
  below?: number;
  equals?: (string | number | boolean)[];
  matches?: string;
  intent?: string[];
  min_confidence?: number;
  min_trust?: number;
}

export interface PolicyCase {
  name?: string;
  tool?: string;
  arguments?: Record<string, unknown>;
  text?: string;
  trust?: number;
  expect: Decision;
  rule?: string;
}

/** One policy file, validated. */
export interface Definition {
  name: string;
  level?: Level;
  extends: string[];
  allowed_tools?: string[];
  blocked_tools: string[];
  blocked_patterns: string[];
  require_human_approval: string[];
  max_calls_per_request?: number;
  approval_minutes?: number;
  rules: Rule[];
  signals: { pattern: string; category: string; confidence: number }[];
  tests: PolicyCase[];
}
