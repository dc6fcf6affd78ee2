import * as z from "zod";
import type { RunFolder } from "../documents/folder.ts";
import { idKey } from "../documents/ids.ts";
import { requirementsOf } from "../run/records.ts";
import { type Check, check, type Fault, orElse, unless } from "./check.ts";

const DAY_MS = 86_400_000;
const filled = z.string().min(1);

export const resultHeader = {
  skill_version: filled,
  // A day's grace covers every time zone.
  date: z.string().refine((date) => /^\d{4}-\d\d-\d\d/.test(date) && Date.parse(date) <= Date.now() + DAY_MS, {
    message: "expected an ISO date that is not in the future",
  }),
  project: filled,
};

const ILLEGAL_PAIRS = ["code-fix spec", "spec-fix code", "upstream-spec-issue code", "mis-read both"];
const manifestOf = <Item extends z.ZodType>(item: Item) => z.object({ schema_version: filled, records: z.array(item) });
const withId = manifestOf(z.object({ id: filled }));

const SCHEMAS: Record<string, z.ZodType> = {
  "results/integration-results.json": z.object({
    schema_version: z.literal("1.1"),
    ...resultHeader,
    recommendation: z.enum(["SHIP", "FIX BEFORE MERGE", "BLOCK"]),
    groups: z.array(
      z.object({ name: filled, use_cases: z.array(z.string()), result: z.enum(["pass", "fail", "skipped", "error"]) }),
    ),
    summary: z.object({ total_groups: z.int(), passed: z.int(), failed: z.int(), skipped: z.int() }),
    uc_coverage: z.record(z.string(), z.enum(["covered_pass", "covered_fail", "not_mapped"])),
  }),
  "results/recheck-results.json": z.object({
    schema_version: z.literal("1.0"),
    ...resultHeader,
    results: z.array(
      z.object({ id: filled, status: z.enum(["FIXED", "PARTIALLY_FIXED", "STILL_OPEN", "INCONCLUSIVE"]) }),
    ),
  }),
  "requirements_manifest.json": withId,
  "use_cases_manifest.json": withId,
  "formal_docs_manifest.json": manifestOf(z.object({ source_path: filled })),
  "bugs_manifest.json": manifestOf(
    z
      .object({
        id: filled,
        disposition: z.enum(["code-fix", "spec-fix", "upstream-spec-issue", "mis-read", "deferred"]).optional(),
        fix_type: z.enum(["code", "spec", "both"]).optional(),
      })
      .refine(({ disposition, fix_type }) => !ILLEGAL_PAIRS.includes(`${disposition} ${fix_type}`), {
        message: "its disposition rules out its fix_type",
      }),
  ),
};

/** A JSON file of the run, or what is wrong with it. An absent file has no value and no faults. */
export function readSidecar<Schema extends z.ZodType>(
  folder: RunFolder,
  name: string,
  schema: Schema,
): { value?: z.output<Schema>; faults: Fault[] } {
  const [file, json] = [folder.path(name), folder.json(name)];
  if (!json || json.fault) return { faults: unless(!json, file, `${name} is not JSON: ${json?.fault}`) };
  const { data, error } = schema.safeParse(json.value);
  const issues = error?.issues ?? [];
  return {
    value: data,
    faults: issues.map(({ path, message }) => ({ file, text: `${name} ${path.join(".")}: ${message}` })),
  };
}

function manifestDrift(folder: RunFolder): Fault[] {
  const name = "requirements_manifest.json";
  const { value } = readSidecar(folder, name, withId.extend({ generated_by: z.undefined().optional() }));
  if (!value) return [];
  const [listed, defined] = [value.records.map(({ id }) => idKey(id)), requirementsOf(folder).map(({ key }) => key)];
  const counts = `${name} has ${listed.length} records, and REQUIREMENTS.md has ${defined.length} or other ids`;
  return unless(listed.toSorted().join() === defined.toSorted().join(), folder.path(name), counts);
}

/** None of these files is asked for, but one that is there must be sound. */
export function sidecarChecks(folder: RunFolder): Check[] {
  const runSchema = z.object({ schema_version: filled, project: filled, start_time: filled });
  const schemas = [
    ...Object.entries(SCHEMAS),
    ...folder.list("results", /^run-.*\.json$/).map((name) => [name, runSchema] as const),
  ];
  const present = schemas.filter(([name]) => folder.has(name));
  if (present.length === 0) return [];
  const recheck = "results/recheck-results.json";
  const faults = [
    ...present.flatMap(([name, schema]) => readSidecar(folder, name, schema).faults),
    ...unless(
      !folder.has(recheck) || folder.has("results/recheck-summary.md"),
      folder.path(recheck),
      "recheck-summary.md is missing",
    ),
  ];
  const remedy = "Correct it. A manifest can also be deleted, and is then generated.";
  return [orElse(check("sidecars", faults, remedy), check("sidecars", manifestDrift(folder), remedy))];
}
