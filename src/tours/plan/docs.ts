import { posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { type Problem, warning } from "../../base/errors/problem.ts";
import { splitLines } from "../../base/text/lines.ts";
import type { ProjectFiles } from "./project-files.ts";
import { type PlanInputs, type Proposal, type Stop, stopIn } from "./stop.ts";

export interface Mention {
  written: string;
  line?: number;
  /** Whether it is set as code or is a link, and so surely meant as a name. */
  marked: boolean;
}

const READ_DOCS = 200;
const REPORTED_MISSING = 10;
const TOKEN = /https?:\/\/[^\s)>`]+|(?<![\w@])[\w.@/-]+(?:(?::|#L)\d+)?/g;

export function pathsIn(text: string): Mention[] {
  return Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => {
    const inRepository = token.replace(/^https?:\/\/.*?\/(?:blob|tree)\/[^/]+\//, "");
    const [, written = "", line] = /^(.*?)(?:(?::|#L)(\d+).*|\.*)$/.exec(inRepository) ?? [];
    return {
      written,
      line: line ? Number(line) : undefined,
      marked: /(`|\]\()$/.test(text.slice(Math.max(index - 2, 0), index)),
    };
  }).filter(
    ({ written, marked }) => !written.includes("://") && /\w/.test(written) && (marked || /\w[./]/.test(written)),
  );
}

/** The README, then the guides, then the rest. Changelogs name files that are long gone. */
function docsOf({ files, parts }: ProjectFiles): string[] {
  const order = [
    /^readme/i,
    /(^|\/)(architecture|design|contributing|hacking|develop\w*|agents|claude)\.\w+$/i,
    /^(docs?\/|[^/]+$)/,
    /readme/i,
  ];
  const rank = (path: string): number => order.findIndex((pattern) => pattern.test(path));
  return files
    .filter(
      (path) => parts.get(path) === "docs" && rank(path) >= 0 && !/change|history|release|licen[sc]e|news/i.test(path),
    )
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, READ_DOCS);
}

/** The files and folders that the docs name, in the order in which a reader meets them. */
export function docStops(inputs: PlanInputs, room: number): Proposal {
  const { project, focus } = inputs;
  const folders = new Set(project.tree.folders.filter((folder) => folder !== "."));
  const byName = groupBy(project.sources, (path) => [posix.basename(path)]);
  const resolve = (doc: string, { written, marked }: Mention): string | undefined => {
    const exact = [posix.dirname(doc), "."]
      .map((from) => posix.join(from, written).replace(/\/$/, ""))
      .find((path) => project.fileSet.has(path) || folders.has(path));
    const ending = (byName.get(posix.basename(written)) ?? []).filter((path) => path.endsWith(`/${written}`));
    return exact ?? (marked && ending.length === 1 ? ending[0] : undefined);
  };

  const found = new Map<string, { why: string; line?: number }>();
  const missing = new Map<string, Problem>();
  for (const doc of docsOf(project))
    for (const [at, text] of splitLines(project.read(doc) ?? "").entries())
      for (const mention of pathsIn(text)) {
        const { written, marked, line } = mention;
        const path = resolve(doc, mention);
        if (path && !found.has(path)) found.set(path, { why: `Mentioned in ${doc}:${at + 1}.`, line });
        const looksOurs =
          marked && /\/.*\.\w+$/.test(written) && folders.has(posix.normalize(written).split("/")[0] ?? "");
        if (!path && looksOurs && !missing.has(written))
          missing.set(written, {
            ...warning("stale_mention", `${doc} mentions ${written}, which is not in the repository.`),
            file: doc,
            line: at + 1,
          });
      }

  const isCode = (path: string): boolean =>
    folders.has(path) || (project.parts.get(path) !== "docs" && project.read(path) !== undefined);
  const inFocus = (path: string): boolean =>
    !focus || [...focus.files.keys()].some((file) => file === path || file.startsWith(`${path}/`));
  const shown = [...found].filter(
    ([path]) =>
      inFocus(path) &&
      project.parts.get(path) !== "noise" &&
      !/\.svg$|(^|\/)(licen[sc]e|copying)/i.test(path) &&
      (folders.has(path) || project.read(path) !== undefined),
  );
  const kept = new Set(
    [...shown.filter(([path]) => isCode(path)), ...shown.filter(([path]) => !isCode(path))].slice(0, room),
  );
  const stops = shown
    .filter((entry) => kept.has(entry))
    .map(([path, { why, line }]): Stop => {
      if (folders.has(path)) return { directory: path, why };
      return line && line <= splitLines(project.read(path) ?? "").length
        ? { file: path, line, why }
        : stopIn(inputs, path, why);
    });
  return { stops, problems: [...missing.values()].slice(0, REPORTED_MISSING) };
}
