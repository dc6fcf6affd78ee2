import { touches } from "../citations/citations.ts";
import type { Document } from "../documents/document.ts";
import { bugKeysIn, idKey, idsIn } from "../documents/ids.ts";
import { candidatesOf, demotionsOf, isRevived, namesCandidate } from "../run/candidates.ts";
import { latestIteration } from "../run/iterations.ts";
import { bugsOf, challengeVerdict, DISMISSED, requirementsOf, useCasesOf } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Check, check, type Fault, faultAt } from "./check.ts";

// The checks that hold one file against others.

export function citationChecks({ citations }: Run, documents: readonly Document[]): Check[] {
  const all = documents.flatMap((document) => citations.of(document));
  const faults = all.flatMap(({ cite, file, line, reason }) =>
    reason ? [{ file, line, text: `${file}:${line} cites ${cite}, but ${reason}` }] : [],
  );
  return all.length > 0
    ? [check("citations", faults, "Open each file, and correct the path, the line or the quote.")]
    : [];
}

/** A bug that was dismissed may still be spoken of, and its files may stay for the record. */
function knownBugs({ folder }: Run): (key: string) => boolean {
  const list = folder.document("BUGS.md");
  const dismissals = [
    ...list.lines.filter((line) => DISMISSED.test(line)),
    ...list
      .sections(DISMISSED)
      .flatMap(({ text, level }) => (level > 1 ? [text.replace(/\bFinding (?=\d)/g, "BUG-")] : [])),
  ];
  const known = new Set([...bugsOf(folder).map(({ key }) => key), ...bugKeysIn(dismissals.join("\n"))]);
  return (key) => known.has(key) || challengeVerdict(folder, { key }) === "REJECTED";
}

/** `subfolders` hold files that are named for bugs. Before there are any, a bug id is only a plan. */
export function idChecks(run: Run, documents: readonly Document[], subfolders?: readonly string[]): Check[] {
  const { folder } = run;
  const requirements = new Set(requirementsOf(folder).map(({ key }) => key));
  const useCases = new Set(useCasesOf(folder).map(({ key }) => key.replace(/\.?[A-Z]$/, "")));
  const isBug = knownBugs(run);
  const isKnown = { REQ: (key: string) => requirements.has(key), UC: (key: string) => useCases.has(key), BUG: isBug };
  const faults = new Map<string, Fault>();
  for (const { path, prose } of documents)
    for (const [row, line] of prose.entries())
      for (const kind of subfolders ? (["REQ", "UC", "BUG"] as const) : (["REQ", "UC"] as const)) {
        if (!line.includes(`${kind}-`) || (kind === "BUG" && DISMISSED.test(line))) continue;
        // A range may span a gap in the numbering.
        for (const id of idsIn(line, kind).filter((one) => line.includes(one) && !isKnown[kind](idKey(one))))
          if (!faults.has(id))
            faults.set(id, { file: path, line: row + 1, text: `${path}:${row + 1} names ${id}, which is not defined` });
      }
  for (const name of subfolders?.flatMap((subfolder) => folder.list(subfolder)) ?? [])
    if ([...bugKeysIn(name)].some((key) => !isBug(key)))
      faults.set(name, { file: folder.path(name), text: `${name} belongs to no bug` });
  const remedy = "Correct the id, or define it in REQUIREMENTS.md or BUGS.md. Say so there if a bug was dismissed.";
  return documents.length > 0 ? [check("ids", [...faults.values()], remedy)] : [];
}

/** After an iteration the later phases run again, and their old files alone must not pass for that. */
export function carriedChecks(run: Run, documents: readonly Document[], where: string): Check[] {
  const { number, start } = latestIteration(run.folder);
  if (number === 1) return [];
  const demotions = demotionsOf(run);
  const setAside = demotions.flatMap((demotion) => (isRevived(demotion) ? [] : [demotion.text])).join("\n");
  const text = documents.map(({ whole }) => whole.text).join("\n");
  const cited = documents.flatMap(({ whole }) => run.citations.locations(whole));
  const missing = candidatesOf(run).filter((candidate) => {
    if (candidate.iteration.number !== number || namesCandidate(`${text}\n${setAside}`, candidate)) return false;
    // A round that was run without Plumbline was never asked to carry its ids.
    return start || !candidate.locations.some((location) => cited.some((other) => touches(location, other)));
  });
  const faults = missing.map(({ id, passage }) => faultAt(passage, `${id} is not in ${where}`));
  const remedy = "Take each through this phase and name its id there, or demote it with quality_iterate.";
  return [check("iteration-carried", faults, remedy, start ? "fail" : "warn")];
}
