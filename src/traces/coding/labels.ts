import { Failure } from "../../base/errors/failure.ts";
import { hasErrors, worstFirst } from "../../base/errors/problem.ts";
import { packagePath } from "../../base/package/files.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { readText } from "../../base/text/read.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { type Author, CATEGORY, type Label, type Target } from "../model/annotation.ts";
import {
  allAnnotations,
  relabel,
  removeLabel,
  saveLabel,
  storedTaxonomy,
  storeTaxonomy,
} from "../store/annotations.ts";
import type { Project } from "../store/project.ts";
import { applyEach, resolveTarget } from "./entries.ts";
import { toReviews } from "./reviews.ts";
import { findCategory, parseTaxonomy, renameCategory, type Taxonomy, taxonomyYaml } from "./taxonomy.ts";
import { taxonomyProblems, uncodedGroups } from "./taxonomy-checks.ts";

export interface LabelEntry extends Partial<Target> {
  label: string;
  name?: string;
  score?: number;
  explanation?: string;
  remove?: boolean;
}

export interface Coding {
  taxonomy?: Taxonomy;
  rename?: readonly { from: string; to: string }[];
  labels?: readonly LabelEntry[];
}

/** Empty until the project has one. */
export function taxonomyOf(project: Project): Taxonomy {
  const yaml = storedTaxonomy(project);
  return yaml ? parseTaxonomy(yaml, "the stored taxonomy") : [];
}

/** YAML text, the path of a YAML file, or `agent` for the one that ships. */
export function loadTaxonomy(workspace: Workspace, given: string): Taxonomy {
  if (given === "agent")
    return parseTaxonomy(readText(packagePath("references", "traces", "agent-taxonomy.yaml"), given), given);
  const isPath = /^[^\n]+\.(?:ya?ml|json)$/i.test(given);
  return isPath ? parseTaxonomy(readText(workspace.readPath(given), given), given) : parseTaxonomy(given, "taxonomy");
}

export const categoriesInUse = (project: Project): string[] =>
  project.column(
    "SELECT DISTINCT label FROM labels WHERE project = ? AND name = ? AND label NOT NULL",
    project.id,
    CATEGORY,
  );

export function toLabel(project: Project, taxonomy: Taxonomy, entry: LabelEntry, author: Author): Label {
  const [name, given] = [entry.name?.trim() || CATEGORY, entry.label.trim()];
  if (!given) throw new Failure("bad_label", "Its label is empty.");
  if (name === "note") throw new Failure("bad_label", 'The name "note" is kept for notes.', "Use trace_note.");
  const governed = name === CATEGORY && taxonomy.length > 0;
  const label = governed ? findCategory(taxonomy, given) : given;
  if (label === undefined && !entry.remove)
    throw new Failure(
      "unknown_label",
      `"${given}" is not in the taxonomy.`,
      didYouMean(
        given,
        taxonomy.map((category) => category.name),
      ),
    );
  return {
    ...resolveTarget(project, entry),
    ...author,
    created_at: new Date().toISOString(),
    name,
    label: label ?? given,
    score: entry.score ?? null,
    explanation: entry.explanation?.trim() || null,
  };
}

function applyRename(
  project: Project,
  taxonomy: Taxonomy,
  rename: { from: string; to: string },
): { taxonomy: Taxonomy; moved: number } {
  const [from, to] = [rename.from.trim(), rename.to.trim()];
  const names = taxonomy.map(({ name }) => name);
  const known = [...names, ...categoriesInUse(project)];
  if (!known.includes(from))
    throw new Failure("unknown_label", `There is no category "${from}".`, didYouMean(from, known));
  if (!to || to === from) throw new Failure("bad_label", `Expected a new name for "${from}".`);
  if (names.length > 0 && !names.includes(from) && !names.includes(to))
    throw new Failure("unknown_label", `"${to}" is not in the taxonomy.`, didYouMean(to, names));
  return {
    taxonomy: names.includes(from) ? renameCategory(taxonomy, from, to) : taxonomy,
    moved: relabel(project, from, to),
  };
}

/** Axial coding: the taxonomy first, then renames, then labels. Says what is left to code. */
export function applyCoding(project: Project, { taxonomy: given, rename = [], labels = [] }: Coding, author: Author) {
  const counts = { saved: 0, removed: 0, moved: 0 };
  let taxonomy: Taxonomy = [];
  const errors = project.write(() => {
    taxonomy = given ?? taxonomyOf(project);
    const renameErrors = applyEach("Rename", rename, (entry) => {
      const renamed = applyRename(project, taxonomy, entry);
      taxonomy = renamed.taxonomy;
      counts.moved += renamed.moved;
    });
    if (taxonomy.length > 0) storeTaxonomy(project, taxonomyYaml(taxonomy));
    const labelErrors = applyEach("Label", labels, (entry) => {
      const label = toLabel(project, taxonomy, entry, author);
      if (!entry.remove) counts.saved += Number(saveLabel(project, label));
      else if (removeLabel(project, label)) counts.removed++;
      else throw new Failure("not_found", `${author.reviewer} has no label "${label.label}" there to remove.`);
    });
    return [...renameErrors, ...labelErrors];
  });
  const annotations = allAnnotations(project);
  // A new taxonomy that strands labels is this call's fault. Labels that an import brought are not.
  const taxonomyFaults = [...taxonomyProblems(annotations, taxonomy)].map((problem) =>
    given && problem.code === "outside_taxonomy" ? { ...problem, severity: "error" as const } : problem,
  );
  const problems = worstFirst([...errors, ...taxonomyFaults]);
  return {
    ok: !hasErrors(problems),
    ...counts,
    problems,
    taxonomy: taxonomy.length ? taxonomyYaml(taxonomy) : undefined,
    uncoded: uncodedGroups(toReviews(annotations)),
  };
}
