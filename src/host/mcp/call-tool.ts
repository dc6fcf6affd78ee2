import type {
  CallToolResult,
  ImageContent,
  InputRequiredResult,
  Server,
  ServerContext,
} from "@modelcontextprotocol/server";
import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { parseArguments } from "../tool/arguments.ts";
import { commandLineFor } from "../tool/command-names.ts";
import { createContext } from "../tool/context.ts";
import type { Tool } from "../tool/definition.ts";
import { parseCursor, takePage } from "../tool/paging.ts";
import { errorBody, toJson } from "../tool/serialize.ts";
import { truncateResult } from "../tool/truncate.ts";
import { clientOf } from "./client.ts";
import { askThroughClient, InputNeeded } from "./elicitation.ts";
import type { Session } from "./session.ts";

// Copilot CLI moves a result over 20 KiB to a file, where the model may never read it.
const MAX_RESULT_BYTES = 16_000;

type Request = ServerContext["mcpReq"];

/** Progress must rise and must stop with the call, though background work goes on reporting. */
function progressNotifier(request: Request, isOver: () => boolean): Context["progress"] {
  const progressToken = request._meta?.progressToken;
  let reported = Number.NEGATIVE_INFINITY;
  return (progress, total, message) => {
    if (progressToken === undefined || progress <= reported || isOver()) return;
    reported = progress;
    // A notice that cannot be sent means that the client has gone, which ends the call anyway.
    request
      .notify({ method: "notifications/progress", params: { progressToken, progress, total, message } })
      .catch(() => {});
  };
}

async function resultOf(
  tool: Tool,
  given: unknown,
  session: Session,
  server: Server,
  request: Request,
): Promise<{ result: JsonObject; images: ImageContent[] }> {
  const { settings, io, lifetime, program } = session;
  const { args, cursor } = parseArguments(tool, given);
  const paged = tool.paged ?? [];
  const offsets = parseCursor(cursor, paged);
  const client = clientOf(server, request);
  const workspace = await session.workspace(client, tool.rootless);

  let answered = false;
  const images: ImageContent[] = [];
  const context = createContext({
    workspace,
    env: io.env,
    caller: client.name,
    governance: settings.governance,
    signal: request.signal,
    waitsForBackground: false,
    progress: progressNotifier(request, () => answered || request.signal.aborted),
    showImage: ({ data, mimeType }) => images.push({ type: "image", data: data.toString("base64"), mimeType }),
    ask: client.canAsk ? askThroughClient(request) : async () => undefined,
    permissions: {
      exec: settings.allowExec,
      publish: settings.allowPublish,
      equivalentCommand: () => commandLineFor(tool, given as JsonObject),
    },
    lifetime,
    judgeCommand: program.judgeCommand,
  });
  try {
    const { ok, ...fields } = await tool.run(args, context);
    const json = toJson(takePage({ ok, ...fields }, paged, offsets, MAX_RESULT_BYTES, io.env), io.env);
    const fits = Buffer.byteLength(json) <= MAX_RESULT_BYTES;
    const result = fits
      ? (JSON.parse(json) as JsonObject)
      : await truncateResult(json, paged, MAX_RESULT_BYTES, workspace);
    return { result, images };
  } finally {
    answered = true;
  }
}

/** Applies the rules that every tool shares to one `tools/call`. */
export async function callTool(...call: Parameters<typeof resultOf>): Promise<CallToolResult | InputRequiredResult> {
  const { env, stderr } = call[2].io;
  try {
    const { result, images } = await resultOf(...call);
    return { content: [{ type: "text", text: JSON.stringify(result) }, ...images], structuredContent: result };
  } catch (error) {
    if (error instanceof InputNeeded) return error.result;
    return { isError: true, content: [{ type: "text", text: JSON.stringify(errorBody(error, env, stderr)) }] };
  }
}
