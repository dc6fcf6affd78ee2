import type { Toolset } from "../src/host/program.ts";

export const quality: Toolset = {
  name: "quality",
  purpose: "Audit a codebase for bugs in gated phases and prove each fix",
  tools: [],
};
