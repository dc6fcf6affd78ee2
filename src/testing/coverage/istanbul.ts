import * as z from "zod";
import { readJsonRecords } from "../../base/data/json-records.ts";
import { Failure } from "../../base/errors/failure.ts";
import { Coverage, malformed, type Report } from "./model.ts";

const place = z.object({ start: z.object({ line: z.int().nullish() }) });
const fileEntry = z.object({
  path: z.string().optional(),
  statementMap: z.record(z.string(), place),
  s: z.record(z.string(), z.number().nullable()),
  branchMap: z.record(z.string(), z.object({ loc: place.optional(), line: z.int().nullish() })).default({}),
  b: z.record(z.string(), z.array(z.number().nullable())).default({}),
});

/** Reads `coverage-final.json`. As in Istanbul's own reports, a statement counts on its first line. */
export async function readIstanbul(path: string, name: string): Promise<Report> {
  const files = new Coverage();
  for await (const records of readJsonRecords(path, name, (at) => at.length === 0))
    for (const record of records) {
      if ("error" in record && record.error) throw new Failure("bad_coverage", record.error);
      const value = "value" in record ? record.value : undefined;
      const key = String(record.path[0]);
      const { data: entry, error } = fileEntry.safeParse((value as { data?: unknown } | null)?.data ?? value);
      if (!entry) {
        const got = `no valid ${error.issues[0]?.path.join(".") || "entry"} for "${key}"`;
        throw malformed(name, record.line, "Istanbul's coverage-final.json", got);
      }
      const file = files.of(entry.path ?? key);
      for (const [id, { start }] of Object.entries(entry.statementMap))
        file.addLine(start.line ?? 0, (entry.s[id] ?? 0) > 0);
      for (const [id, { loc, line }] of Object.entries(entry.branchMap))
        for (const [arm, count] of (entry.b[id] ?? []).entries())
          file.addBranch(loc?.start.line ?? line ?? 0, `${id},${arm}`, (count ?? 0) > 0);
    }
  return { format: "istanbul", files };
}
