// Serves a JavaScript evaluator as a persistent command: a row per line in, a verdict per line out.
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const [path, name] = process.argv.slice(2);
const answer = process.stdout.write.bind(process.stdout);
// What the module prints must not be read as a verdict.
process.stdout.write = process.stderr.write.bind(process.stderr);

const exported = await import(pathToFileURL(path).href);
const candidates = name
  ? [exported[name], exported.default?.[name]]
  : [exported.default, exported.evaluate, exported.default?.evaluate];
const evaluate = candidates.find((candidate) => typeof candidate === "function");
if (!evaluate) {
  console.error(`${path} exports no function ${name ?? "as default or as evaluate"}. It has: ${Object.keys(exported)}`);
  process.exit(1);
}

async function verdictOn(line) {
  try {
    const verdict = await evaluate(JSON.parse(line));
    return JSON.stringify(verdict === undefined ? { error: "The function returned nothing; null abstains." } : verdict);
  } catch (error) {
    return JSON.stringify({ error: String(error) });
  }
}

for await (const line of createInterface({ input: process.stdin })) answer(`${await verdictOn(line)}\n`);
