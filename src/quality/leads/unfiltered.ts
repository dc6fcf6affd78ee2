import { groupBy } from "../../base/data/groups.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import { clip, plural } from "../../base/text/wording.ts";
import { readPackages } from "../../repository/projects/packages.ts";
import { candidatesOf } from "../run/candidates.ts";
import { confirmedBugs } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { type Lead, MOST_LEADS, type StrategyLeads } from "./lead.ts";
import { measure, readSources, weightOf } from "./source-files.ts";

const MOST_ENTRY_POINTS = 12;
const MOST_OF_A_KIND = 3;
const MAIN =
  /^(?:func main\(|(?:pub )?(?:async )?fn main\(|int main\(|if __name__ == .__main__.|#!.*\b(?:node|python))|^\s*(?:public )?static (?:async )?\w+ [mM]ain\(/m;
const ROUTE =
  /^\s*(?:@\w+\.(?:route|get|post|put|patch|delete|command)\(|@(?:Get|Post|Put|Patch|Delete|Request)(?:Mapping)?\(|(?:app|router|server|mux|http|r)\.(?:get|post|put|patch|delete|GET|POST|Get|Post|HandleFunc)\(\s*["'`]\/|export (?:async function|function|const) (?:GET|POST|PUT|PATCH|DELETE)\b)/gm;
const PUBLIC_FUNCTION =
  /^(?:func (?:\(\w+ \*?[A-Z]\w*\) )?[A-Z]|\s*pub (?:const |async )*fn |\s+public (?!class|interface|enum)[\w<>[\], .?]+\(|export (?:async )?function |(?: {4})?(?:async )?def [a-z])/gm;
const PACKAGE_ROOT = /(^|\/)src\/(lib\.rs|index\.[cm]?[jt]sx?)$|^(src\/)?\w+\/__(init|main)__\.py$|^index\.[cm]?[jt]s$/;

// One export is often built from index.ts, index.cts and index.mts.
const withoutExtension = (path: string): string => path.replace(/\.\w+$/, "");

async function entryPoints(run: Run, sources: readonly string[]): Promise<Lead[]> {
  const { packages } = await readPackages(run.tree.fileTree);
  const declared = new Set(packages.flatMap(({ publicFiles }) => publicFiles.map(withoutExtension)));
  const found: { lead: Lead; score: number }[] = [];
  for await (const { path, text } of readSources(run, sources)) {
    const [routes, functions] = [text.match(ROUTE)?.length ?? 0, text.match(PUBLIC_FUNCTION)?.length ?? 0];
    const isChore = /(^|\/)(scripts?|tools|ci|\.\w+)\/|(^|\/)build\.rs$/.test(path);
    const signs: [applies: boolean, rank: number, why: string, at?: RegExp][] = [
      [routes > 0, 4, `handles ${plural(routes, "route or command", "routes or commands")}`, ROUTE],
      [declared.has(withoutExtension(path)), 4, "package.json names it as an entry"],
      [PACKAGE_ROOT.test(path), 4, "the root of a package"],
      [MAIN.test(text), isChore ? 0.5 : 3, "starts a program", MAIN],
      [
        functions >= 3 && !isChore,
        Math.min(1 + functions / 10, 2.5),
        `offers ${plural(functions, "public function")}`,
        PUBLIC_FUNCTION,
      ],
    ];
    const [, rank, why, at] = signs.find(([applies]) => applies) ?? [];
    if (!rank || !why) continue;
    const line = at ? text.slice(0, text.search(at)).split("\n").length : undefined;
    const score = rank * (8 + Math.log(1 + weightOf(measure(text))));
    found.push({ lead: { kind: "entry_point", title: path, file: path, line, why }, score });
  }
  // A monorepo has dozens of index files, which must not crowd out the rest.
  const byReason = groupBy(
    found.sort((a, b) => b.score - a.score),
    ({ lead }) => [lead.why],
  );
  const varied = found.filter((one) => (byReason.get(one.lead.why)?.indexOf(one) ?? 0) < MOST_OF_A_KIND);
  return varied.slice(0, MOST_ENTRY_POINTS).map(({ lead }) => lead);
}

/** Only where to start and what is known, so that earlier paths do not anchor the reader. */
export async function unfilteredLeads(run: Run, sources: readonly string[]): Promise<StrategyLeads> {
  const known = [
    ...confirmedBugs(run.folder).map((bug) => ({ ...bug, passage: bug, why: "confirmed; do not report it again" })),
    ...candidatesOf(run).map((candidate) => ({ ...candidate, why: "already a candidate" })),
  ].map(({ id, title, passage, why }): Lead => {
    const [location] = run.citations.locations(passage);
    return {
      kind: "already_found",
      title: `${id}: ${clip(title, 120)}`,
      file: location?.path,
      line: location?.first,
      why,
    };
  });
  const rest = known.slice(MOST_LEADS).map(({ title }) => `- ${escapeMarkdown(title)}`);
  return {
    leads: [...(await entryPoints(run, sources)), ...known.slice(0, MOST_LEADS)],
    notes: rest.length > 0 ? ["### Also found already", rest.join("\n")] : [],
  };
}
