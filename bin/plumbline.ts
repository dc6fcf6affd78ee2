#!/usr/bin/env node
import { runAsProcess } from "../src/host/process-io.ts";
import { run } from "./run.ts";

await runAsProcess(run);
