import { isObject, type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { derivedId } from "../model/ids.ts";
import { contentText, type Message, readMessage, toChatMessage } from "../model/messages.ts";
import type { Span } from "../model/span.ts";
import { toNanoseconds } from "../model/time.ts";
import { withoutAbsent } from "../model/values.ts";
import { attributesFor } from "./fields.ts";
import { FlatTrace } from "./flat-trace.ts";
import type { Format, Sink } from "./format.ts";

/** One prompt and all that followed it. */
class Turn {
  readonly #trace: FlatTrace;
  readonly #answers = new Map<string, { span: Span; parts: Map<string, Message> }>();
  readonly #tools = new Map<string | undefined, Span>();

  constructor(line: JsonObject, prompt?: string) {
    // A resumed session repeats earlier lines under a new session id, so that is no part of a trace's id.
    const traceId = derivedId(32, textOf(line.uuid) || stringifyJson(line), prompt ?? "");
    this.#trace = new FlatTrace(traceId, line.isSidechain ? "subagent" : "prompt", toNanoseconds(line.timestamp));
    const { cwd, gitBranch, version, agentId } = line;
    const metadata = withoutAbsent({ cwd, gitBranch, version, agentId });
    const input = prompt && [{ role: "user", content: prompt }];
    this.#trace.root.attributes = attributesFor({ kind: "AGENT", input, session: line.sessionId, metadata });
  }

  /** One response is spread over lines with one message id, and only the last has the final usage. */
  answer(line: JsonObject, part: Message): void {
    const [trace, message, time] = [this.#trace, objectOf(line.message), toNanoseconds(line.timestamp)];
    const key = textOf(message.id ?? line.uuid) || String(trace.spans.length);
    const { span, parts } = this.#answers.get(key) ?? { span: trace.add(key, "assistant", time), parts: new Map() };
    this.#answers.set(key, { span, parts });
    parts.set(stringifyJson(part), part);
    trace.extend(span, time);

    const all: Message[] = [...parts.values()];
    const text = all.flatMap((each) => each.text || []).join("\n");
    const calls = all.flatMap((each) => each.calls ?? []);
    const usage = objectOf(message.usage);
    const output = [toChatMessage({ role: "assistant", text, calls: calls.length ? calls : undefined })];
    Object.assign(
      span.attributes,
      attributesFor({
        kind: "LLM",
        output,
        model: message.model,
        inputTokens: usage.input_tokens,
        outputTokens: usage.output_tokens,
      }),
      withoutAbsent({
        "llm.token_count.prompt_details.cache_read": usage.cache_read_input_tokens,
        "llm.token_count.prompt_details.cache_write": usage.cache_creation_input_tokens,
      }),
    );
    if (part.text) trace.root.attributes["output.value"] = text;
    for (const { id, name, arguments: input } of part.calls ?? []) {
      if (id && this.#tools.has(id)) continue;
      const tool = trace.add(id ?? trace.spans.length, name, time);
      tool.attributes = attributesFor({ kind: "TOOL", tool: name, input });
      this.#tools.set(id, tool);
    }
  }

  /** False if the call was not made in this turn. */
  settle({ callId, text, failed }: Message, time?: bigint): boolean {
    const tool = this.#tools.get(callId);
    if (!tool) return false;
    tool.attributes["output.value"] = text;
    tool.status = failed ? "ERROR" : "OK";
    this.#trace.extend(tool, time);
    return true;
  }

  handOver(sink: Sink): void {
    for (const span of this.#trace.spans) sink.span(span);
  }
}

const isMessageLine = (line: JsonObject): boolean =>
  (line.type === "user" || line.type === "assistant") && isObject(line.message);

export const claudeCode: Format = {
  name: "claude-code",
  matches: isMessageLine,
  // Summaries, snapshots, attachments and whatever a later version adds.
  tolerates: (line) => typeof line.type === "string",
  open(sink) {
    // A subagent's lines may lie between those of its parent. The turn before is kept for results that come late.
    const threads = new Map<string, Turn[]>();
    return {
      read(line) {
        if (!isMessageLine(line)) return;
        const thread = line.isSidechain ? `side ${textOf(line.agentId)}` : "main";
        const turns = threads.get(thread) ?? [];
        threads.set(thread, turns);
        const { content } = objectOf(line.message);
        const messages = readMessage({ role: line.type, content }) ?? [];
        const results = messages.filter(({ role }) => role === "tool");
        for (const result of results) turns.some((turn) => turn.settle(result, toNanoseconds(line.timestamp)));
        if (line.type === "assistant") {
          turns[0] ??= new Turn(line);
          turns[0].answer(line, messages.find(({ role }) => role === "assistant") ?? { role: "assistant", text: "" });
        } else if (results.length === 0 && !line.isMeta && !line.isCompactSummary) {
          turns.unshift(new Turn(line, contentText(content)));
          turns.splice(2)[0]?.handOver(sink);
        }
      },
      end() {
        for (const turns of threads.values()) for (const turn of turns.toReversed()) turn.handOver(sink);
      },
    };
  },
};
