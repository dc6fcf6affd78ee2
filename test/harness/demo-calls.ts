import { cpSync } from "node:fs";
import { packagePath } from "../../src/base/package/files.ts";

/** Runs a toolset's demo in `root`, in silence, and gives the `{name, args}` of its calls. */
export async function recordDemoCalls(toolset, root, call) {
  cpSync(packagePath("examples", toolset), root, { recursive: true });
  const { demo } = await import(`../../scripts/demo/${toolset}.ts`);
  const calls = [];
  const record = (name, args = {}) => calls.push({ name, args }) && call(name, args);
  await demo({ root, call: record, say() {}, show() {} });
  return calls;
}
