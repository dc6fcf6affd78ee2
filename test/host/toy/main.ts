import { runAsProcess } from "../../../src/host/process-io.ts";
import { run } from "./program.ts";

await runAsProcess(run);
