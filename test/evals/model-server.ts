import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export const KEY = "sk-test-0123456789";

export const verdict = (label, explanation = "because") => ({ text: JSON.stringify({ explanation, label }) });

export const throttle = (retryAfter) => ({
  status: 429,
  headers: { "retry-after": retryAfter },
  error: { code: "rate_limit_exceeded", message: "slow down" },
});

function openAiBody({ text, tool, ending, refusal = null }) {
  const tool_calls = tool && [{ type: "function", function: { name: "verdict", arguments: JSON.stringify(tool) } }];
  const choice = { finish_reason: ending ?? "stop", message: { content: text ?? null, refusal, tool_calls } };
  return { choices: [choice], usage: { prompt_tokens: 10, completion_tokens: 5 } };
}

function anthropicBody({ text, tool, ending }) {
  const block = tool ? { type: "tool_use", name: "verdict", input: tool } : { type: "text", text };
  return { content: [block], stop_reason: ending ?? "end_turn", usage: { input_tokens: 10, output_tokens: 5 } };
}

/**
 * Speaks both APIs on loopback. `answer({prompt, body, count, response})` gives `{text}`, `{tool}`, `{raw}` or
 * `{status, error}`, with `ending`, `refusal` and `headers` as needed. Without a result, the request hangs.
 */
export async function modelServer(answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const body = await json(incoming);
    const request = { body, prompt: body.messages[0].content, headers: incoming.headers, time: Date.now() };
    const reply = await answer({ ...request, count: requests.push(request), response });
    if (!reply) return;
    const { status = 200, headers, error, raw } = reply;
    const success = incoming.url === "/v1/messages" ? anthropicBody : openAiBody;
    response.writeHead(status, { "content-type": "application/json", ...headers });
    response.end(raw ?? JSON.stringify(error ? { error } : success(reply)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  function close() {
    server.closeAllConnections();
    server.close();
  }
  onTestFinished(close);
  const url = `http://127.0.0.1:${server.address().port}`;
  const env = { OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: KEY, ANTHROPIC_BASE_URL: url, ANTHROPIC_API_KEY: KEY };
  return { requests, env, close };
}
