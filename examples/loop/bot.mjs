// Stands in for the app. It answers from the recorded lookup; --old brings its bug back.
import { json } from "node:stream/consumers";

const { context } = await json(process.stdin);
const count = Number(/"in_stock":(\d+)/.exec(context)[1]);
console.log(`We have ${count || (process.argv.includes("--old") ? "plenty" : "none")} in stock.`);
