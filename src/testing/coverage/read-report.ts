import type { Context } from "../../base/call/context.ts";
import { peek } from "../../base/text/peek.ts";
import { streamText } from "../../base/text/stream.ts";
import { readIstanbul } from "./istanbul.ts";
import { readGoProfile, readLcov } from "./line-formats.ts";
import { malformed, type Report } from "./model.ts";
import { readXmlReport } from "./xml-formats.ts";

const FORMATS = "LCOV, Istanbul JSON, Cobertura, JaCoCo or a Go profile";

async function readByContent(path: string, name: string, context: Context): Promise<Report> {
  const { head, all } = await peek(streamText(path, name), 1000);
  async function* pieces(): AsyncGenerator<string> {
    for await (const piece of all) {
      await context.yieldToEventLoop();
      yield piece;
    }
  }
  const start = head.trimStart();
  if (start.startsWith("<")) return readXmlReport(pieces(), name);
  if (start.startsWith("mode:")) return readGoProfile(pieces(), name);
  if (/^([A-Z]+:|#)/.test(start)) return readLcov(pieces(), name);
  await all.next();
  await all.return(undefined);
  if (start.startsWith("{")) return readIstanbul(path, name);
  throw malformed(name, 1, FORMATS, start ? JSON.stringify(start.slice(0, 40)) : "an empty file");
}

/** Reads a report in any of the formats, whatever its name. */
export async function readReport(given: string, context: Context): Promise<Report> {
  const report = await readByContent(context.workspace.readPath(given), given, context);
  if (report.files.size === 0) throw malformed(given, 1, "the coverage of at least one file", "none");
  return report;
}
