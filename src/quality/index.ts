export { hasTest } from "./gate/functional-tests.ts";
export { gateRun } from "./gate/gate.ts";
export { iterate } from "./iterate/iterate.ts";
export { nextPhase } from "./progress/next.ts";
export { proveBug } from "./prove/prove.ts";
export { Document, type Passage } from "./run/document.ts";
export { scenariosIn } from "./run/scenarios.ts";
