import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import { OWN_IDENTIFIER } from "../formats/phoenix-annotations.ts";
import { type Label, type Note, unitOf } from "../model/annotation.ts";
import { derivedId } from "../model/ids.ts";
import { type Annotations, allAnnotations } from "../store/annotations.ts";
import * as publications from "../store/phoenix-sync.ts";
import type { Project } from "../store/project.ts";
import { inBatches, isNotFound, Phoenix, projectPath } from "./client.ts";
import { uploadTraces } from "./upload.ts";

const LABELS_PER_REQUEST = 100;
// Phoenix deletes only between two times, unless it is told to delete all.
const ALL_TIME = { start_time: "1970-01-01T00:00:00Z", end_time: "2200-01-01T00:00:00Z" };

type Entry = Note | Label;

const isForeign = ({ identifier }: Entry): boolean =>
  typeof identifier === "string" && !identifier.startsWith(OWN_IDENTIFIER);

/** Phoenix keeps one annotation per name, target and identifier, so sending the same again changes nothing. */
function identifierOf(entry: Entry): string {
  if (isForeign(entry)) return entry.identifier as string;
  const content = "text" in entry ? [entry.text] : [entry.name, entry.label];
  const digest = derivedId(16, JSON.stringify([entry.trace_id, entry.span_id, entry.session_id, ...content]));
  return `${OWN_IDENTIFIER}${entry.annotator_kind}:${entry.reviewer}:${digest}`;
}

function bodyOf(entry: Entry): JsonObject {
  const key = `${publications.levelOf(entry)}_id` as const;
  const shared = { [key]: entry[key], identifier: identifierOf(entry) };
  if ("text" in entry) return { ...shared, note: entry.text };
  const { name, annotator_kind, label, score, explanation, created_at } = entry;
  return {
    ...shared,
    name,
    annotator_kind,
    result: { label, score, explanation },
    metadata: { written_at: created_at },
  };
}

/** Sends one note, or labels of one level. Returns those whose target Phoenix does not have. */
async function send(phoenix: Phoenix, project: Project, entries: readonly Entry[]): Promise<Entry[]> {
  const first = entries[0] as Entry;
  const level = publications.levelOf(first);
  try {
    if ("text" in first) await phoenix.request("POST", `/v1/${level}_notes`, {}, { data: bodyOf(first) });
    // Without sync, Phoenix accepts labels for targets that it lacks, and drops them.
    else await phoenix.request("POST", `/v1/${level}_annotations`, { sync: "true" }, { data: entries.map(bodyOf) });
  } catch (error) {
    if (!isNotFound(error)) throw error;
    if (entries.length === 1) return [first];
    const missing: Entry[] = [];
    for (const entry of entries) missing.push(...(await send(phoenix, project, [entry])));
    return missing;
  }
  project.write(() => {
    for (const entry of entries) {
      if (!isForeign(entry)) publications.markPublished(project, identifierOf(entry), level);
      else if ("label" in entry) publications.markRenameSent(project, entry);
    }
  });
  return [];
}

/** What Plumbline put into Phoenix and no longer has here: removed, merged or renamed. */
function outdated(project: Project) {
  const { notes, labels } = allAnnotations(project);
  const current = new Set([...notes, ...labels].map(identifierOf));
  return publications.published(project).filter(({ identifier }) => !current.has(identifier));
}

async function withdraw(phoenix: Phoenix, project: Project, name: string): Promise<number> {
  const entries = outdated(project);
  for (const { identifier, level } of entries) {
    await phoenix.request("DELETE", `${projectPath(name)}/${level}_annotations`, { identifier, ...ALL_TIME });
    publications.markWithdrawn(project, identifier);
  }
  return entries.length;
}

/** Sends notes and labels. With `uploadTo`, that Phoenix project first gets the spans that it lacks. */
export async function pushToPhoenix(
  context: Context,
  project: Project,
  ids: readonly number[],
  annotations: Annotations,
  uploadTo?: string,
) {
  const phoenix = new Phoenix(context);
  const written = annotations.notes.filter(({ text }) => text !== null);
  const name = uploadTo ?? publications.linkedProject(project);
  const stale = outdated(project).length;
  const what = `${plural(written.length, "note")} and ${plural(annotations.labels.length, "label")}`;
  await context.authorizePublishing(
    `send ${uploadTo ? `${plural(ids.length, "trace")} with their prompts and outputs, ` : ""}${what} to Phoenix at ${phoenix.host}${name && stale ? `, and delete ${stale} that it sent before` : ""}.`,
  );
  const upload = uploadTo ? await uploadTraces(context, phoenix, project, ids, uploadTo) : undefined;
  if (uploadTo) publications.linkProject(project, uploadTo);

  // What came from Phoenix may have been edited there since, and is not written over without a reason.
  const isDue = (entry: Entry): boolean =>
    !isForeign(entry) ||
    Boolean(upload?.traces.has(entry.trace_id)) ||
    ("label" in entry && publications.isRenamed(project, entry));
  const [notes, labels] = [written.filter(isDue), annotations.labels.filter(isDue)];
  const requests = [
    ...notes.map((note) => [note]),
    ...["trace", "span", "session"].flatMap((level) => [
      ...inBatches(
        labels.filter((label) => publications.levelOf(label) === level),
        LABELS_PER_REQUEST,
      ),
    ]),
  ];
  const missing: Entry[] = [];
  for (const [at, entries] of requests.entries()) {
    missing.push(...(await send(phoenix, project, entries)));
    context.progress(at + 1, requests.length, "requests to Phoenix");
  }
  const removed = name ? await withdraw(phoenix, project, name) : 0;

  const problems: Problem[] = [];
  if (upload?.lost)
    problems.push(
      error("not_stored", `Phoenix accepted ${plural(upload.lost, "span")} and has not stored them. Export again.`),
    );
  if (missing[0])
    problems.push(
      error(
        "not_in_phoenix",
        `Phoenix lacks the target of ${plural(missing.length, "note or label", "notes and labels")}, such as ${unitOf(missing[0])}. Give phoenix_project to send the traces too.`,
      ),
    );
  if (stale > removed)
    problems.push(
      warning(
        "outdated_in_phoenix",
        `Phoenix still has ${stale} that were removed or renamed here. Give phoenix_project to delete them.`,
      ),
    );
  const sent = (entries: readonly Entry[]): number => entries.filter((entry) => !missing.includes(entry)).length;
  return {
    ok: !upload?.lost && missing.length === 0,
    traces: ids.length,
    spans: upload?.spans,
    notes: sent(notes),
    labels: sent(labels),
    removed,
    problems,
  };
}
