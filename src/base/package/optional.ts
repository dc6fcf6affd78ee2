import { createRequire } from "node:module";
import { errorMessage, Failure } from "../errors/failure.ts";
import { packagePath } from "./files.ts";

const load = createRequire(import.meta.url);

export function unavailable(name: string, error: unknown): Failure {
  const otherNode = /NODE_MODULE_VERSION/.test(errorMessage(error));
  const cause = otherNode ? "it was built for another version of Node" : errorMessage(error).split("\n")[0];
  const command = otherNode ? `npm rebuild ${name}` : "npm install --include=optional";
  return new Failure(
    "missing_dependency",
    `${name} cannot be loaded on Node ${process.versions.node}: ${cause}`,
    `Run "${command}" in ${packagePath()} with the Node at ${process.execPath}. Tools that do not need it still work.`,
  );
}

/** Loads a native package that may be absent, so that only the tools that need it fail. */
export function requireOptional<T>(name: string): T {
  try {
    return load(name) as T;
  } catch (error) {
    throw unavailable(name, error);
  }
}
