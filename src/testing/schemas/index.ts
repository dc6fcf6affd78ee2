import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { describeField } from "./describe.ts";
import { goSchemas } from "./go-struct.ts";
import { beanSchemas, caseClassSchemas } from "./jvm.ts";
import { pydanticSchemas } from "./pydantic.ts";
import { serdeSchemas } from "./serde.ts";
import type { Schema } from "./shape.ts";
import { typescriptSchemas } from "./typescript.ts";
import { zodSchemas } from "./zod.ts";

const READERS: Record<string, ((file: SourceFile) => Schema[])[]> = {
  javascript: [zodSchemas, typescriptSchemas],
  python: [pydanticSchemas],
  java: [beanSchemas],
  scala: [caseClassSchemas],
  go: [goSchemas],
  rust: [serdeSchemas],
};

export const schemasIn = (file: SourceFile): Schema[] =>
  READERS[file.language.name]?.flatMap((read) => read(file)) ?? [];

/** Schemas as the result shows them. */
export const describeSchemas = (file: string, schemas: readonly Schema[]) =>
  schemas
    .filter(({ fields }) => fields.length > 0)
    .map(({ name, kind, line, fields }) => ({
      name,
      kind,
      file,
      line,
      fields: fields.map((field) => describeField(field, kind)),
    }));
