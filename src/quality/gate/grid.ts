import * as z from "zod";
import { fieldOf } from "../documents/document.ts";
import { idKey } from "../documents/ids.ts";
import { confirmedBugs, requirementsOf } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Check, check, faultAt, unless } from "./check.ts";
import { readSidecar } from "./sidecars.ts";

const GRID = "compensation_grid.json";
const filled = z.string().trim().min(1);

const gridSchema = z.object({
  reqs: z.record(
    z.string(),
    z.object({
      items: z.array(z.unknown()).min(1),
      sites: z.array(z.unknown()).min(1),
      cells: z.array(z.object({ cell_id: z.string(), present: z.boolean() })),
    }),
  ),
});
const downgradesSchema = z.object({
  downgrades: z.array(
    z.object({
      cell_id: filled,
      authority_ref: filled,
      site_citation: filled,
      falsifiable_claim: filled,
      reason_class: z.enum([
        "out-of-scope",
        "deprecated",
        "platform-gated",
        "handled-upstream",
        "intentionally-partial",
      ]),
    }),
  ),
});

/** A requirement that must hold for each item at each site is reviewed cell by cell. */
export function gridChecks({ folder }: Run): Check[] {
  const patterned = requirementsOf(folder).filter((requirement) =>
    /^\W*(whitelist|parity|compensation)\b/i.test(fieldOf(requirement, "pattern") ?? ""),
  );
  if (patterned.length === 0) return [];
  const path = folder.path(GRID);
  const grid = readSidecar(folder, GRID, gridSchema);
  const downgrades = readSidecar(folder, "compensation_grid_downgrades.json", downgradesSchema);
  const covers = confirmedBugs(folder).map((bug) => ({
    bug,
    cells: fieldOf(bug, "covers")?.match(/REQ-\d+\/cell-[^\s,\]`"]+/g) ?? [],
  }));
  const accounted = new Set([
    ...covers.flatMap(({ cells }) => cells),
    ...(downgrades.value?.downgrades.map(({ cell_id }) => cell_id) ?? []),
  ]);
  const cellFaults = patterned.flatMap(({ id, key }) => {
    const entry = Object.entries(grid.value?.reqs ?? {}).find(([name]) => idKey(name) === key)?.[1];
    if (!entry) return unless(grid.faults.length > 0, path, `${id} has no grid`);
    const wanted = entry.items.length * entry.sites.length;
    return [
      ...unless(entry.cells.length >= wanted, path, `${id} has ${entry.cells.length} of its ${wanted} cells`),
      ...entry.cells.flatMap(({ cell_id, present }) =>
        unless(present || accounted.has(cell_id), path, `${cell_id} is absent and unaccounted for`),
      ),
    ];
  });
  const unexplained = covers
    .filter(({ bug, cells }) => cells.length > 1 && !fieldOf(bug, "consolidation rationale"))
    .map(({ bug }) => faultAt(bug, `${bug.id} covers several cells with no "Consolidation rationale:"`));
  return [
    check(
      "compensation-grid",
      [...grid.faults, ...downgrades.faults, ...cellFaults, ...unexplained],
      `Fill ${GRID}, and put each absent cell in a bug's "Covers: [...]" or in the downgrades.`,
    ),
  ];
}
