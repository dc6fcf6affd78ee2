import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, query, read, userFiles, write } from "../harness/files.ts";
import { findProgram, need } from "../harness/needs.ts";
import { eventually, isRunning } from "../harness/processes.ts";
import { startRedis } from "../harness/redis.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";
import { codesOf, EXACT, JUDGE, refusalOf, rowsOf } from "./runs.ts";

// It logs each start, waits while the file `hold` exists, and fails on the row that the file `fail` names.
const TASK = `id=$(sed 's/.*"id":\\([0-9]*\\).*/\\1/')
echo "$id $$" >> started
while [ -e hold ]; do sleep 0.05; done
[ "$id" != "$(cat fail 2>/dev/null)" ] && echo $((id % 2))
`;
const job = (rows, more) => ({
  rows: Array.from({ length: rows }, (_, id) => ({ id, expected: "1" })),
  task: { command: ["sh", "task.sh"] },
  evaluators: EXACT,
  queue: true,
  ...more,
});

async function redisFor(context, options) {
  need(context, findProgram("redis-server"), "redis-server");
  const redis = await startRedis(options);
  context.onTestFinished(redis.stop);
  return redis;
}

function startWorker({ env }, { files, flags = [], harness = built } = {}) {
  const root = folder({ "task.sh": TASK, ...files });
  const program = harness.start(root, ["eval", "worker", ...flags], { env });
  program.stdout.resume();
  const lines = () => (existsSync(join(root, "started")) ? read(root, "started").trim().split("\n") : []);
  const column = (at) => lines().map((line) => Number(line.split(" ")[at]));
  return {
    ...program,
    root,
    rows: () => column(0),
    pids: () => column(1),
    holding: (count) => eventually(() => expect(lines()).toHaveLength(count)),
    release: () => rmSync(join(root, "hold")),
  };
}

const HELD = { files: { hold: "" } };
const sorted = (ids) => ids.toSorted((a, b) => a - b);
const upTo = (count) => [...Array(count).keys()];

scenario("a queued run has the summary and rows of a local one", async (harness, context) => {
  const redis = await redisFor(context);
  const worker = startWorker(redis, { flags: ["--queue", "shop"], harness });
  const other = startWorker(redis, { harness });
  const { call } = await harness.connect(folder({ "task.sh": TASK }), { env: redis.env, flags: ["--allow-exec"] });
  const { run, next, ...queued } = await call("eval_run", job(6, { queue: "shop", repeats: 2 }));
  expect(queued).toMatchObject({ status: "completed", evaluators: [{ scored: 6, passed: 3 }] });
  expect(await call("eval_run", job(6, { queue: false, repeats: 2 }))).toMatchObject(queued);
  expect([worker.rows().length, other.rows().length]).toEqual([12, 0]);
});

test("a worker that is killed midway loses and doubles no row", async (context) => {
  const [redis, root] = [await redisFor(context), folder()];
  const [doomed, survivor] = [startWorker(redis, HELD), startWorker(redis, HELD)];
  const run = built.whole(root, "eval_run", job(40), { env: redis.env });
  await Promise.all([doomed.holding(3), survivor.holding(3)]);
  doomed.child.kill("SIGKILL");
  for (const worker of [doomed, survivor]) worker.release();
  expect(await run).toMatchObject({ ok: true, evaluators: [{ scored: 40, passed: 20, errors: 0 }] });
  expect(sorted(survivor.rows())).toEqual(upTo(40));
  expect(query(root, "evals", "SELECT count(*) AS n FROM scores")).toEqual([{ n: 40 }]);
});

test("a worker that is stopped ends its tasks and gives their rows back", async (context) => {
  const redis = await redisFor(context);
  const first = startWorker(redis, HELD);
  const run = inProcess.whole(folder(), "eval_run", job(5), { env: redis.env });
  await first.holding(3);
  first.interrupt();
  expect(await first.exited).toBe(0);
  await eventually(() => expect(first.pids().filter(isRunning)).toEqual([]));
  const second = startWorker(redis);
  expect(await run).toMatchObject({ ok: true, evaluators: [{ scored: 5 }] });
  expect(sorted(second.rows())).toEqual(upTo(5));
});

test("after the run's process is killed, a resume collects what the workers did meanwhile", async (context) => {
  const [redis, root] = [await redisFor(context), folder()];
  const worker = startWorker(redis, HELD);
  const starter = built.start(root, ["call", "eval_run"], { env: redis.env });
  starter.stdin.end(JSON.stringify(job(10)));
  await worker.holding(3);
  starter.child.kill("SIGKILL");
  await starter.exited;
  worker.release();
  await worker.holding(10);
  const resumed = await built.whole(root, "eval_run", { resume: "latest" }, { env: redis.env });
  expect(resumed).toMatchObject({ ok: true, evaluators: [{ scored: 10, passed: 5 }] });
  expect(sorted(worker.rows())).toEqual(upTo(10));
});

test("a run says that it has no worker, outlasts a restart of Redis, and cancels the workers' tasks", async (context) => {
  const redis = await redisFor(context);
  const { call } = await built.connect(folder(), { env: redis.env, flags: ["--allow-exec"] });
  const { run } = await call("eval_run", job(8, { wait_seconds: 0 }));
  await eventually(async () => expect(codesOf(await call("eval_results", { run }))).toEqual(["delayed"]));
  await redis.stop();
  const worker = startWorker(await redisFor(context, redis), HELD);
  await worker.holding(3);
  expect(await call("eval_run", { cancel: run })).toMatchObject({ status: "stopped" });
  await eventually(() => expect(worker.pids().filter(isRunning)).toEqual([]));
  worker.release();
  expect(await call("eval_run", { resume: run })).toMatchObject({ ok: true, evaluators: [{ scored: 8 }] });
});

test("a row's error or a worker's fault stops the run, and a resume finishes it", async (context) => {
  const [redis, root] = [await redisFor(context), folder()];
  const worker = startWorker(redis, { files: { fail: "2" } });
  const run = (args) => inProcess.whole(root, "eval_run", args, { env: redis.env });
  expect(await run(job(6))).toMatchObject({ status: "stopped", evaluators: [{ errors: 1 }] });
  write(worker.root, { fail: "" });
  expect(await run({ resume: "latest" })).toMatchObject({ ok: true, evaluators: [{ scored: 6 }] });

  const { problems } = await run({ rows: rowsOf(2), evaluators: [JUDGE], queue: true });
  expect(problems[0]).toMatchObject({
    code: "missing_key",
    message: expect.stringMatching(/^Worker .*OPENAI_API_KEY/),
  });
  write(worker.root, { "governance-policy.yaml": "rules: [{name: no-sh, effect: deny, command: sh}]" });
  expect(codesOf(await run(job(1)))).toEqual(["policy_denied"]);
});

test("without a Redis that lets it in, a queued run is refused, stores nothing and shows no password", async (context) => {
  const [redis, root] = [await redisFor(context), folder()];
  expect(await refusalOf(root, "eval_run", job(1))).toMatchObject({ code: "no_redis" });
  const env = { PLUMBLINE_REDIS_URL: redis.env.PLUMBLINE_REDIS_URL.replace(redis.password, "a-wrong-password") };
  const refusal = await refusalOf(root, "eval_run", job(1), env);
  expect(refusal).toMatchObject({ code: "redis_failed", message: expect.stringContaining("WRONGPASS") });
  expect(JSON.stringify(refusal)).not.toContain("a-wrong-password");
  expect([userFiles(root), existsSync(join(root, ".plumbline"))]).toEqual([{}, false]);
});
