import type { Toolset } from "../src/host/program.ts";

export const policy: Toolset = {
  name: "policy",
  purpose: "Check tool calls against a governance policy and audit them",
  tools: [],
};
