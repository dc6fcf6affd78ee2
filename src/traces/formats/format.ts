import type { JsonObject } from "../../base/data/json.ts";
import type { Label, Note } from "../model/annotation.ts";
import type { Span } from "../model/span.ts";

/** Where a reader puts what it finds. */
export interface Sink {
  span(span: Span): void;
  note(note: Note): void;
  label(label: Label): void;
  taxonomy(yaml: string): void;
  /** Runs one part of a record, so that a `BadRecord` in it costs only that part. */
  attempt(read: () => void): void;
}

export interface Reader {
  read(record: JsonObject): void;
  /** Hands over what it has held back for later records. */
  end?(): void;
}

export interface Format {
  name: string;
  /** Whether this record shows the format. */
  matches(record: JsonObject): boolean;
  /** Whether it is one of the other records that a file of this format has. */
  tolerates?(record: JsonObject): boolean;
  /** One reader per file. */
  open(sink: Sink): Reader;
}
