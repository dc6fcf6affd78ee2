/** A fault that a tool found in the thing it checked. */
export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
  file?: string;
  line?: number;
  step?: number;
}

export const error = (code: string, message: string): Problem => ({ severity: "error", code, message });
export const warning = (code: string, message: string): Problem => ({ severity: "warning", code, message });

export const hasErrors = (problems: readonly Problem[]): boolean =>
  problems.some(({ severity }) => severity === "error");

/** Errors before warnings, each in the order found. */
export const worstFirst = <P extends Problem>(problems: readonly P[]): P[] =>
  problems.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
