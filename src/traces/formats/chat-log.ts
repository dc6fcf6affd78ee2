import { isObject, type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { objectOf } from "../../base/data/values.ts";
import { contentText, type Message, readMessage, type ToolCall, toChatMessage, toMessages } from "../model/messages.ts";
import { BadRecord } from "../model/span.ts";
import { toNanoseconds } from "../model/time.ts";
import { firstOf, objectsIn, quoted, unwrapJson, withoutAbsent } from "../model/values.ts";
import { attributesFor, fieldsOf } from "./fields.ts";
import { contentIds, FlatTrace } from "./flat-trace.ts";
import type { Format, Sink } from "./format.ts";

const LIST_KEYS = ["messages", "traj", "trajectory", "conversation", "conversations", "history", "chat", "turns"];

const holdsMessages = (value: unknown): boolean => objectsIn(unwrapJson(value)).slice(0, 3).some(readMessage);

/** The messages stand in the record itself, or in the request that it logs. */
function findList(record: JsonObject): { key: string; holder: JsonObject; list: unknown[] } | undefined {
  for (const outer of [undefined, "request", "body", "input"]) {
    const holder = outer ? objectOf(record[outer]) : record;
    const key = LIST_KEYS.find((name) => holdsMessages(holder[name]));
    if (key) return { key: outer ?? key, holder, list: unwrapJson(holder[key]) as unknown[] };
  }
  return undefined;
}

function startOf(fields: JsonObject): bigint | undefined {
  try {
    return toNanoseconds(firstOf(fields, ["timestamp", "createdat", "created", "starttime"]));
  } catch {
    // These names are a guess at a free-form record, whose value stays in the metadata.
    return undefined;
  }
}

const asChat = (messages: readonly Message[]): JsonObject[] | undefined =>
  messages.length ? messages.map(toChatMessage) : undefined;

function addSteps(trace: FlatTrace, messages: readonly Message[], model: unknown): void {
  const unanswered: ToolCall[] = [];
  let heard: Message[] = [];
  for (const [at, message] of messages.entries()) {
    if (message.role === "assistant") {
      unanswered.push(...(message.calls ?? []));
      trace.add(at, "assistant").attributes = attributesFor({
        kind: "LLM",
        input: asChat(heard),
        output: asChat([message]),
        model,
      });
      heard = [];
    } else if (message.role === "tool") {
      // Some providers use a call's id again, so a call is answered only once.
      const index = unanswered.findIndex(({ id, name }) =>
        id && message.callId ? id === message.callId : name === (message.tool ?? name),
      );
      const [call] = index < 0 ? [] : unanswered.splice(index, 1);
      const tool = message.tool ?? call?.name ?? "tool";
      const span = trace.add(at, tool);
      span.attributes = attributesFor({ kind: "TOOL", tool, input: call?.arguments, output: message.text });
      if (message.failed || message.text.trimStart().startsWith("Error")) span.status = "ERROR";
    } else heard.push(message);
  }
}

function readConversation(record: JsonObject, traceId: string, sink: Sink): void {
  const { key, holder, list } = findList(record) as NonNullable<ReturnType<typeof findList>>;

  const logged = list.flatMap((item, at) => {
    const read = isObject(item) && (readMessage(item) ?? (item.type ? [] : undefined));
    if (!read) throw new BadRecord(`expected message ${at + 1} to have a role, got ${quoted(item)}`);
    return read;
  });
  // Beside a conversation that ends with an answer, a response is something else, such as a grader's.
  const response = logged.at(-1)?.role === "assistant" ? undefined : record.response;
  const metadata = { ...record, [key]: undefined, ...(response !== undefined && { response: undefined }) };
  const system = toMessages(contentText(holder.system), "system");
  const messages = [...system, ...logged, ...toMessages(response, "assistant")];
  const fields = fieldsOf(metadata);
  const trace = new FlatTrace(traceId, "conversation", startOf(fields));
  addSteps(trace, messages, holder.model);

  const firstAnswer = messages.findIndex(({ role }) => role === "assistant");
  const lastAnswer = messages.findLastIndex(({ role }) => role === "assistant");
  const usage = fieldsOf(objectOf(response).usage ?? record.usage);
  trace.root.attributes = attributesFor({
    kind: "AGENT",
    input: asChat(firstAnswer < 0 ? messages : messages.slice(0, firstAnswer)),
    // What the user said after the last answer has no span of its own, and is often the complaint.
    output: lastAnswer < 0 ? undefined : asChat(messages.slice(lastAnswer).filter(({ role }) => role !== "tool")),
    inputTokens: usage.prompttokens ?? usage.inputtokens,
    outputTokens: usage.completiontokens ?? usage.outputtokens,
    session: firstOf(fields, ["sessionid", "conversationid", "threadid"]),
    metadata: withoutAbsent(metadata),
  });
  for (const span of trace.spans) sink.span(span);
}

/** One conversation per record. */
export const chatLog: Format = {
  name: "chat",
  matches: (record) => findList(record) !== undefined,
  open(sink) {
    const idFor = contentIds();
    return { read: (record) => readConversation(record, idFor(stringifyJson(record)), sink) };
  },
};

/** One message per record: the file is the conversation. */
export const chatMessages: Format = {
  name: "chat",
  matches: (record) =>
    typeof record.role === "string" && ("content" in record || "tool_calls" in record || "parts" in record),
  open(sink) {
    const messages: JsonObject[] = [];
    return { read: (message) => void messages.push(message), end: () => chatLog.open(sink).read({ messages }) };
  },
};
