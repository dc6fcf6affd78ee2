import { once } from "node:events";
import { invalidArgument } from "../../src/base/errors/failure.ts";
import { printable } from "../../src/base/text/printable.ts";
import { plural } from "../../src/base/text/wording.ts";
import type { ExtraCommand, Io } from "../../src/host/program.ts";
import type { LoopbackServer } from "../../src/traces/http/loopback.ts";
import { importSpans } from "../../src/traces/import/writer.ts";
import { startReceiver } from "../../src/traces/otlp/receiver.ts";
import { STRATEGIES } from "../../src/traces/reading/sample.ts";
import { startReview } from "../../src/traces/review/server.ts";

type Call = Parameters<ExtraCommand["run"]>[0];

const OTLP_HTTP_PORT = 4318;

function wholeNumber(flag: string, given: unknown, fallback: number, largest = Number.MAX_SAFE_INTEGER): number {
  if (given === undefined) return fallback;
  if (/^\d+$/.test(String(given)) && Number(given) <= largest) return Number(given);
  throw invalidArgument(`Expected --${flag} to be a whole number from 0 to ${largest}, got "${given}".`);
}

async function untilInterrupted(server: LoopbackServer, { signal }: Io): Promise<void> {
  if (!signal.aborted) await once(signal, "abort");
  await server.close();
}

export async function collect({ options, context, io }: Call): Promise<number> {
  let total = 0;
  const server = await startReceiver({
    port: wholeNumber("port", options.port, OTLP_HTTP_PORT, 65_535),
    // Each request is stored before it is answered, so what an exporter counts as sent is never lost.
    async onSpans(batch) {
      const { spans, added, traces } = await importSpans(context, batch, options.project as string | undefined);
      total += added;
      io.stderr.write(`Received ${plural(spans, "span")} of ${plural(traces, "trace")}, ${added} new.\n`);
    },
    onRefusal: (message) => io.stderr.write(`${printable(`Refused: ${message}`)}\n`),
  });
  io.stdout.write(
    `Collecting traces. Ctrl-C stops. Start your app with:\n  OTEL_EXPORTER_OTLP_ENDPOINT=${server.url} OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf\n`,
  );
  await untilInterrupted(server, io);
  io.stdout.write(`Stored ${plural(total, "new span")}.\n`);
  return 0;
}

export async function review({ options, context, io }: Call): Promise<number> {
  const {
    project,
    search,
    label,
    since,
    reviewer = io.env.USER ?? io.env.USERNAME ?? "reviewer",
  } = options as Record<string, string | undefined>;
  const strategy = STRATEGIES.find((name) => name === (options.strategy ?? "diverse"));
  if (!strategy)
    throw invalidArgument(`Expected --strategy to be ${STRATEGIES.join(", ")}, got "${options.strategy}".`);
  const [seed, port] = [wholeNumber("seed", options.seed, 0), wholeNumber("port", options.port, 0, 65_535)];
  const server = await startReview(context, {
    project,
    search,
    label,
    since,
    reviewer,
    strategy,
    seed,
    port,
    uncoded: options.uncoded === true,
    reviewed: options.recheck === true,
  });
  io.stdout.write(`Reviewing as ${reviewer}. Ctrl-C stops. Open:\n  ${server.url}\n`);
  await untilInterrupted(server, io);
  return 0;
}
