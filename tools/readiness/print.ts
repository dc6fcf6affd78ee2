import { columns, paragraphs } from "../../src/base/text/columns.ts";
import { plural } from "../../src/base/text/wording.ts";
import { problemLine } from "../../src/host/cli/outline.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import type { assessResult, instructionsResult, policyResult } from "./schemas.ts";

type Assessment = ResultOf<typeof assessResult>;

const share = (score: number): string => `${Math.round(score * 100)}%`;

function verdictLine({ id, status, reason, evidence: [file] }: Assessment["extras"][number]): string {
  const source = file && !reason.includes(file) ? ` (${file})` : "";
  return `  ${status === "fail" ? "FAIL" : status}  ${id.padEnd(24)}  ${reason}${source}`;
}

export function renderAssessment(result: Assessment): string {
  const {
    ok,
    level,
    level_name,
    grade,
    score,
    app_count,
    policies,
    criteria,
    extras,
    fixes,
    areas = [],
    output,
  } = result;
  return paragraphs(
    ...result.levels.map(({ level: number, passed, total }) => [
      `Level ${number}: ${passed} of ${total}`,
      ...criteria.filter((criterion) => criterion.level === number).map(verdictLine),
    ]),
    extras.length > 0 ? ["Extras, which do not count", ...extras.map(verdictLine)] : [],
    columns([["area", "fails"], ...areas.map(({ name, failed }) => [name, failed.join(", ") || "nothing"])]),
    ...[...new Set(fixes.map(({ bucket }) => bucket))].map((bucket) => [
      bucket,
      ...fixes.filter((fix) => fix.bucket === bucket).map(({ id, fix }) => `  ${id}: ${fix}`),
    ]),
    result.problems.map(problemLine),
    [
      `Level ${level} (${level_name}), grade ${grade}, score ${share(score)}, ${plural(app_count, "app")}.`,
      policies.length > 0 && `Policy: ${policies.join(", then ")}.`,
      result.next,
      output && `Wrote ${output}.`,
      !ok && "That is below the level asked for.",
    ],
  );
}

export function renderPolicy({
  policies,
  pass_rate,
  before,
  after,
  presets,
  path,
  active,
  problems,
  next,
}: ResultOf<typeof policyResult>): string {
  return paragraphs(
    [policies.length === 0 && `No policy is in force. The presets are ${presets?.join(", ")}.`],
    ...policies.map(({ name, source, disable, override }) => [
      `${name} (${source})`,
      disable.length > 0 && `  disables ${disable.join(", ")}`,
      ...Object.entries(override).map(([id, traits]) => `  overrides ${id}: ${JSON.stringify(traits)}`),
    ]),
    problems.map(problemLine),
    [
      `A level needs ${share(pass_rate)} of its criteria.`,
      policies.length > 0 &&
        `Level ${before.level} and score ${share(before.score)} become level ${after.level} and score ${share(after.score)}.`,
      path && `Wrote ${path}${active ? ", which is in force" : ""}.`,
      next,
    ],
  );
}

export function renderInstructions({ ok, written, files, problems }: ResultOf<typeof instructionsResult>): string {
  return paragraphs(
    ...(written ? [] : files.map(({ path, action, content }) => [`==> ${path} (${action}) <==`, content.trimEnd()])),
    problems.map(problemLine),
    written
      ? files.map(({ path, action }) => (action === "unchanged" ? `${path} is unchanged.` : `Wrote ${path}.`))
      : [`Nothing was written${ok ? "; --no-dry-run writes it" : ""}.`],
  );
}
