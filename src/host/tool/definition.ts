import * as z from "zod";
import type { Context } from "../../base/call/context.ts";
import type { LazyList } from "../../base/call/lazy-list.ts";
import type { JsonObject } from "../../base/data/json.ts";
import type { Io } from "./io.ts";

interface Outcome {
  ok: boolean;
  /** One sentence on the natural next call. */
  next?: string;
}

type ListsMayBeLazy<T> = {
  [Key in keyof T]: T[Key] | (NonNullable<T[Key]> extends (infer Item)[] ? LazyList<Item> : never);
};

export type ResultOf<Output extends z.ZodObject> = z.input<Output> & Outcome;

export interface CommandLine<Args, Result> {
  /** The main argument. */
  positional?: keyof Args & string;
  /** Lists of text whose items may hold commas. Other lists are split at them. */
  unsplit?: readonly (keyof Args & string)[];
  /** The arguments that the words after `--` stand for. */
  afterDashes?(command: string[]): JsonObject;
  /** Readable output in place of the generic outline. Import it lazily. */
  render?(result: Result, io: Io, context: Context): Promise<string> | string;
  /** The lists that `render` leaves out of this result, and that so need no note on their length. */
  unshown?(result: Result): readonly string[];
  /** Takes over on a terminal and returns the exit code, or undefined to run the tool as usual. */
  interact?(args: Args, context: Context, io: Io): Promise<number | undefined>;
}

export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  description: string;
  input: Input;
  /** Without `ok`, `next` and the paging fields, which the host adds. */
  output: Output;
  annotations: { readOnlyHint: boolean; destructiveHint: boolean; idempotentHint: boolean; openWorldHint: boolean };
  /**
   * Result lists to page, as dotted paths. The host adds `cursor`, and a later page calls `run` again with
   * the same arguments, so page only what is safe to repeat. A top-level one may be a `LazyList`.
   */
  paged?: readonly string[];
  /** For a tool that works without a workspace. */
  rootless?: boolean;
  cli?: CommandLine<z.output<Input>, ResultOf<Output>>;
  run(args: z.output<Input>, context: Context): Promise<ListsMayBeLazy<z.input<Output>> & Outcome>;
}

/** Checks a tool's handler against its schemas, then forgets their types so that tools fit in one list. */
export const defineTool = <Input extends z.ZodObject, Output extends z.ZodObject>(tool: Tool<Input, Output>): Tool =>
  tool as unknown as Tool;

export const READ_ONLY = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };
export const ADDS = { ...READ_ONLY, readOnlyHint: false };
/** Also for a tool with an `output`, since `overwrite` lets it replace a user's file. */
export const REPLACES = { ...ADDS, destructiveHint: true };
export const RUNS_COMMANDS = { ...REPLACES, idempotentHint: false, openWorldHint: true };

/** The pair of arguments that `claimOutput` takes. */
export const outputArguments = (endings: string) => ({
  output: z.string().optional().describe(`File to write: ${endings}`),
  overwrite: z.boolean().optional(),
});

export const problemSchema = z.object({
  severity: z.enum(["error", "warning"]),
  code: z.string(),
  message: z.string(),
  file: z.string().optional(),
  line: z.int().optional(),
  step: z.int().optional(),
});
