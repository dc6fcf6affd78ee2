// Stands in for the SDK's Node shims in the bundle. They load Ajv at start-up, only to check the answers to our
// yes-or-no questions; the SDK's other validator is a tenth of the size.
export { CfWorkerJsonSchemaValidator as DefaultJsonSchemaValidator } from "@modelcontextprotocol/server/validators/cf-worker";

export const { process } = globalThis;
