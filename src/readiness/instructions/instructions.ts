import picomatch from "picomatch";
import type { Context } from "../../base/call/context.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { hasErrors, type Problem, worstFirst } from "../../base/errors/problem.ts";
import { splitGlobs } from "../../base/instructions/front-matter.ts";
import { encodeText } from "../../base/text/encoding.ts";
import { lineEndOf } from "../../base/text/lines.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { readDocument } from "../../base/text/read.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import { openRepository, type Repository } from "../../repository/projects/repository.ts";
import { type Area, findAreas } from "../config/areas.ts";
import { type Config, readConfig } from "../config/config.ts";
import { TABLE } from "../criteria/table.ts";
import { type Draft, draftArea, draftMain } from "./draft.ts";
import { reviewDraft } from "./review.ts";

interface Arguments {
  output?: string;
  strategy?: "flat" | "nested";
  areas?: string[];
  areas_only?: boolean;
  apply_to?: string;
  claude_md?: boolean;
  files?: Draft[];
  dry_run: boolean;
  overwrite?: boolean;
}

async function chosenAreas(
  { areas: names = [], areas_only, apply_to }: Arguments,
  repository: Repository,
  config: Config,
): Promise<Area[]> {
  const all = names.length > 0 || areas_only ? await findAreas(repository, config.areas) : [];
  const named = (name: string): Area => {
    const area =
      all.find((each) => each.name.toLowerCase() === name.toLowerCase()) ?? all.find(({ folder }) => folder === name);
    if (area) return area;
    throw new Failure(
      "not_found",
      `There is no area ${name}.`,
      didYouMean(
        name,
        all.map((each) => each.name),
      ) ?? `Declare areas in ${config.file}.`,
    );
  };
  const chosen = names.length === 0 || names.includes("all") ? all : names.map(named);
  if (areas_only && chosen.length === 0)
    throw new Failure("not_found", "This repository has no areas.", `Declare them in ${config.file}.`);
  if (apply_to && chosen.length !== 1)
    throw invalidArgument(`apply_to is for one area, and ${chosen.length} were chosen.`);
  return chosen;
}

async function draftAll(args: Arguments, repository: Repository, config: Config): Promise<Draft[]> {
  const { workspace } = repository.tree;
  const areas = await chosenAreas(args, repository, config);
  const perArea = areas.map((area) =>
    draftArea(repository, area, args.apply_to ? splitGlobs(args.apply_to) : area.applyTo),
  );
  if (args.areas_only) return perArea;
  const output = workspace.relative(workspace.writePath(args.output ?? ".github/copilot-instructions.md", [".md"]));
  const main = await draftMain(
    repository,
    output,
    (args.strategy ?? config.strategy) === "nested" ? config.detailDir : undefined,
    areas,
  );
  const wantsClaude = (args.claude_md ?? config.claudeMd) && output !== "CLAUDE.md";
  return [...main, ...perArea, ...(wantsClaude ? [{ path: "CLAUDE.md", content: `@${output}\n` }] : [])];
}

export async function writeInstructions(args: Arguments, context: Context) {
  const { workspace } = context;
  const repository = await openRepository(context);
  const { tree } = repository;
  const config = readConfig(tree);
  const kinds = [
    ...TABLE.files.instructions,
    ...TABLE.files.rules,
    "**/{AGENTS,CLAUDE,GEMINI}.md",
    `**/${config.detailDir}/*.md`,
  ];
  const isInstructionFile = picomatch(kinds, { dot: true });
  const drafts = (args.files ?? (await draftAll(args, repository, config))).map(({ path: given, content }) => {
    const target = workspace.writePath(given, [".md", ".mdc"]);
    const path = workspace.relative(target);
    if (!isInstructionFile(path) && given !== args.output && args.files)
      throw new Failure(
        "wrong_file_kind",
        `No agent reads ${path} as instructions.`,
        "Use AGENTS.md, CLAUDE.md or a file in .github/instructions/.",
      );
    const old = tree.exists(path) ? readDocument(target, path) : undefined;
    const text = old ? content.replace(/\r?\n/g, lineEndOf(old.text)) : content;
    const change = !old ? "create" : old.text === text ? "unchanged" : args.overwrite ? "replace" : "keep";
    return { path, target, content, bytes: old ? encodeText(text, old) : text, action: change } as const;
  });
  const planned = drafts.map(({ path }) => path);
  const twice = planned.find((path, at) => planned.indexOf(path) !== at);
  if (twice) throw invalidArgument(`Two of the files would be written to ${twice}.`);

  const problems: Problem[] = [
    ...drafts.flatMap((draft) => reviewDraft(repository, draft, planned)),
    ...drafts
      .filter(({ action }) => action === "keep")
      .map(
        ({ path }): Problem => ({
          severity: args.dry_run ? "warning" : "error",
          code: "file_exists",
          message: "It exists. Merge what it says into the draft, then pass overwrite.",
          file: path,
        }),
      ),
    ...tree.problems,
  ];
  const ok = !hasErrors(problems);
  const written = ok && !args.dry_run;
  if (written)
    for (const { target, bytes, action } of drafts) if (action !== "unchanged") await writeAtomically(target, bytes);
  const advice = args.files
    ? "Call again with dry_run false to write them."
    : "Add what only reading the code can tell, then hand the drafts back as files.";
  return {
    ok,
    written,
    files: drafts.map(({ path, action, content }) => ({ path, action, content })),
    problems: worstFirst(problems),
    next: written ? undefined : ok ? advice : "Nothing was written. Correct the errors and call again.",
  };
}
