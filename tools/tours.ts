import type { Toolset } from "../src/host/program.ts";

export const tours: Toolset = {
  name: "tours",
  purpose: "Plan, write, play and repair CodeTour walkthroughs",
  tools: [],
};
