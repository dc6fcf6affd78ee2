// A stand-in for an LLM app. It uses the two files that any language can; `wrap` does the same for JavaScript.
import { appendFileSync, existsSync, readFileSync } from "node:fs";

const { PLUMBLINE_TRACE_FILE: traceFile, PLUMBLINE_REPLAY_FILE: replayFile = "" } = process.env;

function record(purpose, name, data) {
  if (traceFile) appendFileSync(traceFile, `${JSON.stringify({ type: "wrap", purpose, name, data })}\n`);
  return data;
}

const { question } = JSON.parse(readFileSync(0, "utf8"));
const replay = existsSync(replayFile) ? JSON.parse(readFileSync(replayFile, "utf8")) : undefined;
const prices = record("input", "prices", replay ? replay.prices : readFileSync("prices.txt", "utf8"));
const topic = question.match(/\w+(?=\W*$)/)[0];
console.log(record("output", "reply", prices.split("\n").find((line) => line.includes(topic)) ?? "Please call us."));
