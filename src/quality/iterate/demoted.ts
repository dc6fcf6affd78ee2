import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { showLocation } from "../citations/citations.ts";
import { idKey } from "../documents/ids.ts";
import { candidatesOf, type Demotion, demotionsOf, isVague } from "../run/candidates.ts";
import { HEADINGS, latestIteration, MERGED } from "../run/iterations.ts";
import { appendToSection, MERGED_TITLE } from "../run/merged-exploration.ts";
import type { Run } from "../run/run.ts";

export interface CandidateRequest {
  id?: string;
  title?: string;
  reason?: string;
  location?: string;
  criteria?: string;
  status?: string;
  evidence?: string;
}

/** A value must stay on its line, so that it cannot open a heading, a field or a comment. */
const oneLine = (text: string): string => text.replace(/\s+/g, " ").replaceAll("<!--", "&lt;!--").trim();

function required(value: string | undefined, name: string, action: string): string {
  if (value?.trim()) return oneLine(value);
  throw invalidArgument(`To ${action} a candidate, candidate.${name} is needed.`);
}

function assertResolves({ citations }: Run, text: string, name: string, mustCite: boolean): void {
  const cited = citations.inText(text);
  const broken = cited.find(({ reason }) => reason);
  if (broken) throw new Failure("broken_citation", `candidate.${name} cites ${broken.cite}, but ${broken.reason}.`);
  if (mustCite && cited.length === 0)
    throw invalidArgument(`Expected a file:line in candidate.${name}, got ${JSON.stringify(text)}.`);
}

/** Sets fields of one entry, and leaves its other lines as they are. */
function withFields(text: string, { start, text: entry }: Demotion, fields: Record<string, string>): string {
  const lines = text.split("\n");
  const own = lines.splice(start, entry.split("\n").length);
  for (const [label, value] of Object.entries(fields)) {
    const at = own.findIndex((line) => new RegExp(`^\\W*${label}\\W{0,2}:`, "i").test(line));
    own[at < 0 ? own.length : at] = `- **${label}:** ${value}`;
  }
  return lines.toSpliced(start, 0, ...own).join("\n");
}

export async function demote(run: Run, request: CandidateRequest): Promise<string> {
  const { folder } = run;
  const [candidates, demotions] = [candidatesOf(run), demotionsOf(run)];
  const named = request.id?.trim().toUpperCase();
  const source = candidates.find(({ id, repeats }) => id === named || repeats.some((repeat) => repeat.id === named));
  if (named && !source && !request.title && !demotions.some(({ key }) => key === idKey(named)))
    throw new Failure(
      "not_found",
      `There is no candidate ${named}.`,
      didYouMean(
        named,
        candidates.map(({ id }) => id),
      ),
    );
  const earlier = demotions.find(({ key, title }) =>
    named?.startsWith("DC-") ? key === idKey(named) : title === oneLine(request.title ?? source?.title ?? ""),
  );
  const title = required(request.title ?? source?.title ?? earlier?.title, "title", "demote");
  const criteria = required(request.criteria, "criteria", "demote");
  if (isVague(criteria))
    throw new Failure(
      "vague_criteria",
      `The re-promotion criteria ${JSON.stringify(criteria)} are too vague to act on.`,
      'Name the evidence that would bring it back, as in "show a caller that passes parse() an empty list".',
    );
  const location = required(
    request.location ?? source?.locations.map(showLocation).join(", ") ?? earlier?.location,
    "location",
    "demote",
  );
  assertResolves(run, location, "location", true);
  const fields = {
    "Dismissal reason": required(request.reason, "reason", "demote"),
    "Code location": location,
    "Re-promotion criteria": criteria,
    Status: "DEMOTED",
  };
  const text = folder.text(MERGED) ?? MERGED_TITLE;
  if (earlier) {
    await folder.write(MERGED, withFields(text, earlier, fields));
    return earlier.id;
  }
  const id = `DC-${String(Math.max(0, ...demotions.map(({ key }) => Number(/\d+/.exec(key)))) + 1).padStart(3, "0")}`;
  const origin = [(source?.iteration ?? latestIteration(folder)).tag.slice(1, -1), source?.id]
    .filter(Boolean)
    .join(", ");
  const lines = Object.entries({ Source: origin, ...fields }).map(([label, value]) => `- **${label}:** ${value}`);
  await folder.write(
    MERGED,
    appendToSection(text, "Demoted Candidates", HEADINGS.demoted, `### ${id}: ${title}\n\n${lines.join("\n")}`),
  );
  return id;
}

export async function resolve(run: Run, request: CandidateRequest): Promise<string> {
  const { folder } = run;
  const id = required(request.id, "id", "resolve");
  const demotions = demotionsOf(run);
  const demotion = demotions.find(({ key }) => key === idKey(id));
  if (!demotion)
    throw new Failure(
      "not_found",
      `${folder.path(MERGED)} has no demoted candidate ${id}.`,
      didYouMean(
        id,
        demotions.map((one) => one.id),
      ),
    );
  const stated = required(request.status, "status", "resolve");
  const status = ["RE-PROMOTED", "FALSE POSITIVE"].find(
    (known) => known.replace(/\W/, "") === stated.toUpperCase().replace(/[^A-Z]/g, ""),
  );
  if (!status)
    throw invalidArgument(`Expected the status RE-PROMOTED or FALSE POSITIVE, got ${JSON.stringify(stated)}.`);
  const evidence = required(request.evidence, "evidence", "resolve");
  assertResolves(run, evidence, "evidence", false);
  if (isVague(evidence))
    throw new Failure(
      "vague_evidence",
      `The evidence ${JSON.stringify(evidence)} names nothing that was observed.`,
      "Say what you traced or ran, with file:line.",
    );
  const { tag, number } = latestIteration(folder);
  const fields = { Status: `${status} ${tag}`, [`Resolution in iteration ${number}`]: evidence };
  await folder.write(MERGED, withFields(folder.text(MERGED) ?? "", demotion, fields));
  return demotion.id;
}
