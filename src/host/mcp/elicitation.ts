import { type InputRequiredResult, inputRequired, type ServerContext } from "@modelcontextprotocol/server";
import { isObject } from "../../base/data/json.ts";
import { sha256 } from "../../base/data/sha256.ts";

/** Ends a call so that the client can supply something. The SDK then starts the call again, in either era. */
export class InputNeeded extends Error {
  constructor(readonly result: InputRequiredResult) {
    super("The call needs input from the client.");
  }
}

const ANSWER_FORM = {
  type: "object" as const,
  properties: { allow: { type: "boolean" as const, title: "Allow", default: true } },
};

/**
 * `Context.ask` for a client with elicitation. An answer is tied to the digest of its exact question.
 * Earlier answers ride in the request state, unsigned: the client that returns it also gives the answers,
 * and a model can set neither.
 */
export function askThroughClient({
  inputResponses,
  requestState,
}: ServerContext["mcpReq"]): (question: string) => Promise<boolean> {
  const answers = new Map<string, boolean>();
  for (const [, sign, key] of String(requestState() ?? "").matchAll(/([+-])(\w+)/g))
    answers.set(key as string, sign === "+");
  for (const [key, response] of Object.entries(inputResponses ?? {})) {
    if (!isObject(response) || !("action" in response)) continue;
    answers.set(key, response.action === "accept" && !(isObject(response.content) && response.content.allow === false));
  }
  return async (question) => {
    const key = sha256(question).slice(0, 32);
    const answer = answers.get(key);
    if (answer !== undefined) return answer;
    const earlier = [...answers].map(([known, allowed]) => (allowed ? "+" : "-") + known).join("");
    const inputRequests = { [key]: inputRequired.elicit({ message: question, requestedSchema: ANSWER_FORM }) };
    throw new InputNeeded(inputRequired({ inputRequests, requestState: earlier || undefined }));
  };
}
