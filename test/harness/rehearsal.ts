import { cpSync } from "node:fs";
import { packagePath } from "../../src/base/package/files.ts";

/** Plays a toolset's demo scene in `root`, in silence, and gives the `{name, args}` of its calls. */
export async function rehearse(toolset, root, call) {
  cpSync(packagePath("examples", toolset), root, { recursive: true });
  const { scene } = await import(`../../scripts/demo/${toolset}.ts`);
  const calls = [];
  const record = (name, args = {}) => calls.push({ name, args }) && call(name, args);
  await scene({ root, call: record, say() {}, show() {} });
  return calls;
}
