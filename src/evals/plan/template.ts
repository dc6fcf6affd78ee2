import { invalidArgument } from "../../base/errors/failure.ts";

const MUSTACHE = /\{\{\{?\s*([^{}"\s][^{}\n]{0,200}?)\s*\}?\}\}/g;
const FORMAT_STRING = /\{([\p{L}_][\p{L}\p{N}_.[\]]*)\}/gu;

const syntaxOf = (template: string): RegExp => (template.search(MUSTACHE) >= 0 ? MUSTACHE : FORMAT_STRING);

/** The fields that a prompt shows, as `{{field}}` or, in a prompt without any of those, as `{field}`. */
export function placeholdersOf(template: string, owner: string): string[] {
  const fields = [...new Set(Array.from(template.matchAll(syntaxOf(template)), (match) => match[1] as string))];
  if (fields.length > 0) return fields;
  throw invalidArgument(
    `The prompt of ${owner} names no field, so the model would never see the row.`,
    "Put {{input}}, {{output}} or {{any column}} where its text belongs.",
  );
}

/** One pass, so braces in a row's text are never read as placeholders. */
export const fillTemplate = (template: string, textOf: (field: string) => string): string =>
  template.replace(syntaxOf(template), (_whole, field: string) => textOf(field));
