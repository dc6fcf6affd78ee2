import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { JsonObject } from "../../base/data/json.ts";
import { parseConfig } from "../../base/data/json-edit.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { packagePath } from "../../base/package/files.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { readText } from "../../base/text/read.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import { checksFor } from "../config/config.ts";
import { type Criterion, EFFORTS, type Rule, SCOPES, TABLE, type Traits, WEIGHTS } from "../criteria/table.ts";

export const PRESETS = ["strict", "ai-only", "repo-health-only"];
const DEFAULT_PASS_RATE = 0.8;

export interface Policy {
  name: string;
  source: string;
  /** Ids of criteria and of extras. */
  disable: string[];
  override: Record<string, Partial<Traits>>;
  pass_rate?: number;
}

export type Chain = ReturnType<typeof chainOf>;

const idsOf = (rules: readonly Rule[]): string[] => rules.map(({ id }) => id);

const CHOICES = new Map<string, readonly unknown[]>([
  ["pillar", TABLE.pillars.map(({ id }) => id)],
  ["level", [1, 2, 3, 4, 5]],
  ["scope", SCOPES],
  ["impact", Object.keys(WEIGHTS)],
  ["effort", EFFORTS],
]);

/** An invalid value throws. An unknown name is left out, with a warning in `problems`. */
export function checkPolicy(json: JsonObject, source: string, problems: Problem[]): Policy {
  const check = checksFor(source);
  function isKnown(place: string, name: string, known: readonly string[], code = "unknown_id"): boolean {
    if (known.includes(name)) return true;
    const message = `${place} names ${JSON.stringify(name)}, which is unknown there. ${didYouMean(name, known, 1)}`;
    problems.push({ severity: "warning", code, message, file: source });
    return false;
  }
  function section(key: string, value: unknown, keys: readonly string[]): JsonObject {
    const object = check.object(key, value);
    if ("add" in object) check.refuse(`${key}.add`, "left out, since a policy is data and adds no checks", object.add);
    for (const name of Object.keys(object)) isKnown(key, name, keys, "unknown_key");
    return object;
  }
  function traitsOf(id: string, value: unknown): Partial<Traits> {
    const traits = check.object(`criteria.override.${id}`, value);
    for (const [trait, given] of Object.entries(traits)) {
      const [key, choices] = [`criteria.override.${id}.${trait}`, CHOICES.get(trait)];
      if (choices) check.oneOf(key, given, choices);
      else if (trait === "title") check.text(key, given);
      else check.oneOf(`a key of criteria.override.${id}`, trait, ["title", ...CHOICES.keys()]);
    }
    return traits as Partial<Traits>;
  }
  section("The policy", json, ["name", "version", "description", "$schema", "criteria", "extras", "thresholds"]);
  const criteria = section("criteria", json.criteria, ["disable", "override"]);
  const extras = section("extras", json.extras, ["disable"]);
  const { passRate } = section("thresholds", json.thresholds, ["passRate"]);
  if (passRate !== undefined && !(typeof passRate === "number" && passRate >= 0 && passRate <= 1))
    check.refuse("thresholds.passRate", "a number from 0 to 1", passRate);
  const disabled = (key: string, ids: unknown, rules: readonly Rule[]): string[] =>
    check.texts(key, ids).filter((id) => isKnown(key, id, idsOf(rules)));
  const overrides = Object.entries(check.object("criteria.override", criteria.override))
    .map(([id, value]) => [id, traitsOf(id, value)] as const)
    .filter(([id]) => isKnown("criteria.override", id, idsOf(TABLE.criteria)));
  return {
    name: check.text("name", json.name),
    source,
    disable: [
      ...disabled("criteria.disable", criteria.disable, TABLE.criteria),
      ...disabled("extras.disable", extras.disable, TABLE.extras),
    ],
    override: Object.fromEntries(overrides),
    pass_rate: passRate as number | undefined,
  };
}

/** Reads a preset, or a file from the repository's folder. */
export function loadPolicy(source: string, tree: FileTree): Policy {
  if (/\.[cm]?[jt]s$|^@/.test(source))
    throw new Failure("policy_is_code", `${source} is a module, and a policy is never executed.`, "Write it as JSON.");
  const path = PRESETS.includes(source)
    ? packagePath("references", "readiness", "policies", `${source}.json`)
    : tree.context.workspace.readPath(resolve(tree.workspace.root, source));
  if (!existsSync(path))
    throw new Failure(
      "not_found",
      `There is no policy ${source}.`,
      `Paths start at the repository. The presets are ${PRESETS.join(", ")}.`,
    );
  return checkPolicy(parseConfig(readText(path, source), source), source, tree.problems);
}

/** Disables add up. For each overridden field and for the pass rate, the last policy wins. */
export function chainOf(policies: Policy[]) {
  const isOn = ({ id }: Rule): boolean => !policies.some(({ disable }) => disable.includes(id));
  return {
    policies,
    criteria: TABLE.criteria
      .filter(isOn)
      .map(
        (criterion): Criterion =>
          Object.assign({}, criterion, ...policies.map(({ override }) => override[criterion.id])),
      ),
    extras: TABLE.extras.filter(isOn),
    passRate: policies.findLast(({ pass_rate }) => pass_rate !== undefined)?.pass_rate ?? DEFAULT_PASS_RATE,
  };
}
