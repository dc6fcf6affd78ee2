import * as z from "zod";

// YAML reads an unquoted 3 or true as a number or a boolean, and a program gets text.
const word = z.union([z.string(), z.number(), z.boolean()], "expected text").transform(String);
const command = z.array(word).min(1);
const patterns = z
  .union([word, z.array(word)], "expected a pattern or a list of them")
  .transform((given) => [given].flat());
const startingFile = z.union([word, z.strictObject({ from: z.string() })], "expected text or {from: PATH}");

const shared = {
  env: z.record(z.string(), word).optional(),
  files: z.record(z.string(), startingFile).optional().describe("The files that the folder starts with"),
  mask: patterns.optional().describe("Patterns for what may differ between the two runs, such as times and ids"),
  ignore_files: z.array(z.string()).optional().describe("Globs of files that the two runs need not agree on"),
  timeout_seconds: z.number().positive().optional().describe("For each run; default 30"),
};

export const query = z.strictObject({
  database: z.string(),
  query: z.string(),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.boolean(), z.null()], "expected text, a number or null"))),
});

export const expectations = z.strictObject({
  exit_code: z.int().optional(),
  stdout: patterns.optional().describe('Regular expressions that must all match; "" means no output'),
  stderr: patterns.optional(),
  files: z
    .record(z.string(), z.union([z.boolean(), z.null(), patterns], "expected patterns, true or false"))
    .optional()
    .describe("Patterns for each file's text; true if it only has to exist, false if it must not"),
  sql: z.array(query).optional(),
});

export const scenario = z.strictObject({
  name: word,
  args: z.array(word).optional(),
  stdin: word.optional(),
  ...shared,
  expect: expectations.nullish(),
});

export const scenarioFile = z
  .strictObject({
    $schema: z.string().optional(),
    command: command.describe("Starts the program as a user would. It runs without a shell"),
    entry: z
      .union([z.string(), command], "expected ./module#export or a command")
      .describe("./module#export of run(args, io), or a second command"),
    ...shared,
    scenarios: z.array(scenario).min(1),
  })
  .meta({ title: "Plumbline scenario file" });

export type Expectations = z.output<typeof expectations>;
