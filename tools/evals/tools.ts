import type { Toolset } from "../../src/host/program.ts";
import { ADDS, defineTool, READ_ONLY, REPLACES, RUNS_COMMANDS } from "../../src/host/tool/definition.ts";
import * as schemas from "./schemas.ts";

const readable = () => import("./print.ts");

const evalRun = defineTool({
  name: "eval_run",
  description:
    "Score a dataset of LLM or app outputs with code checks or judges, and get pass rates with 95% intervals. Use it to measure quality or gate CI, instead of writing an eval script. Give dataset or rows, and evaluators. Runs are stored and resumable.",
  input: schemas.runInput,
  output: schemas.runOutput,
  annotations: RUNS_COMMANDS,
  cli: {
    positional: "dataset",
    afterDashes: (command) => ({ task: { command } }),
    render: async (result) => (await readable()).renderRun(result),
  },
  run: async (args, context) => (await import("../../src/evals/run/start.ts")).runEvals(context, args),
});

const evalResults = defineTool({
  name: "eval_results",
  description:
    "Read an eval run's summary and rows. Use it to see why rows failed, wait for a run, or export it. Without run it lists the runs.",
  input: schemas.resultsInput,
  output: schemas.resultsOutput,
  annotations: REPLACES,
  paged: ["results", "runs"],
  cli: {
    positional: "run",
    unshown: ({ output }) => (output ? ["results"] : []),
    render: async (result) => (await readable()).renderResults(result),
  },
  run: async (args, context) => (await import("../../src/evals/run/read-results.ts")).readResults(context, args),
});

const evalGrade = defineTool({
  name: "eval_grade",
  description:
    "Be the judge of a run that is awaiting_grades; no API key is needed. Call it for items, then with your grades, until pending is 0.",
  input: schemas.gradeInput,
  output: schemas.gradeOutput,
  annotations: ADDS,
  paged: ["items"],
  cli: { positional: "run", render: async (result) => (await readable()).renderGrade(result) },
  run: async (args, context) => (await import("../../src/evals/grade/grade.ts")).gradeRun(context, args),
});

const evalCompare = defineTool({
  name: "eval_compare",
  description:
    "Test whether a change made evals better or worse. Use it before claiming a gain: it pairs two runs' rows by id, lists those that broke, and says unclear when chance could explain the difference.",
  input: schemas.compareInput,
  output: schemas.compareOutput,
  annotations: REPLACES,
  paged: ["broken_rows"],
  cli: { positional: "candidate", render: async (result) => (await readable()).renderComparison(result) },
  run: async (args, context) => (await import("../../src/evals/compare/compare.ts")).compareRuns(context, args),
});

const evalCalibrate = defineTool({
  name: "eval_calibrate",
  description:
    "Check a judge against labelled rows of its run. Use it before trusting a judge's pass rate: it gives TPR, TNR, kappa and the corrected rate of the other rows.",
  input: schemas.calibrateInput,
  output: schemas.calibrateOutput,
  annotations: READ_ONLY,
  paged: ["disagreements"],
  cli: { positional: "run", render: async (result) => (await readable()).renderCalibration(result) },
  run: async (args, context) => (await import("../../src/evals/calibrate/calibrate.ts")).calibrate(context, args),
});

const evalCapture = defineTool({
  name: "eval_capture",
  description:
    "Turn one real run of an LLM app into an audited dataset entry. Use it to build an eval dataset: it records the app's wrap() calls (plumbline-mcp/capture) and OTLP model spans. Give command, input and output, or an existing pixie trace.",
  input: schemas.captureInput,
  output: schemas.captureOutput,
  annotations: RUNS_COMMANDS,
  cli: {
    positional: "trace",
    afterDashes: (command) => ({ command }),
    render: async (result) => (await readable()).renderCapture(result),
  },
  run: async (args, context) => (await import("../../src/evals/capture/capture.ts")).capture(context, args),
});

export const evals: Toolset = {
  name: "evals",
  purpose: "Score a dataset, compare runs and calibrate judges",
  skill: "eval-driven-dev",
  tools: [evalRun, evalResults, evalGrade, evalCompare, evalCalibrate, evalCapture],
  commands: [
    {
      usage: "eval worker",
      description: "Do the rows that runs put on the Redis of PLUMBLINE_REDIS_URL",
      options: { "--queue <name>": "Default: default", "--concurrency <rows>": "Rows at once. Default: 3" },
      run: async (call) => (await import("./worker-command.ts")).runWorker(call),
    },
  ],
};
