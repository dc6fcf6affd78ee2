import { invalidArgument } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import type { RunFolder } from "../documents/folder.ts";
import { type Iteration, STRATEGIES, type Strategy } from "./iterations.ts";
import { confirmedBugs } from "./records.ts";

/** One strategy, a comma list, or `all`. */
export function parseStrategies(text: string): Strategy[] {
  const names = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const unknown = names.length === 0 ? text : names.find((name) => ![...STRATEGIES, "all"].includes(name));
  if (unknown !== undefined)
    throw invalidArgument(
      `Expected the strategy ${STRATEGIES.join(", ")} or all, got ${JSON.stringify(unknown)}.`,
      didYouMean(unknown, STRATEGIES, 1),
    );
  return [...new Set(names.flatMap((name) => (name === "all" ? STRATEGIES : [name as Strategy])))];
}

/** True when a finished round of a sequence confirmed no new bug, which ends the sequence early. */
export const isExhausted = (folder: RunFolder, { start }: Iteration): boolean =>
  start !== undefined &&
  start.queue.length > 0 &&
  confirmedBugs(folder).every(({ key }) => start.bugs_before.includes(key));
