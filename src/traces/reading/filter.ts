import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { parseTimeArgument } from "../../base/time/argument.ts";
import { taxonomyOf } from "../coding/labels.ts";
import { findCategory, withDescendants } from "../coding/taxonomy.ts";
import { CATEGORY } from "../model/annotation.ts";
import type { Project } from "../store/project.ts";
import { toMatchQuery, updateSearchIndex } from "../store/search.ts";

export interface FilterArguments {
  search?: string;
  label?: string;
  since?: string;
  until?: string;
  /** Leaves out the traces that this reviewer has noted, skipped or categorised. */
  unseenBy?: string;
  /** Keeps only the traces that someone has reviewed. */
  reviewed?: boolean;
  without?: readonly string[];
}

/** A condition on the table `traces`, and its named parameters. */
export interface Filter {
  where: string;
  parameters: Record<string, unknown>;
}

/** A group of the taxonomy stands for all its categories. */
function labelsMeant(project: Project, label: string): string[] {
  const taxonomy = taxonomyOf(project);
  const used = project.column<string>(
    "SELECT DISTINCT label FROM labels WHERE project = ? AND label NOT NULL",
    project.id,
  );
  const name = used.includes(label) ? label : findCategory(taxonomy, label);
  if (name !== undefined) return withDescendants(taxonomy, name);
  const hint = didYouMean(label, [...used, ...taxonomy.map((category) => category.name)]) ?? "trace_code gives labels.";
  throw new Failure("unknown_label", `The project "${project.name}" has no label "${label}".`, hint);
}

export async function toFilter(context: Context, project: Project, filterArguments: FilterArguments): Promise<Filter> {
  const { search, label, since, until, unseenBy, without } = filterArguments;
  const parameters = {
    project: project.id,
    since: since && parseTimeArgument(since, "since"),
    until: until && parseTimeArgument(until, "until"),
    labels: label && JSON.stringify(labelsMeant(project, label)),
    match: search && toMatchQuery(search),
    reviewer: unseenBy,
    without: JSON.stringify(without),
  };
  if (search) await updateSearchIndex(context, project);
  const labelled = "FROM labels WHERE project = @project AND label IN (SELECT value FROM json_each(@labels))";
  const reviewedIds = (by = ""): string => `SELECT trace_id FROM notes WHERE project = @project ${by}
    UNION SELECT trace_id FROM labels WHERE project = @project AND name = '${CATEGORY}' ${by}`;
  const excluding = (traceIds: string): string =>
    `id NOT IN (SELECT id FROM traces WHERE project = @project AND trace_id IN (${traceIds}))`;
  const conditions = [
    "project = @project",
    since && "start_ns >= @since",
    until && "start_ns < @until",
    label && `(trace_id IN (SELECT trace_id ${labelled}) OR session_id IN (SELECT session_id ${labelled}))`,
    search && "id IN (SELECT rowid FROM search WHERE search MATCH @match)",
    without && excluding("SELECT value FROM json_each(@without)"),
    unseenBy && excluding(reviewedIds("AND reviewer = @reviewer")),
    filterArguments.reviewed && `trace_id IN (${reviewedIds()})`,
  ];
  return { where: conditions.filter(Boolean).join(" AND "), parameters };
}
