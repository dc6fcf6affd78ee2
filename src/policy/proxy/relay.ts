import { randomUUID } from "node:crypto";
import { isObject, type JsonObject, stringifyJson, tryParseJson } from "../../base/data/json.ts";
import { objectOf } from "../../base/data/values.ts";
import type { Enforcer } from "../enforcement/enforcer.ts";
import type { Attempt } from "../enforcement/log-decision.ts";
import { explain } from "../engine/verdict.ts";
import type { Verdict } from "../model/types.ts";
import { digestOf } from "../store/approvals.ts";
import { answerOf, type Client, clientFrom, elicitation, errorResult, failureIn, statedClient } from "./messages.ts";

const ANSWER_DEADLINE_MS = 5 * 60_000;
const PARSE_ERROR = -32700;
const INVALID_PARAMS = -32602;

export interface RelayOutputs {
  toClient(line: string): void;
  toServer(line: string): void;
  warn(text: string): void;
}

interface PendingCall {
  attempt: Attempt;
  verdict: Verdict;
  startedAt: number;
}

/** A `tools/call` on its way in. */
interface Incoming {
  message: JsonObject;
  line: string;
  client: Client;
  attempt: Attempt;
}

/** Governs `tools/call` and trims `tools/list`. Every other line passes as it came. */
export class Relay {
  #client: Client = { canAsk: false, stateless: false };
  readonly #listings = new Set<unknown>();
  readonly #running = new Map<unknown, PendingCall>();
  /** Calls whose server asked for input. The client sends each again, and it is still the same call. */
  readonly #interrupted = new Map<string, PendingCall>();
  /** Our open questions to a 2025 client, by their id. */
  readonly #asking = new Map<unknown, { callId: unknown; settle(answer?: boolean): void; drop(): void }>();
  /** No client or server can have chosen an id or key that starts with this. */
  readonly #ownPrefix = `plumbline-${randomUUID()}-`;
  #questionsAsked = 0;

  constructor(
    readonly enforcer: Enforcer,
    readonly outputs: RelayOutputs,
    readonly options: { agent?: string; folders?: string[] },
  ) {}

  get isIdle(): boolean {
    return this.#running.size === 0;
  }

  fromClient(line: string): void {
    const message = tryParseJson(line);
    if (isObject(message)) this.#take(message, line);
    else if (Array.isArray(message)) for (const item of message) this.#take(objectOf(item), stringifyJson(item));
    // The server's parser might find a call in a line where ours finds none.
    else this.#reply(null, { error: { code: PARSE_ERROR, message: "Parse error" } });
  }

  fromServer(line: string): void {
    const message = this.#running.size + this.#listings.size > 0 ? tryParseJson(line) : undefined;
    const isResponse = isObject(message) && !("method" in message);
    if (isResponse && this.#listings.delete(message.id)) {
      this.outputs.toClient(this.#withoutBlocked(message) ?? line);
      return;
    }
    this.outputs.toClient(line);
    const pending = isResponse ? this.#running.get(message.id) : undefined;
    if (!isResponse || !pending) return;
    this.#running.delete(message.id);
    if (objectOf(message.result).resultType === "input_required")
      this.#interrupted.set(digestOf(pending.attempt.call), pending);
    else this.#observe(pending, failureIn(message));
  }

  /** The client can no longer answer. */
  endQuestions(): void {
    for (const { settle } of this.#asking.values()) settle();
  }

  serverEnded(): void {
    this.endQuestions();
    for (const pending of this.#running.values()) this.#observe(pending, "The server ended before it answered.");
  }

  #take(message: JsonObject, line: string): void {
    const { method, id } = message;
    const params = objectOf(message.params);
    if (method === "tools/call") {
      this.#call(message, line, params);
      return;
    }
    if (method === undefined && String(id).startsWith(this.#ownPrefix)) {
      this.#asking.get(id)?.settle(answerOf(message.result));
      return;
    }
    if (method === "initialize")
      this.#client = clientFrom(objectOf(params.clientInfo), objectOf(params.capabilities), false);
    if (method === "tools/list") this.#listings.add(id);
    if (method === "notifications/cancelled") {
      this.#running.delete(params.requestId);
      for (const { callId, drop } of this.#asking.values()) if (callId === params.requestId) drop();
    }
    this.outputs.toServer(line);
  }

  #call(message: JsonObject, line: string, params: JsonObject): void {
    const { name: tool } = params;
    const args = params.arguments ?? {};
    if (typeof tool !== "string" || !isObject(args)) {
      this.#reply(message.id, {
        error: { code: INVALID_PARAMS, message: "Expected a tool's name and an object of arguments." },
      });
      return;
    }
    const client = statedClient(params) ?? this.#client;
    const agent = this.options.agent ?? client.name ?? "mcp";
    const call = { tool, arguments: args, folders: this.options.folders };
    const attempt: Attempt = { call, agent, via: "proxy", request: { id: `proxy:${agent}`, burst: true } };
    const incoming = { message, line, client, attempt };

    const digest = params.inputResponses || params.requestState ? digestOf(call) : "";
    const resumed = this.#interrupted.get(digest);
    if (resumed) {
      this.#interrupted.delete(digest);
      this.#pass(incoming, resumed);
      return;
    }
    const question = client.canAsk && "id" in message ? this.enforcer.questionFor(attempt) : undefined;
    if (question === undefined) this.#decide(incoming);
    else if (client.stateless) this.#askInResult(incoming, question, params);
    else this.#askByRequest(incoming, question);
  }

  #askInResult(incoming: Incoming, question: string, params: JsonObject): void {
    const key = this.#ownPrefix + digestOf(question).slice(0, 16);
    const { inputResponses: _, ...own } = params;
    const response = objectOf(params.inputResponses)[key];
    if (response !== undefined) {
      this.#decide({ ...incoming, line: stringifyJson({ ...incoming.message, params: own }) }, answerOf(response));
      return;
    }
    const inputRequests = { [key]: elicitation(question) };
    this.#reply(incoming.message.id, { result: { resultType: "input_required", inputRequests } });
  }

  #askByRequest(incoming: Incoming, question: string): void {
    const id = this.#ownPrefix + ++this.#questionsAsked;
    const drop = (): void => {
      clearTimeout(timer);
      this.#asking.delete(id);
    };
    const settle = (answer?: boolean): void => {
      drop();
      this.#decide(incoming, answer);
    };
    const timer = setTimeout(settle, ANSWER_DEADLINE_MS);
    this.#asking.set(id, { callId: incoming.message.id, settle, drop });
    this.#reply(id, elicitation(question));
  }

  #decide(incoming: Incoming, answer?: boolean): void {
    const { attempt, message, client } = incoming;
    const verdict = this.enforcer.decide({ ...attempt, answer });
    if (verdict.decision === "allow") this.#pass(incoming, { attempt, verdict, startedAt: performance.now() });
    else this.#reply(message.id, { result: errorResult(explain(verdict), client) });
  }

  #pass({ message, line }: Incoming, pending: PendingCall): void {
    if ("id" in message) this.#running.set(message.id, pending);
    this.outputs.toServer(line);
  }

  #observe({ attempt, verdict, startedAt }: PendingCall, failure?: string): void {
    const fault = this.enforcer.observe(attempt, verdict, startedAt, failure);
    if (fault) this.outputs.warn(fault);
  }

  #withoutBlocked(response: JsonObject): string | undefined {
    const result = objectOf(response.result);
    if (!Array.isArray(result.tools)) return undefined;
    try {
      const engine = this.enforcer.engine();
      const tools = result.tools.filter((tool) => !engine.alwaysDenies(String(tool?.name)));
      return tools.length === result.tools.length
        ? undefined
        : stringifyJson({ ...response, result: { ...result, tools } });
    } catch {
      // Under a broken policy the tools stay listed, so that calling one tells why it is denied.
      return undefined;
    }
  }

  #reply(id: unknown, body: JsonObject): void {
    if (id !== undefined) this.outputs.toClient(stringifyJson({ jsonrpc: "2.0", id, ...body }));
  }
}
