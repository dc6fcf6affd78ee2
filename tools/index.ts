import type { Program } from "../src/host/program.ts";

export const toolsets: Program["toolsets"] = {
  tour: async () => (await import("./tours/tools.ts")).tours,
  eval: async () => (await import("./evals/tools.ts")).evals,
  trace: async () => (await import("./traces/tools.ts")).traces,
  policy: async () => (await import("./policy/tools.ts")).policy,
  quality: async () => (await import("./quality/tools.ts")).quality,
  test: async () => (await import("./testing/tools.ts")).testing,
  readiness: async () => (await import("./readiness/tools.ts")).readiness,
  memory: async () => (await import("./memory/tools.ts")).memory,
  evidence: async () => (await import("./evidence/tools.ts")).evidence,
  visual: async () => (await import("./visual/tools.ts")).visual,
};
