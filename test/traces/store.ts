import { folder, jsonl } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";
import { agentTraces } from "./spans.ts";

/** Imports one file into a new workspace. `call` gives a tool's whole result there. */
export async function imported(content, name = "traces") {
  const root = folder({ [name]: content });
  const call = (tool, args) => inProcess.whole(root, tool, args);
  const result = await call("trace_import", { path: name });
  const readAll = async () => {
    const { traces } = await call("trace_sample", { strategy: "recent", include_reviewed: true, size: 100 });
    return Promise.all(traces.toReversed().map(({ trace_id }) => call("trace_read", { trace_id })));
  };
  return { root, call, result, readAll };
}

/** An MCP client on a workspace that holds `agentTraces(count, more)`. */
export async function withTraces({ connect }, count, more, options) {
  const root = folder({ "t.jsonl": jsonl(agentTraces(count, more)) });
  const client = await connect(root, options);
  await client.call("trace_import", { path: "t.jsonl" });
  return { root, ...client };
}
