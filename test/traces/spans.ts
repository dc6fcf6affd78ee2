import { ROOT_CONTEXT, SpanStatusCode, trace } from "@opentelemetry/api";
import { resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";

export const hex = (number, digits = 16) => number.toString(16).padStart(digits, "0");
export const traceId = (number) => `${hex(number, 8)}${"ab".repeat(12)}`;
export const TRACE = traceId(1);

const anyValue = (value) => (typeof value === "number" ? { intValue: String(value) } : { stringValue: value });

/** An OTLP span whose number gives its id and its place in time. */
export const span = (number, { parent, error, attributes = {}, ...more } = {}) => ({
  traceId: TRACE,
  spanId: hex(number),
  parentSpanId: parent ? hex(parent) : "",
  name: `span-${number}`,
  startTimeUnixNano: String(1_700_000_000_000_000_000n + BigInt(number) * 1_000_000n),
  endTimeUnixNano: "1700000009000000000",
  status: error ? { code: 2, message: error } : {},
  attributes: Object.entries(attributes).map(([key, value]) => ({ key, value: anyValue(value) })),
  ...more,
});

export const otlp = (spans) => ({ resourceSpans: [{ scopeSpans: [{ spans }] }] });

/** Sends an agent span and a failed tool span through the real SDK, and gives the trace's id. */
export async function sendThroughSdk(exporter) {
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes({ "service.name": "shop" }),
    spanProcessors: [new BatchSpanProcessor(exporter)],
  });
  const tracer = provider.getTracer("shop-agent", "1.2");
  const agent = tracer.startSpan("agent", { attributes: { "input.value": "Où est ma commande ?", retries: 0 } });
  const attributes = { "gen_ai.tool.name": "find_order", tags: ["a", "b"], share: 0.5, cached: false };
  const tool = tracer.startSpan("find_order", { attributes }, trace.setSpan(ROOT_CONTEXT, agent));
  tool.recordException(new RangeError("no such order"));
  tool.setStatus({ code: SpanStatusCode.ERROR, message: "no such order" });
  tool.end();
  agent.end();
  await provider.forceFlush();
  await provider.shutdown();
  return agent.spanContext().traceId;
}

/** `count` traces, each an agent with one model call. `more(number)` gives a trace's other spans. */
export const agentTraces = (count, more = () => []) =>
  Array.from({ length: count }, (_, at) => {
    const attributes = {
      "input.value": `question ${at + 1}`,
      "output.value": `answer ${at + 1}`,
      "session.id": `visit-${at % 3}`,
    };
    const spans = [span(1, { name: "agent", attributes }), span(2, { name: "plan", parent: 1 }), ...more(at + 1)];
    return otlp(spans.map((each) => ({ ...each, traceId: traceId(at + 1) })));
  });
