export { gateRun } from "./gate/gate.ts";
export { iterate } from "./iterate/iterate.ts";
export { nextPhase } from "./progress/next.ts";
export { proveBug } from "./prove/prove.ts";
