import type { Problem } from "../../base/errors/problem.ts";

/** A place worth reading, and why. */
export interface Lead {
  kind: string;
  title: string;
  file?: string;
  line?: number;
  why: string;
  /** Functions to read. In a parity group, `lacks` are the calls that the others make and this one does not. */
  members?: { name: string; cite: string; lacks?: string[] }[];
}

/** What a strategy works out before the model starts. */
export interface StrategyLeads {
  /** Best first. */
  leads: Lead[];
  /** Markdown for the plan. */
  notes?: string[];
  problems?: Problem[];
}

export const MOST_LEADS = 40;
