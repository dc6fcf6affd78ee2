// The least that an import can do: parse each line, and insert each span once under its ids.
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import Database from "better-sqlite3";

const [source, target] = process.argv.slice(2);
const database = new Database(target);
database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
  CREATE TABLE spans (trace_id, span_id, parent_id, name, start_ns, end_ns, status, attributes, UNIQUE (trace_id, span_id));
  BEGIN`);
const insert = database.prepare("INSERT OR IGNORE INTO spans VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
for await (const line of createInterface({ input: createReadStream(source) })) {
  const spans = JSON.parse(line).resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans));
  for (const { traceId, spanId, parentSpanId, name, startTimeUnixNano, endTimeUnixNano, status, attributes } of spans)
    insert.run(
      traceId,
      spanId,
      parentSpanId,
      name,
      startTimeUnixNano,
      endTimeUnixNano,
      status.code,
      JSON.stringify(attributes),
    );
}
database.exec("COMMIT");
database.close();
