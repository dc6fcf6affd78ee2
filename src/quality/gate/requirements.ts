import { readFileSync } from "node:fs";
import { sha256 } from "../../base/data/sha256.ts";
import { oneLine } from "../../base/text/wording.ts";
import { isRunFile } from "../citations/citable-files.ts";
import { namesId } from "../documents/ids.ts";
import { distinct } from "../documents/repetition.ts";
import { isFormal, type Sourced, sourcedRequirements } from "../run/formal-citations.ts";
import { requirementsOf, useCasesOf } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { atLeast, type Check, check, faultAt, orElse, repeatedIds, unless } from "./check.ts";

const SLACK_LINES = 2;

function citationFault({ tree, context }: Run, sourced: Sourced): string | undefined {
  const { tier, citation } = sourced;
  if (!isFormal(sourced)) return citation && tier ? `is tier ${tier}, which takes no formal citation` : undefined;
  if (!citation?.citation_excerpt.trim()) return `is tier ${tier} and quotes no document`;
  const [path, ...others] = tree.find(citation.document).filter((found) => !isRunFile(found));
  const lines = path && others.length === 0 ? tree.lines(path) : undefined;
  if (!path || !lines) return `quotes ${citation.document}, which is no document of this project`;
  // A quote may be wrapped differently from its source, and no more than that.
  const excerpt = oneLine(citation.citation_excerpt);
  if (!oneLine(lines.join(" ")).includes(excerpt)) return `quotes words that are not in ${path}`;
  if (citation.line) {
    const first = Math.max(citation.line - 1 - SLACK_LINES, 0);
    const reach = oneLine(lines.slice(first, citation.line + SLACK_LINES).join(" ")).length;
    const at = oneLine(lines.slice(first).join(" ")).indexOf(excerpt);
    if (at < 0 || at > reach) return `quotes words that are not at ${path}:${citation.line}`;
  }
  const digests = [sha256(readFileSync(context.workspace.readPath(path))), sha256(tree.read(path) ?? "")];
  const stated = citation.document_sha256?.toLowerCase();
  return stated && !digests.includes(stated) ? `quotes another version of ${path}` : undefined;
}

/** The checks of phase 2 on REQUIREMENTS.md. */
export function requirementChecks(run: Run): Check[] {
  const { folder, citations, tree } = run;
  const [path, matrix] = [folder.path("REQUIREMENTS.md"), folder.document("COVERAGE_MATRIX.md")];
  const requirements = requirementsOf(folder);
  const own = distinct(requirements);
  const useCases = new Set(distinct(useCasesOf(folder)).map(({ key }) => key));
  const sourced = sourcedRequirements(folder);
  const misquoted = sourced.flatMap((one) => {
    const fault = citationFault(run, one);
    return fault ? [faultAt(one.requirement, `${one.requirement.id} ${fault}`)] : [];
  });
  const none = unless(requirements.length > 0, path, "There is no requirement");
  return [
    orElse(
      check(
        "requirements",
        [
          ...none,
          ...repeatedIds(requirements),
          ...requirements.filter((one) => !own.includes(one)).map((one) => faultAt(one, `${one.id} says nothing new`)),
        ],
        'Head each requirement "### REQ-001: title", with an id and content of its own.',
      ),
      check(
        "requirements",
        requirements.filter((one) => !citations.namesCode(one)).map((one) => faultAt(one, `${one.id} names no file`)),
        'Add a "References:" line with file:line.',
        "warn",
      ),
    ),
    ...(misquoted.length > 0 || sourced.some(isFormal)
      ? [
          check(
            "formal-citations",
            misquoted,
            'Write - Quote: "exact words" (document:line), or use tier 3 to 5 and no quote.',
          ),
        ]
      : []),
    check(
      "use-cases",
      atLeast(tree.sources.length < 5 ? 3 : 5, useCases.size, path, "distinct use case"),
      'Add them as "### UC-01: title", with actor, steps and outcome.',
    ),
    check(
      "coverage-matrix",
      none.concat(
        requirements.flatMap(({ id }) =>
          unless(namesId(matrix.whole.text, "REQ", id), matrix.path, `${id} is missing`),
        ),
      ),
      `Give each requirement a row in ${matrix.path}, with the tests that cover it.`,
    ),
  ];
}
