import { groupBy } from "../../base/data/groups.ts";
import { warning } from "../../base/errors/problem.ts";
import { jaccard } from "../../base/statistics/set-similarity.ts";
import { plural } from "../../base/text/wording.ts";
import { languageOf } from "../../repository/languages/index.ts";
import type { Run } from "../run/run.ts";
import { functionsOf, memberOf, type SourceFunction } from "./functions.ts";
import { type Lead, MOST_LEADS, type StrategyLeads } from "./lead.ts";
import { type Group, normalName, oppositesOf, parallelGroups, withoutTiming } from "./parallel-groups.ts";
import { measure, measureSources, weightOf } from "./source-files.ts";

const PARSED_LENGTH = 3 * 2 ** 20;
const SHOWN_MEMBERS = 4;
const SHOWN_CALLS = 6;
// Each earlier group of the same kind, file or difference takes this share off a score, so that the list stays varied.
const REPEAT_DISCOUNT = 0.1;
const PLUMBING =
  /^(len|str|int(64)?|string|list|dict|tuple|super|isinstance|[gs]etattr|hasattr|cast|items|keys|values|get|make|append|extend|push|map|filter|forEach|join|format|iterator|hasNext|next|asList|ArrayList|Sprintf|toString|String|Some|Ok|Err|Promise|resolve|then)$/;
const GUARD =
  /valid|check|verif|assert|requir|ensure|auth|lock|close|release|escape|quote|sanit|normal|clone|copy|error|exception/i;
const RELEASES_ALL = /^(close|clear|dispose|destroy|release|shutdown|stop|abort|cancel)(All)?$/i;

const SPELLINGS: Partial<Record<Group["kind"], (call: string) => string>> = {
  lifecycle: normalName,
  sync_async: (call) => withoutTiming(call).replace(/^a(?=\w{3})/, ""),
};

interface Compared {
  member: SourceFunction;
  lacks: string[];
  weight: number;
}

const undoes = (call: string, others: Iterable<string>): boolean =>
  [...others].some((other) => oppositesOf(other).includes(normalName(call)));

/** The calls that most of the others make, and that this member makes neither itself nor through a helper. */
function lackedBy(member: SourceFunction, { members, kind }: Group): string[] {
  const others = members.filter((other) => other !== member);
  const spelling = SPELLINGS[kind] ?? String;
  const own = [...member.calls, ...member.reaches];
  const made = new Set([...own, ...members.map(({ name }) => name)].map(spelling));
  const isMirrored = (call: string): boolean =>
    kind === "lifecycle" && (oppositesOf(call).some((opposite) => made.has(opposite)) || undoes(call, own));
  const telling = (call: string): number =>
    Number(GUARD.test(call)) + Number(kind === "lifecycle" && oppositesOf(call).length > 0);
  return [...groupBy(others, ({ calls }) => calls)]
    .flatMap(([call, callers]) => (2 * callers.length > others.length ? [call] : []))
    .filter((call) => !made.has(spelling(call)) && !PLUMBING.test(call) && !isMirrored(call))
    .sort((a, b) => telling(b) - telling(a));
}

/** What a set-up acquires and its teardown has no call to undo. A spare `close()` may undo anything. */
function unreleasedBy(setup: Compared, teardown: Compared): string[] {
  if (setup.lacks.some((call) => RELEASES_ALL.test(call))) return [];
  return teardown.lacks.filter((call) => oppositesOf(call).length > 0);
}

/** A small difference between substantial functions that are otherwise alike is the likeliest slip. */
function weigh(group: Group): { lead: Lead; score: number } {
  const { kind, members } = group;
  const compared = members.map((member) => ({
    member,
    lacks: lackedBy(member, group),
    weight: weightOf(measure(member.code)),
  }));
  if (kind !== "lifecycle")
    compared.sort((a, b) => Number(b.lacks.length > 0) - Number(a.lacks.length > 0) || b.weight - a.weight);
  // The last is the likeliest to lack nothing, and so shows what the others should do.
  const shown = compared.filter((_, at) => at < SHOWN_MEMBERS - 1 || at === compared.length - 1);
  const [first, second] = shown as [Compared, Compared];
  const differences = shown.flatMap(({ lacks }) => lacks);
  const unreleased = kind === "lifecycle" ? unreleasedBy(first, second) : [];

  const size = Math.log2(1 + Math.sqrt(first.weight * second.weight));
  const alike =
    kind === "lifecycle"
      ? 0.3 + 0.4 * Math.min(unreleased.length, 2)
      : 0.2 + jaccard(first.member.calls, second.member.calls);
  const interest = differences.length === 0 ? 0.25 : differences.some((call) => GUARD.test(call)) ? 1.3 : 1;
  // A wrapper that hands on to its twin, and a translation, are meant to differ.
  const wraps = [first, second].some(
    ({ member }, at) => member.calls.has([second, first][at]?.member.name ?? "") && member.calls.size < 5,
  );
  const excuse = (wraps && kind !== "lifecycle") || /\b(locales?|i18n)\//.test(first.member.path) ? 0.3 : 1;

  const names = [...new Set(shown.map(({ member }) => memberOf(member).name))];
  const remark =
    unreleased.length > 0
      ? `no call undoes ${unreleased.slice(0, 3).join(", ")}`
      : differences.length === 0 && "their calls agree";
  const lead = {
    kind,
    title: names.length > 1 ? names.join(" / ") : `${names[0]}, ${plural(members.length, "version")}`,
    file: first.member.path,
    line: first.member.line,
    why: remark ? `${group.why}; ${remark}` : group.why,
    members: shown.map(({ member, lacks }) => ({ ...memberOf(member), lacks: lacks.slice(0, SHOWN_CALLS) })),
  };
  return { lead, score: size * alike * interest * excuse };
}

const encloses = (outer: SourceFunction, inner: SourceFunction): boolean =>
  outer.path === inner.path && outer.line <= inner.line && inner.endLine <= outer.endLine;

function bestFirst(groups: readonly Group[]): Lead[] {
  const weighed = groups.map((group) => ({ ...group, ...weigh(group) })).sort((a, b) => b.score - a.score);
  const listed: Group[] = [];
  const repeats = new Map<string, number>();
  const ranked = weighed.slice(0, 10 * MOST_LEADS).flatMap(({ lead, score, ...group }) => {
    const isCovered = ({ members }: Group): boolean =>
      group.members.every((inner) => members.some((outer) => encloses(outer, inner)));
    if (listed.some(isCovered)) return [];
    listed.push(group);
    const difference = lead.members?.map(({ lacks }) => lacks).join() ?? "";
    const earlier = [lead.kind, lead.file ?? "", difference].reduce((count, key) => {
      repeats.set(key, (repeats.get(key) ?? -1) + 1);
      return count + (repeats.get(key) ?? 0);
    }, 0);
    return [{ lead, score: score * (1 - REPEAT_DISCOUNT) ** earlier }];
  });
  return ranked
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_LEADS)
    .map(({ lead }) => lead);
}

/** Groups of functions that should agree, each with the calls in which they do not. */
export async function parityLeads(run: Run, sources: readonly string[]): Promise<StrategyLeads> {
  const files = await measureSources(run, sources.filter(languageOf));
  let room = PARSED_LENGTH;
  const parsed = files
    .sort((a, b) => weightOf(b) - weightOf(a))
    .filter(({ length }) => {
      room -= length;
      return room >= 0;
    });
  const { functions, problems } = await functionsOf(run, parsed.map(({ path }) => path).sort());
  const unparsed = sources.length - sources.filter(languageOf).length;
  const limits = [
    parsed.length < files.length &&
      `Only the ${parsed.length} weightiest of ${plural(files.length, "file")} were compared. A scope given to quality_next reaches the others.`,
    unparsed > files.length &&
      `${plural(unparsed, "source file")} are in languages that Plumbline does not parse. Look for their parallel paths yourself.`,
  ];
  const uncompared = limits.flatMap((message) => (message ? warning("not_compared", message) : []));
  return { leads: bestFirst(parallelGroups(functions)), problems: [...uncompared, ...problems] };
}
