import * as z from "zod";
import { Failure } from "../../src/base/errors/failure.ts";
import { didYouMean } from "../../src/base/text/nearest.ts";
import { loadSkill, skillNames } from "../../src/host/skills/catalog.ts";
import { defineTool, READ_ONLY } from "../../src/host/tool/definition.ts";

export const skillRead = defineTool({
  name: "skill_read",
  description:
    "Read a skill: which tools to call in what order, and what to judge yourself. Use it before a larger job. Without a name it lists the skills.",
  input: z.object({
    name: z.string().optional(),
    file: z.string().optional().describe("Another file of that skill"),
  }),
  output: z.object({
    skills: z.array(z.object({ name: z.string(), description: z.string() })).optional(),
    text: z.string().optional(),
    files: z.array(z.string()).optional(),
  }),
  annotations: READ_ONLY,
  rootless: true,
  cli: {
    positional: "name",
    render: ({ text, skills = [] }) =>
      text ?? skills.map(({ name, description }) => `${name}\n  ${description}`).join("\n"),
  },
  async run({ name, file = "SKILL.md" }) {
    const names = skillNames();
    if (name === undefined) {
      const skills = names.map(loadSkill).map(({ name, description }) => ({ name, description }));
      return { ok: true, skills, next: "Call skill_read with the name that fits the job." };
    }
    if (!names.includes(name)) throw new Failure("not_found", `There is no skill "${name}".`, didYouMean(name, names));
    const { files } = loadSkill(name);
    const paths = Object.keys(files);
    if (!paths.includes(file))
      throw new Failure("not_found", `The skill ${name} has no file "${file}".`, `It has ${paths.join(", ")}.`);
    return { ok: true, text: files[file], files: paths };
  },
});
