import type { StoreSchema } from "../../base/sqlite/store.ts";

export const SCHEMA: StoreSchema = {
  name: "traces",
  migrations: [
    `
CREATE TABLE projects (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, taxonomy TEXT, phoenix_project TEXT);
CREATE TABLE origins (id INTEGER PRIMARY KEY, body TEXT NOT NULL UNIQUE);
CREATE TABLE shapes (id INTEGER PRIMARY KEY, body TEXT NOT NULL UNIQUE);

-- A summary of the trace's spans. It is stale from the arrival of more spans until it is computed again.
CREATE TABLE traces (
  id INTEGER PRIMARY KEY, project INTEGER NOT NULL, trace_id TEXT NOT NULL, draw INTEGER NOT NULL,
  name TEXT NOT NULL, session_id TEXT, start_ns INTEGER NOT NULL, duration_ms REAL NOT NULL,
  spans INTEGER NOT NULL, error_spans INTEGER NOT NULL, input_tokens INTEGER NOT NULL, output_tokens INTEGER NOT NULL,
  shape INTEGER NOT NULL, failed_from TEXT, failed_at TEXT,
  stale INTEGER NOT NULL DEFAULT 0, searchable INTEGER NOT NULL DEFAULT 0,
  UNIQUE (project, trace_id)
);
-- Holds all that drawing a sample needs, so that a draw reads no rows.
CREATE INDEX traces_to_draw ON traces (project, shape, draw, start_ns);
CREATE INDEX stale_traces ON traces (id) WHERE stale;
CREATE INDEX unsearchable_traces ON traces (project) WHERE NOT searchable;
CREATE INDEX traces_by_session ON traces (project, session_id) WHERE session_id IS NOT NULL;

CREATE TABLE spans (
  trace INTEGER NOT NULL, span_id TEXT NOT NULL, parent_id TEXT, name TEXT NOT NULL, kind TEXT NOT NULL,
  status TEXT NOT NULL, start_ns INTEGER NOT NULL, end_ns INTEGER NOT NULL,
  input_tokens INTEGER NOT NULL, output_tokens INTEGER NOT NULL, session_id TEXT, origin INTEGER, body TEXT NOT NULL,
  UNIQUE (trace, span_id)
);

-- One row per trace, filled on the first search, so that an import does not pay for it.
CREATE VIRTUAL TABLE search USING fts5(
  words, content = '', contentless_delete = 1, tokenize = 'porter unicode61 remove_diacritics 2'
);

-- Notes and labels name their target by its ids, since a file may bring them before its spans.
CREATE TABLE notes (
  id INTEGER PRIMARY KEY, project INTEGER NOT NULL,
  trace_id TEXT NOT NULL, span_id TEXT NOT NULL, session_id TEXT NOT NULL,
  reviewer TEXT NOT NULL, annotator_kind TEXT NOT NULL, created_at TEXT NOT NULL, identifier TEXT, text TEXT
);
CREATE UNIQUE INDEX one_note ON notes
  (project, trace_id, span_id, session_id, reviewer, annotator_kind, ifnull(text, ''));

CREATE TABLE labels (
  id INTEGER PRIMARY KEY, project INTEGER NOT NULL,
  trace_id TEXT NOT NULL, span_id TEXT NOT NULL, session_id TEXT NOT NULL,
  reviewer TEXT NOT NULL, annotator_kind TEXT NOT NULL, created_at TEXT NOT NULL, identifier TEXT,
  name TEXT NOT NULL, label TEXT, score REAL, explanation TEXT, renamed INTEGER NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX one_label ON labels
  (project, trace_id, span_id, session_id, reviewer, annotator_kind, name, ifnull(label, ''));

-- What Plumbline is known to have put into Phoenix, so that it can take back what has since been removed.
CREATE TABLE published (
  project INTEGER NOT NULL, identifier TEXT NOT NULL, level TEXT NOT NULL, PRIMARY KEY (project, identifier)
);
`,
  ],
};
