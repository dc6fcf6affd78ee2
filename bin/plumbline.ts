#!/usr/bin/env node
import { join } from "node:path";
import { runAsProcess } from "../src/host/process-io.ts";
import { run } from "./run.ts";

await runAsProcess((argv, io) => run(argv, io, join(import.meta.dirname, "listing.json")));
