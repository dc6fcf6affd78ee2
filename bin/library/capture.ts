export { type WrapOptions, wrap } from "../../src/evals/capture/wrap.ts";
