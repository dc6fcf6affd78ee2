import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { Worker } from "node:worker_threads";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { packagePath } from "../../base/package/files.ts";
import type { FlatTree, GrammarNames, ParseReply, ParseRequest } from "./flat-tree.ts";

const MAX_THREADS = Math.min(availableParallelism(), 4);
// A new thread takes as long to start as this many files take to parse.
const QUEUED_BEFORE_NEW_THREAD = 8;
const PARSE_TIMEOUT_MS = 20_000;
// WebAssembly's memory never shrinks, so only ending its thread gives it back.
const IDLE_MS = 10_000;

export interface Parsed {
  tree: FlatTree;
  names: GrammarNames;
}

interface Job extends ParseRequest {
  resolve(parsed: Parsed | undefined): void;
  reject(failure: Failure): void;
}

const threads = new Set<ParserThread>();
const namesByGrammar = new Map<string, GrammarNames>();

const notInstalled = (cause: string): Failure =>
  new Failure(
    "missing_dependency",
    `The source code parser cannot be loaded: ${cause}`,
    `Install Plumbline again, or in a checkout run "npm run build". Tools that do not parse code still work.`,
  );

/** Answers its jobs in order. */
class ParserThread {
  readonly jobs: Job[] = [];
  readonly #worker = new Worker(packagePath("dist", "parser", "parser-thread.js"), { execArgv: [] });
  #isReady = false;
  #timer?: NodeJS.Timeout;

  constructor() {
    threads.add(this);
    this.#worker.on("message", (reply: ParseReply | "ready") => {
      if (reply === "ready") this.#isReady = true;
      else if (threads.has(this)) this.#answer(reply);
    });
    this.#worker.on("error", (error) => this.#end(error));
  }

  add(job: Job): void {
    this.#worker.postMessage({ grammar: job.grammar, text: job.text } satisfies ParseRequest);
    if (this.jobs.push(job) === 1) this.#restartTimer();
  }

  #answer(reply: ParseReply): void {
    const job = this.jobs.shift() as Job;
    this.#restartTimer();
    if ("loadError" in reply) job.reject(notInstalled(reply.loadError));
    else {
      if (reply.names) namesByGrammar.set(job.grammar, reply.names);
      job.resolve({ tree: reply.tree, names: namesByGrammar.get(job.grammar) as GrammarNames });
    }
  }

  #restartTimer(): void {
    const isBusy = this.jobs.length > 0;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#end("it did not start in time"), isBusy ? PARSE_TIMEOUT_MS : IDLE_MS).unref();
    if (isBusy) this.#worker.ref();
    else this.#worker.unref();
  }

  /** A text that crashes or hangs a grammar costs only its own job. */
  #end(cause: unknown): void {
    threads.delete(this);
    clearTimeout(this.#timer);
    void this.#worker.terminate();
    for (const [at, job] of this.jobs.splice(0).entries()) {
      if (!this.#isReady) job.reject(notInstalled(errorMessage(cause)));
      else if (at === 0) job.resolve(undefined);
      else assign(job);
    }
  }
}

function assign(job: Job): void {
  const [freest] = [...threads].sort((a, b) => a.jobs.length - b.jobs.length);
  const suffices = freest && (freest.jobs.length < QUEUED_BEFORE_NEW_THREAD || threads.size === MAX_THREADS);
  (suffices ? freest : new ParserThread()).add(job);
}

/** Where the build puts a grammar that it takes from a package. */
const grammarPath = (grammar: string): string => packagePath("dist", "parser", basename(grammar));

/** Parses on another thread, which loads a grammar when it first meets it. Undefined if the parser crashes or hangs. */
export const parse = (grammar: string, text: string): Promise<Parsed | undefined> =>
  new Promise((resolve, reject) => assign({ grammar: grammarPath(grammar), text, resolve, reject }));
