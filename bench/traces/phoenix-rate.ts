import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "../../src/base/sqlite/store.ts";
import { encodeMessage } from "../../src/traces/otlp/protobuf.ts";
import { startPhoenix } from "../../test/traces/phoenix-server.ts";
import { resourceSpans } from "./generate.ts";

const LONGEST_MS = 20_000;

function toProtobuf(group) {
  for (const span of group.scopeSpans[0].spans)
    for (const key of ["traceId", "spanId", "parentSpanId"]) span[key] &&= Buffer.from(span[key], "hex");
  return encodeMessage("Request", { resourceSpans: [group] });
}

/** Spans per second that a real Phoenix on SQLite stores, from the first of the same spans sent over OTLP. */
export async function phoenixRate(home: string, spans: number) {
  const bodies = [...resourceSpans(spans)].map(toProtobuf);
  const phoenix = await startPhoenix(home);
  const database = openDatabase(join(home, "phoenix.db"), { readonly: true });
  try {
    const stored = database.prepare("SELECT count(*) FROM spans").pluck();
    const started = performance.now();
    for (const body of bodies)
      await fetch(`${phoenix.url}/v1/traces`, {
        method: "POST",
        body,
        headers: { "content-type": "application/x-protobuf" },
      });
    // It commits in batches, so the clock stops just after a commit.
    for (let before = 0; ; await sleep(50)) {
      const [count, ms] = [stored.get(), performance.now() - started];
      if (count === spans || (ms > LONGEST_MS && count > before)) return (count / ms) * 1000;
      if (ms > 4 * LONGEST_MS) throw new Error(`Phoenix stopped at ${count} spans.`);
      before = count;
    }
  } finally {
    database.close();
    await phoenix.stop();
  }
}
