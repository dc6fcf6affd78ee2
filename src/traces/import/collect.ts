import type { Context } from "../../base/call/context.ts";
import type { LoopbackServer } from "../http/loopback.ts";
import { startReceiver } from "../otlp/receiver.ts";
import { ImportWriter } from "./writer.ts";

export interface Collection {
  port: number;
  project?: string;
  onStored(batch: { spans: number; added: number; traces: number }): void;
  onRefusal(message: string): void;
}

/** Stores each request before it is answered, so what an exporter counts as sent is never lost. */
export const collectTraces = (
  context: Context,
  { port, project, onStored, onRefusal }: Collection,
): Promise<LoopbackServer> =>
  startReceiver({
    port,
    onRefusal,
    async onSpans(spans) {
      const importWriter = new ImportWriter(context, project);
      for (const span of spans) importWriter.attempt(() => importWriter.span(span));
      onStored(await importWriter.finish());
    },
  });
