import { posix } from "node:path";
import * as z from "zod";
import { plural } from "../../base/text/wording.ts";
import type { RunFolder } from "../documents/folder.ts";
import { idKey } from "../documents/ids.ts";
import { substantiveLines } from "../documents/repetition.ts";
import { isFormal, sourcedRequirements } from "../run/formal-citations.ts";
import { auditsOf, triagesOf } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { atLeast, type Check, check, type Fault, faultAt, judgement, orElse, unless } from "./check.ts";
import { readSidecar } from "./sidecars.ts";

const FEWEST_LINES = 3;
const CITATION_VERDICT = /(REQ-\d+)\W+citation\W+(supports|overreaches|unclear)\b\W*(.*)/gi;
const CIRCULAR_PROBE = /(open\(|Path\(|readFile\w*\(|\b(cat|grep)\b)[^\n]*quality\/mechanical\/\S+\.txt/;

const reviewSchema = z.object({
  req_id: z.string(),
  reviewer: z.string(),
  verdict: z.enum(["supports", "overreaches", "unclear"]),
});

/** What the auditors' reports say of the formal citations, in lines such as `REQ-001 citation: supports`. */
export const citationVerdicts = (folder: RunFolder) =>
  auditsOf(folder).flatMap(({ path, prose }) =>
    [...prose.join("\n").matchAll(CITATION_VERDICT)].map(([, req_id = "", verdict = "", notes]) => ({
      req_id,
      reviewer: /auditor.*/i.exec(posix.basename(path, ".md"))?.[0] ?? path,
      verdict: verdict.toLowerCase(),
      notes,
    })),
  );

function citationReviewChecks(folder: RunFolder): Check[] {
  const formal = sourcedRequirements(folder).filter(isFormal);
  if (formal.length === 0) return [];
  const schema = z.object({ generated_by: z.string().optional(), reviews: z.array(reviewSchema) });
  const saved = readSidecar(folder, "citation_semantic_check.json", schema);
  const reviews = [...(saved.value?.generated_by ? [] : (saved.value?.reviews ?? [])), ...citationVerdicts(folder)];
  const [faults, warnings]: [Fault[], Fault[]] = [saved.faults, []];
  for (const { requirement } of formal) {
    const own = reviews.filter(({ req_id }) => idKey(req_id) === requirement.key);
    const verdicts = [...new Map(own.map(({ reviewer, verdict }) => [reviewer, verdict])).values()];
    const at = (text: string): Fault => faultAt(requirement, `${requirement.id} ${text}`);
    if (verdicts.length < 3) faults.push(at(`has ${plural(verdicts.length, "reviewer")}`));
    else if (verdicts.filter((verdict) => verdict === "overreaches").length > 1)
      faults.push(at("overreaches its quote"));
    else if (verdicts.some((verdict) => verdict !== "supports")) warnings.push(at("is doubted by a reviewer"));
  }
  const remedy =
    'Have each auditor write "REQ-001 citation: supports, overreaches or unclear", and narrow what overreaches.';
  return [orElse(check("citation-review", faults, remedy), check("citation-review", warnings, remedy, "warn"))];
}

/** Phase 4. */
export function auditChecks({ folder, citations }: Run): Check[] {
  const [audits, triages] = [auditsOf(folder), triagesOf(folder)];
  const path = triages.at(-1)?.path ?? folder.path("spec_audits/triage.md");
  // A report that repeats an earlier one is no second opinion.
  const independent = audits.filter(({ whole }, at) => {
    const earlier = audits.slice(0, at).map((audit) => audit.whole);
    return substantiveLines(whole, earlier) >= FEWEST_LINES && citations.locations(whole).length > 0;
  }).length;
  const reports = (needed: number): Fault[] => atLeast(needed, independent, path, "independent report");
  const write = "Write spec_audits/YYYY-MM-DD-auditor-N.md for each auditor, with findings of its own that cite code.";
  const validated = triages.some((triage) => triage.section(/pre-?audit doc/i)?.text.includes("\n"));
  const files = folder.list("spec_audits", /\.(md|sh|py|[cm]?[jt]s)$/);
  const circular = files.flatMap((name) =>
    unless(!CIRCULAR_PROBE.test(folder.text(name) ?? ""), folder.path(name), `${name} reads an extracted list`),
  );
  const probed = files.some((name) => /probe.*(?<!\.md)$/i.test(name) && folder.text(name)?.trim());
  return [
    orElse(
      check("auditors", unless(independent > 0, path, "No auditor's report has substance and cites code"), write),
      check("auditors", reports(3), write, "warn"),
    ),
    check(
      "triage",
      [
        ...unless(
          triages.some(({ whole }) => substantiveLines(whole) >= FEWEST_LINES),
          path,
          "There is no triage of substance",
        ),
        ...unless(validated, path, '"## Pre-audit docs validation" is missing or empty'),
      ],
      "Write spec_audits/YYYY-MM-DD-triage.md, with a decision on each finding.",
    ),
    orElse(
      check("triage-probes", circular, "Have each probe read the source itself."),
      check(
        "triage-probes",
        unless(probed, path, "There are no probes"),
        "Put the assertions that settled disputed findings in spec_audits/triage_probes.sh.",
        "warn",
      ),
    ),
    ...citationReviewChecks(folder),
    judgement("probe-evidence"),
  ];
}
