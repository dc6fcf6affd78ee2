import type { JsonObject } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { KIND_KEY } from "../model/conventions.ts";
import { isPresent, numberOf, unwrapJson, withoutAbsent } from "../model/values.ts";

const MOST_REMEMBERED_KEYS = 10_000;
const simplified = new Map<string, string>();

function simplify(key: string): string {
  const known = simplified.get(key);
  if (known !== undefined) return known;
  const simple = key.toLowerCase().replace(/[^a-z0-9]/g, "");
  if (simplified.size < MOST_REMEMBERED_KEYS) simplified.set(key, simple);
  return simple;
}

/** The fields that have a value, under keys in which `trace_id`, `traceId` and `TraceID` are all `traceid`. */
export function fieldsOf(record: unknown): JsonObject {
  const fields: JsonObject = {};
  if (typeof record !== "object" || record === null) return fields;
  for (const key in record) {
    const value = (record as JsonObject)[key];
    if (isPresent(value)) fields[simplify(key)] = value;
  }
  return fields;
}

interface Facts {
  kind: string;
  input?: unknown;
  output?: unknown;
  model?: unknown;
  inputTokens?: unknown;
  outputTokens?: unknown;
  tool?: unknown;
  session?: unknown;
  user?: unknown;
  metadata?: unknown;
  tags?: unknown;
}

const isEmpty = (value: unknown): boolean => typeof value === "object" && Object.keys(value ?? {}).length === 0;

/** OpenInference attributes, for the formats that have none of their own. */
export function attributesFor(facts: Facts): JsonObject {
  const [metadata, tags] = [unwrapJson(facts.metadata), unwrapJson(facts.tags)];
  return withoutAbsent({
    [KIND_KEY]: facts.kind,
    "input.value": textOf(facts.input),
    "output.value": textOf(facts.output),
    "llm.model_name": facts.model,
    "llm.token_count.prompt": numberOf(facts.inputTokens) || undefined,
    "llm.token_count.completion": numberOf(facts.outputTokens) || undefined,
    "tool.name": facts.tool,
    "session.id": textOf(facts.session),
    "user.id": facts.user,
    metadata: isEmpty(metadata) ? undefined : textOf(metadata),
    "tag.tags": isEmpty(tags) ? undefined : tags,
  });
}
