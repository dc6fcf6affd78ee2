/** The name of the labels that the taxonomy governs and the report counts. Phoenix's skills use the same. */
export const CATEGORY = "failure_category";

export type Annotator = "HUMAN" | "LLM" | "CODE";

export interface Author {
  reviewer: string;
  annotator_kind: Annotator;
}

/** A trace, one of its spans, or a session. What does not apply is "". */
export interface Target {
  trace_id: string;
  span_id: string;
  session_id: string;
}

interface Annotation extends Target, Author {
  created_at: string;
  /** The identifier that Phoenix knows it by, if it came from there. */
  identifier?: string | null;
}

/** Without text it is a skip: the reviewer read the trace and saw nothing wrong. */
export interface Note extends Annotation {
  text: string | null;
}

export interface Label extends Annotation {
  name: string;
  label: string | null;
  score: number | null;
  explanation: string | null;
}

export const toTarget = ({ trace_id = "", span_id = "", session_id = "" }: Partial<Target>): Target => ({
  trace_id,
  span_id,
  session_id: trace_id || span_id ? "" : session_id,
});

/** What a label or note counts towards: its trace, or its session. */
export const unitOf = ({ trace_id, session_id }: Target): string => trace_id || `session ${session_id}`;

/** A note or label as results and exports show it, without the fields that do not apply. */
export function shown<T extends Note | Label>(annotation: T): { [Key in keyof T]?: NonNullable<T[Key]> } {
  const fields = Object.entries(annotation).filter(([, value]) => value !== null && value !== "");
  return Object.fromEntries(fields) as { [Key in keyof T]?: NonNullable<T[Key]> };
}
