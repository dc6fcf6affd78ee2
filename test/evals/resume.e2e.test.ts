import { expect, test } from "vitest";
import { folder, jsonl, read, write } from "../harness/files.ts";
import { eventually } from "../harness/processes.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";
import { modelServer, verdict } from "./model-server.ts";
import { codesOf, evaluate, JUDGE, refusalOf, rowsOf } from "./runs.ts";

const ARGS = { dataset: "rows.jsonl", evaluators: [JUDGE], concurrency: 4, cache: false };

/** Answers ten requests, and leaves the next four in flight for good. */
async function stallingRun() {
  const model = await modelServer(({ count }) => (count <= 10 || count > 14 ? verdict("yes") : undefined));
  const stalled = () => eventually(() => expect(model.requests).toHaveLength(14));
  return { model, stalled, root: folder({ "rows.jsonl": jsonl(rowsOf(30)) }) };
}

test("a run belongs to one process, and after a kill only the calls in flight are repeated", async () => {
  const { model, stalled, root } = await stallingRun();
  const first = await built.connect(root, model);
  const { run, status } = await first.call("eval_run", { ...ARGS, wait_seconds: 0, output: "out.csv" });
  expect(status).toBe("running");
  await stalled();
  expect((await refusalOf(root, "eval_run", { resume: run }, model.env)).code).toBe("run_busy");

  first.server.child.kill("SIGKILL");
  await first.server.exited;
  const killed = await inProcess.whole(root, "eval_results", { run, only: "pending" });
  expect([killed.status, codesOf(killed), killed.results.length]).toEqual(["stopped", ["interrupted"], 20]);
  expect(await evaluate({ resume: run }, { root, env: model.env })).toMatchObject({
    ok: true,
    evaluators: [{ scored: 30 }],
  });
  expect(model.requests).toHaveLength(34);
  expect(read(root, "out.csv").trim().split("\n")).toHaveLength(31);
});

scenario("a cancelled call stops its run, and a changed dataset is noticed on resume", async ({ connect }) => {
  const { model, stalled, root } = await stallingRun();
  const [client, cancel] = [await connect(root, model), new AbortController()];
  const call = client.raw("eval_run", ARGS, { signal: cancel.signal });
  await stalled();
  cancel.abort();
  await expect(call).rejects.toThrow();
  expect(codesOf(await client.call("eval_results", { run: "latest", wait_seconds: 30 }))).toEqual(["cancelled"]);

  write(root, { "rows.jsonl": jsonl(rowsOf(5)) });
  const resumed = await client.call("eval_run", { resume: "latest" });
  expect([resumed.evaluators[0].scored, codesOf(resumed), model.requests.length]).toEqual([
    30,
    ["dataset_changed"],
    34,
  ]);
});

test("another process can cancel a run", async () => {
  const { model, stalled, root } = await stallingRun();
  const running = inProcess.whole(root, "eval_run", ARGS, model);
  await stalled();
  expect(await built.whole(root, "eval_run", { cancel: "latest" })).toMatchObject({
    status: "stopped",
    evaluators: [{ scored: 10 }],
  });
  expect(codesOf(await running)).toEqual(["cancelled"]);
});

test("a run that fills the disk stops, and is finished once there is room", async () => {
  const model = await modelServer(() => verdict("yes", "long ".repeat(5000)));
  const root = folder({ "rows.jsonl": jsonl(rowsOf(60)) });
  const stopped = await built.whole(root, "eval_run", ARGS, { env: model.env, fileLimitKb: 1500 });
  expect(stopped).toMatchObject({
    status: "stopped",
    problems: [{ code: expect.stringMatching(/disk_full|store_unwritable/) }],
  });
  expect(stopped.evaluators[0].scored).toBeGreaterThan(0);
  expect((await evaluate({ resume: stopped.run }, { root, env: model.env })).evaluators[0].scored).toBe(60);
  expect(model.requests.length).toBeLessThanOrEqual(64);
});

test("resuming a completed run retries its errors and nothing else", async () => {
  const model = await modelServer(({ count }) => (count === 2 ? { text: "Hm." } : verdict("yes")));
  const options = { root: folder(), env: model.env };
  const { run, evaluators } = await evaluate({ rows: rowsOf(5), evaluators: [JUDGE] }, options);
  expect(evaluators[0].errors).toBe(1);
  expect((await evaluate({ resume: run }, options)).evaluators[0]).toMatchObject({ errors: 0, scored: 5 });
  expect(model.requests).toHaveLength(6);
  expect((await refusalOf(options.root, "eval_run", { resume: run, limit: 1 })).message).toContain(
    "limit cannot be given",
  );
});
