import type { TestCase } from "../../repository/languages/common/language.ts";

export type Group = "spec" | "scenario" | "boundary" | "other";

export const REQUIREMENT_TAG = /\[Req:[^\]]*\]/i;

const GROUP_NAMES: readonly [Group, RegExp][] = [
  ["scenario", /scenario[\W_]*\d|fitness/i],
  ["boundary", /boundar|edge[\W_]?case|defensive|\[Req: *inferred/i],
  ["spec", /requirement|spec[\W_]?section|\[Req:/i],
];

/** The group that a test's class or block names, or else its own name, or else its tag. */
export function groupOf({ suites, name }: TestCase, tag = ""): Group {
  for (const text of [suites.join(" "), `${name} ${tag}`]) {
    const [group] = GROUP_NAMES.find(([, pattern]) => pattern.test(text)) ?? [];
    if (group) return group;
  }
  return "other";
}

export function countGroups(tests: readonly { group: Group; tag?: string; crossVariant: boolean }[]) {
  const groups = { spec: 0, scenario: 0, boundary: 0, other: 0 };
  const requirement_tags = { formal: 0, user_confirmed: 0, inferred: 0, other: 0, untagged: 0 };
  let varied = 0;
  for (const { group, tag, crossVariant } of tests) {
    groups[group]++;
    const tier = /^\[Req: *(formal|inferred|user.confirmed)/i
      .exec(tag ?? "")?.[1]
      ?.toLowerCase()
      .replace(/\W/, "_");
    requirement_tags[(tier ?? (tag ? "other" : "untagged")) as keyof typeof requirement_tags]++;
    if (crossVariant) varied++;
  }
  return {
    groups,
    requirement_tags,
    cross_variant: { tests: varied, share: Number((varied / (tests.length || 1)).toFixed(3)) },
  };
}
