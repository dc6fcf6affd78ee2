import { clip } from "../../base/text/wording.ts";
import { touches } from "../citations/citations.ts";
import { blocksIn, cellsOf, type Document, type Passage, placeOf, plain } from "../documents/document.ts";
import { candidatesOf, demotionsOf, isSettled, namesCandidate } from "../run/candidates.ts";
import { bugsOf, confirmedBugs, reviewsOf, triagesOf, verdictsOf } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Lead, MOST_LEADS, type StrategyLeads } from "./lead.ts";

const DISMISSAL =
  /\b(dismiss(ed)?|rejected|retracted|false[ -]positive|not a bug|by design|design (choice|decision)|out of scope|won'?t fix|insufficient evidence|no action)\b/i;
const NOTHING_DISMISSED = /\b(no|none|nothing|0)\b[^.]{0,25}\b(dismiss|reject)|\b(dismissed|rejected)\W+(none|0)\b/i;
const GROUPED_REQUIREMENTS = 3;

const leadAt = (passage: Passage, kind: string, title: string, why: string): Lead => ({
  kind,
  title: clip(title, 140),
  ...placeOf(passage),
  why: clip(why, 400),
});

function dismissalsIn(triage: Document): Lead[] {
  const sections = triage.sections().filter(({ level }) => level > 1);
  const blocks = (["row", "bullet", "numbered", "paragraph"] as const).flatMap((kind) => blocksIn(triage.whole, kind));
  const leads = blocks
    .sort((a, b) => a.start - b.start)
    .flatMap((block) => {
      const passage = triage.passage(block, "");
      const text = block.kind === "row" ? cellsOf(passage.text).join("; ") : plain(passage.text).replace(/\s+/g, " ");
      const section = sections.findLast(({ start, end }) => start < block.start && block.start < end);
      const isListed = section && DISMISSAL.test(section.title) && block.kind !== "paragraph";
      if (!section || !(isListed || DISMISSAL.test(text)) || NOTHING_DISMISSED.test(text) || /^none\b/i.test(text))
        return [];
      // Under a heading of its own, a finding is one lead however many lines dismiss it.
      const title = section.level > 2 && block.kind !== "row" ? section.title : (text.split(/[.;] /)[0] ?? text);
      return [leadAt(passage, "dismissed", title, `the triage says: ${text}`)];
    });
  return leads.filter((lead, at) => leads.findIndex(({ title }) => title === lead.title) === at);
}

function thinVerdicts({ folder, citations }: Run): Lead[] {
  const verdicts = reviewsOf(folder).flatMap(verdictsOf);
  const ranked = verdicts.flatMap(({ ids, verdict, passage }) => {
    const places = citations.locations(passage);
    const reasons = [
      places.length === 0 && "it cites no code",
      ids.length >= GROUPED_REQUIREMENTS && `one verdict covers ${ids.length} requirements`,
      places.length === 1 && places[0]?.first === places[0]?.last && "it rests on a single line",
      places.length === 1 && "it cites one place and traces no path",
    ];
    const rank = reasons.findIndex(Boolean);
    if (verdict !== "SATISFIED" || rank < 0) return [];
    return [{ rank, lead: leadAt(passage, "thin_verdict", `${ids.join(", ")} SATISFIED`, String(reasons[rank])) }];
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ lead }) => lead);
}

/** The decisions of earlier rounds that may have buried a real bug. Each lead's place is the decision's. */
export function adversarialLeads(run: Run): StrategyLeads {
  const { folder, citations } = run;
  const [demotions, bugs] = [demotionsOf(run), confirmedBugs(folder)];
  const decided = [...demotions, ...bugs];
  const decidedAt = decided.flatMap((entry) => citations.locations(entry));
  const dropped = candidatesOf(run).filter(
    (candidate) =>
      !decided.some(({ text }) => namesCandidate(text, candidate)) &&
      !candidate.locations.some((location) => decidedAt.some((other) => touches(location, other))),
  );
  const leads = [
    ...demotions
      .filter((demotion) => !isSettled(demotion))
      .map((demotion) => {
        const { id, title, criteria, location, reason } = demotion;
        const why = plain(
          `Re-promote on: ${criteria ?? "no criteria"} Code: ${location ?? "none"}. Demoted as: ${reason ?? "no reason"}`,
        );
        return { ...leadAt(demotion, "demoted", `${id}: ${title}`, ""), why: clip(why, 700) };
      }),
    ...bugsOf(folder).flatMap((bug) =>
      bug.confirmed ? [] : [leadAt(bug, "dismissed", `${bug.id}: ${bug.title}`, "it was a bug, and was withdrawn")],
    ),
    ...triagesOf(folder).flatMap(dismissalsIn),
    ...dropped.map(({ id, title, passage }) =>
      leadAt(passage, "unpromoted", `${id}: ${title}`, "it became neither a bug nor a demoted candidate"),
    ),
    ...thinVerdicts(run),
  ];
  return { leads: leads.slice(0, 2 * MOST_LEADS) };
}
