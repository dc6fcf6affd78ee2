import type { Program } from "../src/host/program.ts";

export const toolsets: Program["toolsets"] = {
  tour: async () => (await import("./tours.ts")).tours,
  eval: async () => (await import("./evals.ts")).evals,
  trace: async () => (await import("./traces.ts")).traces,
  policy: async () => (await import("./policy.ts")).policy,
  quality: async () => (await import("./quality.ts")).quality,
  test: async () => (await import("./testing.ts")).testing,
  readiness: async () => (await import("./readiness.ts")).readiness,
  memory: async () => (await import("./memory.ts")).memory,
  evidence: async () => (await import("./evidence.ts")).evidence,
  visual: async () => (await import("./visual.ts")).visual,
};
