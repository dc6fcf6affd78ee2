import { Failure } from "../errors/failure.ts";

/** One record of a data file, or the reason why the one that starts on this line could not be read. */
export type DataRecord<T = unknown> =
  { line: number; value: T; error?: undefined } | { line: number; value?: undefined; error: string };

/** Under V8's longest string, and far above a row with whole documents in it. */
export const MAX_RECORD_LENGTH = 256 * 2 ** 20;

export const recordTooLong = (name: string, line: number): Failure =>
  new Failure("too_large", `${name}:${line}: one record is over the limit of 256 MB.`);
