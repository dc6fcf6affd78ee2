import { alignRows } from "../../src/base/text/columns.ts";
import { plural } from "../../src/base/text/wording.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import type { buildResult, readResult } from "./schemas.ts";

const pageOf = ({ page, end_page }: { page?: number; end_page?: number }): string =>
  end_page ? `pages ${page}-${end_page}` : `page ${page}`;

export function renderRead({
  page_count,
  pages = [],
  matches = [],
  problems = [],
}: ResultOf<typeof readResult>): string {
  return [
    ...pages.map(({ page, text, continued }, at) => {
      const heading = continued ? "" : `${at > 0 ? "\n" : ""}--- page ${page} of ${page_count} ---\n`;
      return heading + text.trimEnd();
    }),
    ...matches.map((match) => `${pageOf(match)}: ${match.text}`),
    ...problems.map(({ severity, message }) => `${severity}: ${message}`),
  ].join("\n");
}

export function renderBuild({ output, found, missing, anchors, problems }: ResultOf<typeof buildResult>): string {
  const width = String(anchors.at(-1)?.section).length;
  const rows = anchors.map((each) => [
    String(each.section).padStart(width),
    each.found ? pageOf(each) : "MISSING",
    each.anchor.replace(/\s+/g, " "),
  ]);
  return [
    ...alignRows(rows),
    ...problems.map(
      ({ severity, section, message }) => `${severity}: ${section ? `section ${section}: ` : ""}${message}`,
    ),
    `Found ${found} of ${plural(found + missing, "anchor")}. ${output ? `Wrote ${output}.` : "Nothing was written."}`,
  ].join("\n");
}
