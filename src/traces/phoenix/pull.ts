import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { Failure } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { parseTimeArgument } from "../../base/time/argument.ts";
import { OWN_IDENTIFIER, readAnnotation, targetOf } from "../formats/phoenix-annotations.ts";
import { readSpanRecord } from "../formats/span-record.ts";
import { ImportWriter } from "../import/writer.ts";
import { toId } from "../model/ids.ts";
import { toIso } from "../model/time.ts";
import { objectsIn } from "../model/values.ts";
import { type Level, linkProject, markPublished } from "../store/phoenix-sync.ts";
import { isNotFound, Phoenix, projectPath } from "./client.ts";

async function pullAnnotations(
  phoenix: Phoenix,
  path: string,
  spans: readonly JsonObject[],
  importWriter: ImportWriter,
): Promise<void> {
  const contexts = spans.map(({ context }) => objectOf(context));
  const traceOfSpan = new Map(contexts.map(({ span_id, trace_id }) => [span_id, toId(trace_id)]));
  const ids: Record<Level, unknown[]> = {
    span: contexts.map(({ span_id }) => span_id),
    trace: contexts.map(({ trace_id }) => trace_id),
    session: spans.map(({ attributes }) => objectOf(attributes)["session.id"]),
  };
  for (const level of ["trace", "span", "session"] as const) {
    for await (const annotation of phoenix.byIds(
      `${path}/${level}_annotations`,
      `${level}_ids`,
      ids[level].map(textOf).filter(Boolean),
    )) {
      const target = {
        ...targetOf(annotation),
        ...(level === "span" && { trace_id: traceOfSpan.get(annotation.span_id) }),
      };
      importWriter.attempt(() => readAnnotation(annotation, target, importWriter));
      importWriter.commit();
      const identifier = textOf(annotation.identifier);
      if (identifier.startsWith(OWN_IDENTIFIER)) markPublished(importWriter.project, identifier, level);
    }
  }
}

async function noSuchProject(phoenix: Phoenix, name: string): Promise<Failure> {
  const { data } = await phoenix.request("GET", "/v1/projects").catch((): JsonObject => ({}));
  const names = objectsIn(data).map((project) => textOf(project.name));
  return new Failure("not_found", `Phoenix at ${phoenix.host} has no project "${name}".`, didYouMean(name, names));
}

/** Each page is committed with its notes and labels, so a pull that breaks off keeps what it has. */
export async function pullFromPhoenix(
  context: Context,
  request: { phoenix_project: string; since?: string; project?: string },
) {
  const phoenix = new Phoenix(context);
  const path = projectPath(request.phoenix_project);
  const start_time = request.since && toIso(parseTimeArgument(request.since, "since"));
  const importWriter = new ImportWriter(context, request.project);
  importWriter.file = `phoenix:${request.phoenix_project}`;
  importWriter.formats.add("phoenix");
  try {
    for await (const spans of phoenix.pages(`${path}/spans`, { start_time })) {
      for (const span of spans) {
        importWriter.line++;
        importWriter.attempt(() => readSpanRecord(span, importWriter));
      }
      importWriter.commit();
      linkProject(importWriter.project, request.phoenix_project);
      await pullAnnotations(phoenix, path, spans, importWriter);
      await importWriter.pause();
    }
  } catch (error) {
    throw isNotFound(error) ? await noSuchProject(phoenix, request.phoenix_project) : error;
  }
  return importWriter.finish();
}
