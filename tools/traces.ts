import type { Toolset } from "../src/host/program.ts";

export const traces: Toolset = {
  name: "traces",
  purpose: "Import LLM traces, note their failures and count them",
  tools: [],
};
