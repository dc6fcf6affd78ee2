import { invalidArgument } from "../../src/base/errors/failure.ts";
import { printable } from "../../src/base/text/printable.ts";
import { runQueueWorker } from "../../src/evals/queue/worker.ts";
import type { ExtraCommand } from "../../src/host/program.ts";

export const runWorker: ExtraCommand["run"] = async ({ options, context, io }) => {
  const { queue = true, concurrency = "3" } = options as { queue?: string; concurrency?: string };
  if (!/^[1-9]\d{0,2}$/.test(concurrency))
    throw invalidArgument(`Expected a concurrency from 1 to 999, got "${concurrency}".`);
  const log = (line: string): void => void io.stdout.write(`${printable(line)}\n`);
  await runQueueWorker(context, { queue, concurrency: Number(concurrency), log });
  return 0;
};
