import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";

const withPlace = ({ file, line, message }: Problem): string => `${file}${line ? `:${line}` : ""}: ${message}`;

/** A policy file that cannot be enforced as written. */
export class BrokenPolicy extends Failure {
  constructor(readonly problems: Problem[]) {
    super("bad_policy", problems.slice(0, 3).map(withPlace).join(" "), "Every call is denied until a person mends it.");
  }
}
