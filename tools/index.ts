import type { Toolset } from "../src/host/program.ts";
import { evals } from "./evals.ts";
import { evidence } from "./evidence.ts";
import { policy } from "./policy.ts";
import { quality } from "./quality.ts";
import { tours } from "./tours.ts";
import { traces } from "./traces.ts";
import { visual } from "./visual.ts";

export const toolsets: readonly Toolset[] = [tours, evals, traces, policy, quality, evidence, visual];
