import { type Database, openStore, type StoreSchema } from "../../base/sqlite/store.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

const FIRST = `
CREATE TABLE runs (
  number INTEGER PRIMARY KEY,
  name TEXT,
  started_at TEXT NOT NULL,
  state TEXT NOT NULL, -- loading, running, finished or stopped
  stop TEXT, -- JSON: why it stopped
  cancel_asked INTEGER NOT NULL DEFAULT 0,
  notice TEXT, -- what holds a running run up
  plan TEXT NOT NULL, -- JSON
  dataset TEXT,
  digest TEXT,
  id_field TEXT, -- null where a row's id is its number
  rows INTEGER NOT NULL DEFAULT 0,
  warnings TEXT NOT NULL DEFAULT '[]',
  tallies TEXT, -- JSON: the counts, kept while nothing changes them
  input_tokens INTEGER NOT NULL DEFAULT 0,
  output_tokens INTEGER NOT NULL DEFAULT 0,
  model_calls INTEGER NOT NULL DEFAULT 0,
  cached_calls INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE rows (
  key INTEGER PRIMARY KEY, -- the run's number * 2^32 + the row's
  id, -- text or a number, as in the dataset
  data TEXT NOT NULL
);
CREATE TABLE tasks (
  key INTEGER NOT NULL,
  repeat INTEGER NOT NULL,
  status TEXT NOT NULL, -- completed or failed
  seconds REAL NOT NULL,
  fields TEXT, -- JSON: what the task adds to the row
  faults TEXT, -- JSON: exceptions and the raw reply
  PRIMARY KEY (key, repeat)
);
CREATE TABLE scores (
  key INTEGER NOT NULL,
  repeat INTEGER NOT NULL,
  evaluator INTEGER NOT NULL, -- its position in the plan
  status TEXT NOT NULL, -- completed, failed or awaiting
  seconds REAL NOT NULL,
  score REAL,
  label TEXT,
  explanation TEXT,
  metadata TEXT,
  faults TEXT,
  PRIMARY KEY (key, repeat, evaluator)
) WITHOUT ROWID;
CREATE TABLE replies (key TEXT PRIMARY KEY, reply TEXT NOT NULL);
`;

const SCHEMA: StoreSchema = { name: "evals", migrations: [FIRST], pageBytes: 16_384 };

export const openEvalStore = (workspace: Workspace): Database => openStore(workspace, SCHEMA);

/** One integer for run and row keeps a run's rows together and in order, without a second index. */
export const rowKey = (run: number, row: number): number => run * 2 ** 32 + row;
export const rowOfKey = (key: number): number => key % 2 ** 32;
export const keyRange = (run: number): [first: number, last: number] => [rowKey(run, 1), rowKey(run + 1, -1)];
