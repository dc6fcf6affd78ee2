import type { Client } from "@modelcontextprotocol/client";
import { clip } from "../../src/base/text/wording.ts";

// biome-ignore lint/suspicious/noExplicitAny: a demo reads results as any client script would, without our types
type Result = Record<string, any>;

/** What a demo works with. `root` is a temporary copy of the toolset's folder in `examples/`. */
export interface DemoContext {
  root: string;
  /** Shows the call, makes it over stdio, and throws if it ends in an error. */
  call(tool: string, args?: Record<string, unknown>): Promise<Result>;
  /** One line on what comes next. */
  say(text: string): void;
  /** What the last result showed. Build it from the result. */
  show(text: string): void;
}

export type Demo = (context: DemoContext) => Promise<void>;

export const demoContextFor = (client: Client, root: string): DemoContext => ({
  root,
  async call(name, args = {}) {
    console.log(`  > ${name} ${clip(JSON.stringify(args), 90)}`);
    const { isError, content, structuredContent } = await client.callTool({ name, arguments: args });
    if (isError) throw new Error(`${name} failed: ${JSON.stringify(content)}`);
    return structuredContent as Result;
  },
  say: (text) => console.log(`\n${text}`),
  show: (text) => console.log(text.replace(/^/gm, "    ")),
});
