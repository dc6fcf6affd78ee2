import { posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { lookupTable } from "../../base/data/lookup.ts";
import { memoize } from "../../base/data/memoize.ts";
import { jaccard } from "../../base/statistics/set-similarity.ts";
import type { SourceFunction } from "./functions.ts";

/** Functions that should agree with each other. In a lifecycle pair the set-up comes first. */
export interface Group {
  kind: "lifecycle" | "sync_async" | "implementations" | "near_duplicates";
  why: string;
  members: SourceFunction[];
}

const RELEASES = "close dispose destroy cleanup teardown shutdown stop free release deinit drop del";
const OPPOSITES = lookupTable({
  open: "close",
  start: "stop end finish shutdown",
  begin: "end",
  init: `${RELEASES} reset`,
  initialize: `${RELEASES} reset`,
  constructor: RELEASES,
  setup: RELEASES,
  create: "destroy delete dispose",
  alloc: "free",
  allocate: "free release deallocate",
  acquire: "release",
  lock: "unlock",
  freeze: "release unfreeze",
  connect: "disconnect close",
  register: "unregister deregister",
  subscribe: "unsubscribe",
  add: "remove delete",
  set: "clear delete",
  on: "off",
  attach: "detach",
  mount: "unmount",
  install: "uninstall",
  load: "unload",
  enable: "disable",
  activate: "deactivate",
  enter: "exit leave",
  aenter: "aexit",
  getstate: "setstate",
  encode: "decode",
  encrypt: "decrypt",
  serialize: "deserialize",
});
// As calls these undo each other, but functions so named are mostly plain accessors.
const ONLY_AS_CALLS = new Set(["set", "on"]);
const FEWEST_TOKENS = 30;
const NEAR_DUPLICATE = 0.6;
const RARE_NAMES = 3;
const LARGEST_BUCKET = 20;

const partsOf = (name: string): string[] =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/\b(set|tear|clean|shut)[ _](up|down)\b/, "$1$2")
    .match(/[a-z\d]+/g) ?? [];

export const normalName = (name: string): string => partsOf(name).join(" ");

/** The normal names of what would undo this: `addListener` gives `remove listener`. */
export function oppositesOf(name: string): string[] {
  const parts = partsOf(name);
  return parts.flatMap((part, at) =>
    at === 0 || at === parts.length - 1
      ? (OPPOSITES[part]?.split(" ") ?? []).map((opposite) => parts.with(at, opposite).join(" "))
      : [],
  );
}

const homeOf = ({ path, owner }: SourceFunction): string => (owner ? `${posix.dirname(path)} ${owner}` : path);

function lifecyclePairs(functions: readonly SourceFunction[]): Group[] {
  const named = groupBy(functions, (one) => [`${homeOf(one)} ${normalName(one.name)}`]);
  return functions.flatMap((setup) => {
    const name = setup.name === setup.owner ? "constructor" : setup.name;
    if (ONLY_AS_CALLS.has(partsOf(name)[0] ?? "")) return [];
    const [teardown] = oppositesOf(name).flatMap((opposite) => named.get(`${homeOf(setup)} ${opposite}`) ?? []);
    return teardown
      ? [{ kind: "lifecycle" as const, why: "one should undo the other", members: [setup, teardown] }]
      : [];
  });
}

/** A name without the word that marks it as blocking or not. */
export const withoutTiming = (name = ""): string =>
  partsOf(name)
    .filter((part) => !/^(a?sync|aio|blocking)$/.test(part))
    .join(" ");

function syncAsyncPairs(functions: readonly SourceFunction[]): Group[] {
  const bareFiles = new Map([...new Set(functions.map(({ path }) => path))].map((path) => [path, withoutTiming(path)]));
  const isAsync = ({ code }: SourceFunction): boolean => /^[^({]*\basync\b/.test(code);
  const spellings = (one: SourceFunction): string[] => {
    const home = `${bareFiles.get(one.path)} ${withoutTiming(one.owner)}`;
    // Python marks the async twin with a bare "a", as in aclose.
    const bare = isAsync(one) && /^a[a-z]{3}/.test(one.name) ? [one.name.slice(1)] : [];
    return [one.name, ...bare].map((name) => `${home} ${withoutTiming(name)}`);
  };
  const fullName = ({ path, owner, name }: SourceFunction): string => normalName(`${path} ${owner} ${name}`);
  return [...groupBy(functions, spellings).values()].flatMap(([first, ...others]) => {
    const second = first && others.find((other) => fullName(other) !== fullName(first));
    return first && second
      ? [{ kind: "sync_async" as const, why: "they should differ only in waiting", members: [first, second] }]
      : [];
  });
}

function implementations(functions: readonly SourceFunction[]): Group[] {
  const methods = functions.filter(({ name, owner }) => name !== owner && !/^(constructor|__init__)$/.test(name));
  const byContract = groupBy(methods, ({ contracts, owner, name, path }) =>
    [...contracts, ...(owner ? [owner] : [])].map((contract) => `${contract}\0${name}\0${posix.extname(path)}`),
  );
  return [...byContract].flatMap(([key, all]) => {
    const members = [...new Map(all.filter(({ calls }) => calls.size > 0).map((one) => [homeOf(one), one])).values()];
    const [contract = ""] = key.split("\0");
    const isShared = members.length > 1 && members.some(({ contracts }) => contracts.includes(contract));
    return isShared
      ? [{ kind: "implementations" as const, why: `${members.length} implementations of ${contract}`, members }]
      : [];
  });
}

const tokensOf = ({ code }: SourceFunction): string[] =>
  code.replace(/\/\*[\s\S]*?\*\/|"""[\s\S]*?"""|(?<=\s)(\/\/|# ).*/g, "").match(/[\w$]+|[^\s\w]/g) ?? [];

const tokenPairsOf = (one: SourceFunction): Set<string> =>
  new Set(tokensOf(one).map((token, at, tokens) => `${tokens[at - 1]} ${token}`));

/** Only functions that share one of their rarest calls are compared, which keeps the work near linear. */
function nearDuplicates(functions: readonly SourceFunction[]): Group[] {
  const sized = functions.filter(({ calls, code }) => calls.size > 1 && code.length > 4 * FEWEST_TOKENS);
  const callers = groupBy(sized, ({ calls }) => calls);
  const callerCount = (call: string): number => callers.get(call)?.length ?? 0;
  const rarest = ({ calls }: SourceFunction): string[] =>
    [...calls]
      .filter((call) => callerCount(call) > 1)
      .sort((a, b) => callerCount(a) - callerCount(b))
      .slice(0, RARE_NAMES);
  const pairsOf = memoize(tokenPairsOf);
  const similarity = (a: SourceFunction, b: SourceFunction): number => jaccard(pairsOf(a), pairsOf(b));
  const taken = new Set<SourceFunction>();
  const groups: Group[] = [];
  for (const bucket of groupBy(sized, rarest).values())
    for (const [at, first] of bucket.entries()) {
      if (taken.has(first)) continue;
      const others = bucket.slice(at + 1, at + LARGEST_BUCKET).filter((other) => {
        const isNested = other.path === first.path && other.line <= first.endLine && first.line <= other.endLine;
        return (
          !taken.has(other) &&
          !isNested &&
          jaccard(first.calls, other.calls) >= 0.5 &&
          similarity(first, other) >= NEAR_DUPLICATE
        );
      });
      if (!others[0]) continue;
      const members = [first, ...others];
      for (const member of members) taken.add(member);
      groups.push({
        kind: "near_duplicates",
        why: `${Math.round(100 * similarity(first, others[0]))}% of their code is the same`,
        members,
      });
    }
  return groups;
}

export const parallelGroups = (functions: readonly SourceFunction[]): Group[] =>
  [lifecyclePairs, syncAsyncPairs, implementations, nearDuplicates].flatMap((find) => find(functions));
