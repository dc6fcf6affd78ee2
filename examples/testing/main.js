import { run } from "./src/app.js";

// The bug: the exit code is dropped.
run(process.argv.slice(2), process);
