import { posix } from "node:path";
import type { Context } from "../base/call/context.ts";
import type { JsonObject } from "../base/data/json.ts";
import { editJson } from "../base/data/json-edit.ts";
import { Failure, invalidArgument } from "../base/errors/failure.ts";
import { warning } from "../base/errors/problem.ts";
import { encodeText } from "../base/text/encoding.ts";
import { readDocument } from "../base/text/read.ts";
import { writeAtomically } from "../base/workspace/atomic-write.ts";
import type { FileTree } from "../repository/projects/file-tree.ts";
import { openRepository } from "../repository/projects/repository.ts";
import { type Config, checksFor, readConfig } from "./config/config.ts";
import { TABLE } from "./criteria/table.ts";
import { type Chain, chainOf, checkPolicy, loadPolicy, PRESETS } from "./policy/chain.ts";
import { type Assessment, evaluate, failedIds } from "./report/evaluate.ts";

interface Arguments {
  action: "show" | "new";
  name?: string;
  from?: string;
  disable?: string[];
  override?: Record<string, JsonObject>;
  pass_rate?: number;
  activate?: boolean;
  overwrite?: boolean;
}

function draftPolicy({ name, from, disable = [], override = {}, pass_rate }: Arguments, tree: FileTree): JsonObject {
  const base = from === undefined ? undefined : loadPolicy(from, tree);
  const isExtra = (id: string): boolean => TABLE.extras.some((extra) => extra.id === id);
  const idsFor = (name: string): string[] =>
    TABLE.pillars.some(({ id }) => id === name)
      ? TABLE.criteria.filter(({ pillar }) => pillar === name).map(({ id }) => id)
      : [name];
  const ids = [...new Set([...(base?.disable ?? []), ...disable.flatMap(idsFor)])];
  const merged = Object.keys({ ...base?.override, ...override }).map((id) => [
    id,
    { ...base?.override[id], ...checksFor("override").object(id, override[id]) },
  ]);
  const passRate = pass_rate ?? base?.pass_rate;
  return {
    name,
    criteria: { disable: ids.filter((id) => !isExtra(id)), override: Object.fromEntries(merged) },
    extras: { disable: ids.filter(isExtra) },
    ...(passRate !== undefined && { thresholds: { passRate } }),
  };
}

/** What a chain takes out of view, and the levels that it puts out of reach. */
function effectsOf(chain: Chain, before: Assessment, after: Assessment) {
  const emptied = (has: (criterion: Chain["criteria"][number]) => boolean): boolean =>
    before.criteria.some(has) && !after.criteria.some(has);
  const hides = failedIds(before.criteria).filter((id) => !chain.criteria.some((kept) => kept.id === id));
  const levelAndScore = ({ level, score }: Assessment) => ({ level, score });
  const problems = [
    ...(hides.length > 0
      ? [
          warning(
            "hides_failures",
            `It hides what fails today: ${hides.join(", ")}. A lower impact would keep these in view.`,
          ),
        ]
      : []),
    ...TABLE.pillars
      .filter(({ id }) => emptied(({ pillar }) => pillar === id))
      .map(({ name }) => warning("empty_pillar", `It switches off the whole pillar ${name}.`)),
    ...[1, 2, 3, 4, 5]
      .filter((number) => emptied(({ level }) => level === number))
      .map((number) =>
        warning(
          "empty_level",
          `It leaves level ${number} without criteria, so neither it nor a higher one can be reached.`,
        ),
      ),
  ];
  return { hides, before: levelAndScore(before), after: levelAndScore(after), problems };
}

function configListing(sources: readonly string[], { file }: Config, tree: FileTree): { path: string; bytes: Buffer } {
  const path = tree.workspace.writePath(file, [".json"]);
  const document = tree.isFile(file)
    ? readDocument(path, file)
    : ({ text: "", encoding: "utf-8", bom: false } as const);
  return { path, bytes: encodeText(editJson(document.text, file, ["policies"], sources), document) };
}

export async function managePolicy(args: Arguments, context: Context) {
  const repository = await openRepository(context);
  const { tree } = repository;
  const config = readConfig(tree);
  const compare = async (from: Chain, to: Chain) => {
    const { problems, ...effects } = effectsOf(to, await evaluate(repository, from), await evaluate(repository, to));
    const ofPolicies = tree.problems.filter(({ code }) => code === "unknown_id" || code === "unknown_key");
    return {
      ok: true,
      policies: to.policies,
      pass_rate: to.passRate,
      ...effects,
      problems: [...ofPolicies, ...problems],
    };
  };
  if (args.action === "show") {
    const sources = args.from ? [args.from] : config.policies;
    return {
      ...(await compare(chainOf([]), chainOf(sources.map((source) => loadPolicy(source, tree))))),
      presets: PRESETS,
    };
  }

  if (!/^\w[\w.-]{0,80}$/.test(args.name ?? ""))
    throw invalidArgument(`A new policy needs a name such as strict-frontend; got ${JSON.stringify(args.name ?? "")}.`);
  const path = `policies/${args.name?.replace(/\.json$/, "")}.json`;
  const target = context.workspace.writePath(path, [".json"]);
  if (tree.exists(path) && !args.overwrite)
    throw new Failure("output_exists", `${path} exists.`, "Choose another name, or pass overwrite to replace it.");
  const json = draftPolicy(args, tree);
  const policy = checkPolicy(json, `./${path}`, tree.problems);
  const isThis = (source: string): boolean => posix.normalize(source) === path;
  const sources = config.policies.some(isThis) ? config.policies : [...config.policies, policy.source];
  const chain = sources.map((source) => (isThis(source) ? policy : loadPolicy(source, tree)));
  const result = await compare(chainOf(chain.filter((link) => link !== policy)), chainOf(chain));
  const listing = args.activate ? configListing(sources, config, tree) : undefined;
  await writeAtomically(target, `${JSON.stringify(json, null, 2)}\n`);
  if (listing) await writeAtomically(listing.path, listing.bytes);
  const active = listing !== undefined || config.policies.some(isThis);
  return {
    ...result,
    path,
    active,
    next: active ? undefined : `It is not in force until ${config.file} lists it; activate does that.`,
  };
}
