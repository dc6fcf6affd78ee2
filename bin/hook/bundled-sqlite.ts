// Stands in for src/base/package/optional.ts in the hook's bundle. Loading better-sqlite3's fourteen scripts one by
// one is much of a hook call, so the bundle holds them, and only the native part comes from the package.
import { createRequire } from "node:module";
import type BetterSqlite from "better-sqlite3";
import { unavailable } from "../../src/base/package/optional.ts";

export { unavailable };

export function requireOptional(name: "better-sqlite3"): unknown {
  try {
    // Inside a try, the bundler also builds where the package is absent.
    const Sqlite = require("better-sqlite3") as typeof BetterSqlite;
    const nativeBinding = createRequire(import.meta.url)("better-sqlite3/build/Release/better_sqlite3.node");
    return class extends Sqlite {
      constructor(path: string, options?: BetterSqlite.Options) {
        super(path, { ...options, nativeBinding });
      }
    };
  } catch (error) {
    throw unavailable(name, error);
  }
}
