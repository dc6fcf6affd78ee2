import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";

const ROUNDS = 9;

export const benchmark: Benchmark = async function* (scratch) {
  const folder = join(scratch, ".github", "instructions");
  mkdirSync(folder, { recursive: true });
  for (let domain = 0; domain < 20; domain++) {
    const lesson = (_, at) =>
      `## Rule ${domain}x${at}\n\nCheck part${at} of module${domain} before step${at * domain}.\n`;
    const text = `---\napplyTo: '**'\n---\n\n${Array.from({ length: 50 }, lesson).join("\n")}`;
    writeFileSync(join(folder, `area${domain}-memory.instructions.md`), text);
  }
  const time = async (...args: string[]) => (await timeNode([PLUMBLINE, "memory", ...args], { cwd: scratch })).ms;
  let saves = 0;
  const [bare, find, save] = await interleaved(ROUNDS, [
    async () => (await timeNode(["-e", "0"])).ms,
    () => time("find", "part7 module3"),
    () => time("save", `>area1 ws Warm cache${saves++}`),
  ]);
  const baseline = { name: "node -e 0", value: bare };
  yield { name: "Find among 1,000 lessons", unit: "ms", value: find, baseline };
  yield { name: "Save beside 1,000 lessons", unit: "ms", value: save, baseline };
};
