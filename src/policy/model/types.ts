// The library publishes these types, so this file imports nothing.

export type Decision = "allow" | "deny" | "review";
export type Effect = Exclude<Decision, "allow">;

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
