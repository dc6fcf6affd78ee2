import { chatLog, chatMessages } from "./chat-log.ts";
import { claudeCode } from "./claude-code.ts";
import type { Format } from "./format.ts";
import { langfuse } from "./langfuse.ts";
import { langsmith } from "./langsmith.ts";
import { otlpJson } from "./otlp.ts";
import { phoenixAnnotations } from "./phoenix-annotations.ts";
import { pixie } from "./pixie.ts";
import { plumbline } from "./plumbline.ts";
import { mlflow, phoenixDataframe, phoenixSpans, pxTraces, spanLists, spanRecords } from "./span-record.ts";

/** The first that matches wins, so the ones with the loosest test come last. */
export const FORMATS: readonly Format[] = [
  plumbline,
  otlpJson,
  pixie,
  claudeCode,
  phoenixDataframe,
  phoenixSpans,
  phoenixAnnotations,
  pxTraces,
  langsmith,
  langfuse,
  mlflow,
  spanLists,
  spanRecords,
  chatLog,
  chatMessages,
];

export const SUPPORTED =
  "Supported: OTLP (JSON, JSON lines, protobuf), one span per record, px output, Phoenix pages, downloads and dataframes, Langfuse, LangSmith, MLflow, Claude Code transcripts, chat logs with a list of messages, pixie traces, and Plumbline's own export.";
