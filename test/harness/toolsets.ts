import { program } from "../../bin/program.ts";
import { loadToolsets, toolsOf } from "../../src/host/program.ts";

export const toolsets = await loadToolsets(program);
export const tools = toolsOf(program, toolsets);
