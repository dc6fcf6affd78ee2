import type { Program } from "../src/host/program.ts";
import { filesInForce } from "../src/policy/files/locate.ts";
import { toolsets } from "../tools/index.ts";
import { skillRead } from "../tools/skills/tools.ts";

export const program: Program = {
  commonTools: [skillRead],
  toolsets,
  loadParsers: async () => (await import("../src/repository/languages/index.ts")).loadGrammars(),
  async judgeCommand(context, command) {
    if (filesInForce(context.workspace.root, context.env, context.governance).length === 0)
      return { decision: "allow", reason: "No policy is in force." };
    return (await import("../src/policy/enforcement/check.ts")).judgeOwnCommand(command, context);
  },
};
