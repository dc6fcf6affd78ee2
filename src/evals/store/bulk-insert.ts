import type { Database } from "../../base/sqlite/store.ts";

const ROWS_PER_STATEMENT = 50;

/** Holds rows until they fill a statement, which costs a third of inserting each. Flush it in the same transaction. */
export function bulkInsert(database: Database, head: string, tuple: string) {
  const width = tuple.split("?").length - 1;
  const one = database.prepare(`${head} VALUES ${tuple}`);
  const many = database.prepare(`${head} VALUES ${Array(ROWS_PER_STATEMENT).fill(tuple)}`);
  const held: unknown[] = [];
  return {
    add(...values: unknown[]): void {
      if (held.push(...values) === width * ROWS_PER_STATEMENT) many.run(...held.splice(0));
    },
    flush(): void {
      const values = held.splice(0);
      for (let at = 0; at < values.length; at += width) one.run(...values.slice(at, at + width));
    },
  };
}
