import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/base/package/files.ts";
import { PHOENIX_PYTHON } from "../test/traces/phoenix-server.ts";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";
import { startServer } from "./harness/rpc.ts";
import { writeOtlp } from "./traces/generate.ts";
import { phoenixRate } from "./traces/phoenix-rate.ts";

const [MANY, MILLION, SENT_TO_PHOENIX] = [100_000, 1_000_000, 5000];

async function importInto(root, file, spans, memory = false) {
  const run = await timeNode([PLUMBLINE, "trace", "import", file, "--json"], { cwd: root, memory });
  if (JSON.parse(run.stdout).added !== spans) throw new Error(`Expected ${spans} new spans, got ${run.stdout}`);
  return run;
}

async function* importSpeed(scratch) {
  const file = join(scratch, "lines.jsonl");
  writeOtlp(file, MANY, "lines");
  const inFreshFolder = (run) => async () => {
    const root = mkdtempSync(join(scratch, "run-"));
    return (await run(root).finally(() => rmSync(root, { recursive: true }))).ms;
  };
  const [ours, bare] = await interleaved(3, [
    inFreshFolder((root) => importInto(root, file, MANY)),
    inFreshFolder((root) => timeNode([packagePath("bench", "traces", "bare-import.mjs"), file, join(root, "bare.db")])),
  ]);
  yield {
    name: "Import 100,000 spans",
    unit: "ms",
    value: ours,
    baseline: { name: "bare parse and insert", value: bare },
    limit: { maxRatio: 2.5 },
  };
  if (!PHOENIX_PYTHON)
    return console.error("Phoenix is not installed, so its rate is left out. Run .ci/setup/traces.sh.");
  const baseline = {
    name: "Phoenix, first 5,000 over OTLP",
    value: await phoenixRate(mkdtempSync(join(scratch, "phoenix-")), SENT_TO_PHOENIX),
  };
  yield { name: "Spans stored per second", unit: "spans/s", value: (MANY / ours) * 1000, baseline };
}

async function* atScale(root) {
  const file = join(root, "document.json");
  writeOtlp(file, MILLION, "document");
  const { ms, megabytes } = await importInto(root, file, MILLION, true);
  rmSync(file);
  yield { name: "Import a million spans from one JSON document", unit: "ms", value: ms };
  yield { name: "Peak memory of that import", unit: "MB", value: megabytes, limit: { max: 300 } };

  const server = await startServer([PLUMBLINE, "serve", "--root", root]);
  const timed = (tool, args) => async () => {
    const started = performance.now();
    await server.call(tool, args);
    return performance.now() - started;
  };
  const { traces } = await server.call("trace_sample", { size: 30 });
  await server.call("trace_note", { notes: traces.map(({ trace_id, input }) => ({ trace_id, text: input })) });
  const [sample, outliers, read, report] = await interleaved(5, [
    timed("trace_sample", {}),
    timed("trace_sample", { strategy: "outliers" }),
    timed("trace_read", { trace_id: traces[0].trace_id }),
    timed("trace_report", {}),
  ]);
  await server.close();
  yield { name: "`trace_sample` on a million spans", unit: "ms", value: sample, limit: { max: 200 } };
  yield { name: "The same, for outliers", unit: "ms", value: outliers, limit: { max: 200 } };
  yield { name: "`trace_read` on a million spans", unit: "ms", value: read, limit: { max: 200 } };
  yield { name: "`trace_report` on a million spans", unit: "ms", value: report, limit: { max: 2000 } };
}

export const benchmark: Benchmark = async function* (scratch) {
  yield* importSpeed(scratch);
  yield* atScale(scratch);
};
