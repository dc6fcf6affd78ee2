import type { Toolset } from "../src/host/program.ts";

export const evals: Toolset = {
  name: "evals",
  purpose: "Score a dataset, compare runs and calibrate judges",
  tools: [],
};
