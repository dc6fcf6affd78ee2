import { type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { readTrace } from "../capture/trace.ts";
import { WrapFiles } from "../capture/wrap-files.ts";
import { parsedIfJson } from "../dataset/paths.ts";
import { collapse, isEntry, namedValues } from "../dataset/pixie.ts";
import type { Plan, Task } from "../plan/types.ts";
import { openProgram, Pool } from "../programs/pool.ts";
import { printedValue } from "../programs/printed.ts";
import { programOptions } from "../programs/program.ts";
import { RowFault } from "../steps/outcome.ts";
import type { Services, Step } from "../steps/services.ts";

function inputsToReplay(row: JsonObject): Record<string, unknown> | undefined {
  const inputs = namedValues(parsedIfJson(row.eval_input));
  return inputs.length > 0 ? Object.fromEntries(inputs.map(({ name, value }) => [name, value])) : undefined;
}

/** What the app wrapped as its output counts before what it printed. */
async function wrappedFields(files: WrapFiles): Promise<JsonObject> {
  if (!files.hasLines) return {};
  const { wraps, problems } = await readTrace(files.trace, "the task's trace");
  if (problems[0]) throw new RowFault(problems[0].message);
  const output = collapse(wraps.filter(({ purpose }) => purpose === "output"));
  return { ...(output !== undefined && { output }), eval_output: wraps.filter(({ purpose }) => purpose !== "input") };
}

/** Runs the user's app on a row, and gives the fields that it adds. */
export function openCommandTask(plan: Plan, services: Services): Step<JsonObject> {
  const { command = [], persistent = false } = plan.task as Task;
  const pool = new Pool(() => {
    const files = new WrapFiles();
    const options = { ...programOptions(plan, services), env: { ...services.env, ...files.env } };
    const program = openProgram(command, persistent, options);
    async function close(): Promise<void> {
      await program.close();
      files.remove();
    }
    return { files, program, close };
  });
  return {
    retries: plan.max_retries ?? 0,
    make: (row) =>
      pool.use(async ({ files, program }) => {
        files.reset(inputsToReplay(row));
        // An entry's arguments also stand at the top, where the app found them when it was captured.
        const given = isEntry(row) ? { ...row, ...(row.input_data as JsonObject) } : row;
        const printed = await program.ask(stringifyJson(given));
        const output = persistent ? printedValue(printed) : printed.replace(/\r?\n$/, "");
        return { output, ...(await wrappedFields(files)) };
      }),
    close: () => pool.close(),
  };
}
