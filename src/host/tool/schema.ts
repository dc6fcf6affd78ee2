import * as z from "zod";
import type { Tool } from "./definition.ts";

/** The part of JSON Schema that our tools' arguments use. */
export type Schema = {
  type?: string | string[];
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  enum?: unknown[];
  default?: unknown;
};

export type ObjectSchema = Schema & { type: "object"; properties: Record<string, Schema> };

/** Leaves out what zod adds and no client needs, since a model pays for every byte of a tool list. */
function toSchema(type: z.ZodObject): ObjectSchema {
  const { $schema: _, ...schema } = z.toJSONSchema(type, {
    io: "input",
    override({ jsonSchema }) {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      delete jsonSchema.propertyNames;
      const others = jsonSchema.additionalProperties;
      if (typeof others !== "object" || Object.keys(others).length > 0) return;
      if (jsonSchema.properties) jsonSchema.additionalProperties = true;
      else delete jsonSchema.additionalProperties;
    },
  });
  return schema as ObjectSchema;
}

const inputSchemas = new WeakMap<Tool, ObjectSchema>();

export function inputSchemaOf(tool: Tool): ObjectSchema {
  let schema = inputSchemas.get(tool);
  if (!schema) {
    schema = toSchema(tool.input);
    if (tool.paged) schema.properties.cursor = { type: "string" };
    inputSchemas.set(tool, schema);
  }
  return schema;
}

const PAGING_FIELDS = {
  totals: { type: "object", additionalProperties: { type: "integer" } },
  next_cursor: { type: "string" },
};

export function outputSchemaOf(tool: Tool): ObjectSchema {
  const { properties, required = [] } = toSchema(tool.output);
  const text = { type: "string" };
  return {
    type: "object",
    properties: { ok: { type: "boolean" }, ...properties, ...(tool.paged && PAGING_FIELDS), clipped: text, next: text },
    required: ["ok", ...required],
  };
}

/** A tool as `tools/list` shows it. */
export const listingOf = (tool: Tool) => ({
  name: tool.name,
  description: tool.description,
  inputSchema: inputSchemaOf(tool),
  outputSchema: outputSchemaOf(tool),
  annotations: tool.annotations,
});

/** The JSON types that a schema takes; empty when it takes anything. */
export const typesOf = (schema: Schema): string[] =>
  schema.anyOf ? schema.anyOf.flatMap(typesOf) : [schema.type ?? []].flat();
