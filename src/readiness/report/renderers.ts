import { percent } from "../../base/html/components.ts";
import { escapeMarkdown, markdownTable } from "../../base/text/markdown.ts";
import { agentrcReport } from "./agentrc.ts";
import { dashboard } from "./dashboard.ts";
import { type Assessment, failedIds, levelName, nextStep, pillarsOf } from "./evaluate.ts";

function markdown(assessment: Assessment): string {
  const { repository, chain, level, score, grade, criteria, extras, fixes, areas } = assessment;
  const part = (heading: string, columns: string[], rows: (string | number)[][] = []): string[] =>
    rows.length > 0 ? [`## ${heading}`, markdownTable(columns, rows)] : [];
  const policies = escapeMarkdown(chain.policies.map(({ name }) => name).join(", ")) || "default";
  const blocks = [
    `# AI readiness of ${escapeMarkdown(repository.root.name)}`,
    `Level ${level} (${levelName(level)}), grade ${grade}, score ${percent(score)}. Policy: ${policies}. ${nextStep(assessment) ?? ""}`.trim(),
    ...part(
      "Fixes",
      ["When", "Criterion", "Fix"],
      fixes.map(({ bucket, id, fix }) => [bucket, id, fix]),
    ),
    ...part(
      "Pillars",
      ["Pillar", "Passed"],
      pillarsOf(criteria).map(({ name, passed, total }) => [name, `${passed} of ${total}`]),
    ),
    ...part(
      "Criteria",
      ["Criterion", "Level", "Status", "Why", "Evidence"],
      criteria.map((each) => [
        each.id,
        each.level,
        each.status,
        each.reason.replaceAll("`", ""),
        each.evidence.join(", "),
      ]),
    ),
    ...part(
      "Areas",
      ["Area", "Fails"],
      areas?.map(({ area, criteria: own }) => [area.name, failedIds(own).join(", ")]),
    ),
    ...part(
      "Extras",
      ["Extra", "Status", "Why"],
      extras.map(({ id, status, reason }) => [id, status, reason]),
    ),
  ];
  return `${blocks.join("\n\n")}\n`;
}

export const RENDERERS = {
  ".html": dashboard,
  ".md": markdown,
  ".json": (assessment: Assessment) => `${JSON.stringify(agentrcReport(assessment), null, 2)}\n`,
};
