export { Document, type Passage } from "./documents/document.ts";
export { hasTest } from "./gate/functional-tests.ts";
export { gateRun } from "./gate-run.ts";
export { iterate } from "./iterate/iterate.ts";
export { nextPhase } from "./progress/next.ts";
export { proveBug } from "./prove/prove.ts";
export { scenariosIn } from "./run/records.ts";
