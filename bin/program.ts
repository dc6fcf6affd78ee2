import type { Program } from "../src/host/program.ts";
import { toolsets } from "../tools/index.ts";
import { skillRead } from "../tools/skills.ts";

export const program: Program = {
  commonTools: [skillRead],
  toolsets,
};
