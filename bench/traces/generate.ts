import { closeSync, openSync, writeSync } from "node:fs";
import { seededRandom } from "../../src/base/statistics/random.ts";

const SPANS_PER_TRACE = 10;
const TRACES_PER_REQUEST = 50;
const TOOLS = ["find_order", "track_parcel", "check_stock", "refund_order", "search_policy", "send_email"];
const WORDS = "order parcel refund helmet saddle chain lamp size stock delivery return policy late wrong today".split(
  " ",
);

const pair = (key, value) => ({
  key,
  value: typeof value === "number" ? { intValue: String(value) } : { stringValue: value },
});

/** An agent with model calls and tools in turn, at about 800 bytes a span. */
function agentTrace(number, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const hex = (words) =>
    Array.from({ length: words }, () => (random() * 2 ** 32).toString(16).padStart(8, "0")).join("");
  const sentence = (length) => Array.from({ length }, () => pick(WORDS)).join(" ");
  const [traceId, rootId] = [hex(4), hex(2)];
  return Array.from({ length: SPANS_PER_TRACE }, (_, at) => {
    const kind = at === 0 ? "AGENT" : at % 2 ? "LLM" : "TOOL";
    const start = 1_780_000_000_000_000_000n + BigInt(number * 20 + at) * 1_000_000_000n;
    const usage = [
      pair("llm.model_name", "small-1"),
      pair("llm.token_count.prompt", 200 * at),
      pair("llm.token_count.completion", 40),
    ];
    return {
      traceId,
      spanId: at ? hex(2) : rootId,
      parentSpanId: at ? rootId : undefined,
      name: kind === "TOOL" ? pick(TOOLS) : kind.toLowerCase(),
      kind: 1,
      startTimeUnixNano: String(start),
      endTimeUnixNano: String(start + BigInt(at ? 1 + Math.floor(random() * 900) : 10_000) * 1_000_000n),
      attributes: [
        pair("openinference.span.kind", kind),
        pair("input.value", sentence(25)),
        pair("output.value", sentence(20)),
        ...(kind === "LLM" ? usage : []),
      ],
      status: kind === "TOOL" && random() < 0.03 ? { code: 2, message: "timed out" } : { code: 1 },
    };
  });
}

/** The same spans on every run, as `resourceSpans` items of 500 spans each. */
export function* resourceSpans(spans) {
  const random = seededRandom(1);
  for (let first = 0; first < spans / SPANS_PER_TRACE; first += TRACES_PER_REQUEST) {
    const traces = Array.from({ length: TRACES_PER_REQUEST }, (_, at) => agentTrace(first + at, random));
    yield {
      resource: { attributes: [pair("service.name", "shop")] },
      scopeSpans: [{ scope: { name: "bench" }, spans: traces.flat() }],
    };
  }
}

/** As one document, all spans stand in a single list, which is the hardest case for a reader. */
export function writeOtlp(path, spans, layout: "lines" | "document") {
  const file = openSync(path, "w");
  let before = '{"resourceSpans":[{"scopeSpans":[{"spans":[';
  for (const group of resourceSpans(spans)) {
    if (layout === "lines") writeSync(file, `${JSON.stringify({ resourceSpans: [group] })}\n`);
    else writeSync(file, before + JSON.stringify(group.scopeSpans[0].spans).slice(1, -1));
    before = ",";
  }
  if (layout === "document") writeSync(file, "]}]}]}");
  closeSync(file);
}
