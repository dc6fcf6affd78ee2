import type { Context } from "../../base/call/context.ts";
import { runCommand } from "../../base/commands/run.ts";
import { type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { type Span, startReceiver } from "../../traces/index.ts";
import { describeExit, programFault } from "../programs/program.ts";
import { modelLines } from "./model-lines.ts";
import { addLine, emptyTrace, readTrace, type Trace } from "./trace.ts";
import { WrapFiles } from "./wrap-files.ts";

const exporterVariables = (url: string): Record<string, string> => ({
  OTEL_EXPORTER_OTLP_ENDPOINT: url,
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${url}/v1/traces`,
  OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
  OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: "http/protobuf",
  // The usual five seconds outlast a short run.
  OTEL_BSP_SCHEDULE_DELAY: "50",
});

/** Runs the app once with its arguments on stdin, and collects its wraps and the model spans that it exports. */
export async function runApp(context: Context, command: string[], input: JsonObject, seconds: number): Promise<Trace> {
  const batches: Span[][] = [];
  const refusals = new Set<string>();
  const receiver = await startReceiver({
    onSpans: (batch) => void batches.push(batch),
    onRefusal: (message) => void (/\/v1\/(metrics|logs)/.test(message) || refusals.add(message)),
  });
  let files: WrapFiles | undefined;
  try {
    files = new WrapFiles();
    files.reset();
    const { exitCode, timedOut, stderr } = await runCommand(command, {
      cwd: context.workspace.root,
      env: { ...context.env, ...exporterVariables(receiver.url), ...files.env },
      input: `${stringifyJson(input)}\n`,
      timeoutMs: seconds * 1000,
      signal: context.signal,
    });
    const trace = emptyTrace();
    if (exitCode !== 0) {
      const { message } = programFault(
        timedOut ? `did not finish within ${seconds} s` : describeExit(exitCode),
        stderr.toString(),
      );
      trace.problems.push(error("app_failed", message));
    }
    addLine(trace, { type: "kwargs", value: input });
    await readTrace(files.trace, "the app's trace", trace);
    for (const line of modelLines(batches.flat())) addLine(trace, line);
    trace.problems.push(...[...refusals].map((message): Problem => warning("bad_spans", message)));
    return trace;
  } finally {
    files?.remove();
    await receiver.close();
  }
}
