export { buildEvidence } from "./build.ts";
export { readEvidence } from "./read.ts";
