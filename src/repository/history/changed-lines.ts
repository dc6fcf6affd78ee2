import type { Context } from "../../base/call/context.ts";
import { readChanges } from "./changes.ts";

/** Says whether a change touched any line from `first` to `last`. */
export type Touches = (first: number, last: number) => boolean;

/** The files changed since `base`. With `removals`, the line above removed lines counts as touched. */
export async function changedLines(context: Context, base: string, removals: boolean): Promise<Map<string, Touches>> {
  const changes = (await readChanges(context, base)).filter(({ kind }) => kind !== "deleted");
  return new Map(
    changes.map(({ path, kind, hunks }) => {
      const kept = hunks.filter(({ added }) => added > 0 || removals);
      const touches: Touches = (first, last) =>
        kind === "added" || kept.some(({ line, added }) => line <= last && first < line + Math.max(added, 1));
      return [path, touches];
    }),
  );
}
