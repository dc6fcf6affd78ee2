import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { folder, jsonl, write } from "../harness/files.ts";
import { need } from "../harness/needs.ts";
import { built, inProcess } from "../harness/scenario.ts";
import { PHOENIX_PYTHON, phoenixEnvironment, startPhoenix } from "./phoenix-server.ts";
import { hex, otlp, span, traceId } from "./spans.ts";
import { withTraces } from "./store.ts";

const NOTE = "Gave up after the first timeout of the lookup";

describe("with a real Phoenix", () => {
  let home = "";
  let phoenix = { url: "", stop() {} };
  beforeAll(async () => {
    home = mkdtempSync(join(tmpdir(), "plumbline-phoenix-"));
    if (PHOENIX_PYTHON) phoenix = await startPhoenix(home);
  }, 300_000);
  afterAll(async () => {
    await phoenix.stop();
    rmSync(home, { recursive: true });
  });

  const rest = async (path, data) => {
    const response = await fetch(
      `${phoenix.url}/v1/${path}`,
      data && { method: "POST", body: JSON.stringify({ data }), headers: { "content-type": "application/json" } },
    );
    return response.json();
  };
  const connected = (files) =>
    built.connect(folder(files), { env: { PHOENIX_HOST: phoenix.url }, flags: ["--allow-publish"] });

  /** Phoenix wants span ids that are unique over all its projects. */
  function agentRun(number) {
    const [root, session] = [number * 10, { "session.id": `visit-${number}` }];
    const model = {
      "openinference.span.kind": "LLM",
      "llm.input_messages.0.message.role": "user",
      "llm.input_messages.0.message.content": 'It\'s "late",\nagain',
      "llm.token_count.prompt": 12,
    };
    const events = [
      { name: "exception", attributes: [{ key: "exception.message", value: { stringValue: "timed out" } }] },
    ];
    const spans = [
      span(root, {
        name: "agent",
        attributes: { "openinference.span.kind": "AGENT", "output.value": "Sorry", ...session },
      }),
      span(root + 1, { name: "plan", parent: root, attributes: model }),
      span(root + 2, {
        name: "lookup",
        parent: root,
        error: "timed out",
        events,
        attributes: { "openinference.span.kind": "TOOL" },
      }),
    ];
    return otlp(spans.map((each) => ({ ...each, traceId: traceId(number) })));
  }

  test("notes and labels go there and back without duplicates", async (context) => {
    need(context, PHOENIX_PYTHON, "Phoenix: run .ci/setup/traces.sh");
    const [trace_id, span_id] = [traceId(1), hex(12)];
    const { call, refusal } = await connected({ "t.jsonl": jsonl([1, 2].map(agentRun)) });
    await call("trace_import", { path: "t.jsonl" });
    await call("trace_note", {
      notes: [
        { trace_id, text: NOTE },
        { trace_id, span_id, text: NOTE },
      ],
    });
    const labels = [
      { trace_id, label: "no_retry" },
      { trace_id, span_id, label: "slow_tool" },
      { session_id: "visit-2", label: "no_retry" },
    ];
    await call("trace_code", { labels });
    expect(await call("trace_export", { format: "phoenix" })).toMatchObject({
      ok: false,
      notes: 0,
      problems: [{ code: "not_in_phoenix" }],
    });
    expect(await call("trace_export", { format: "phoenix", phoenix_project: "shop" })).toMatchObject({
      ok: true,
      spans: 6,
      notes: 2,
      labels: 3,
    });
    expect(await call("trace_export", { format: "phoenix", phoenix_project: "shop" })).toMatchObject({
      ok: true,
      spans: 0,
    });
    const there = async (level, id) =>
      (await rest(`projects/shop/${level}_annotations?${level}_ids=${id}`)).data
        .map(({ result }) => result.label ?? result.explanation)
        .sort();
    expect([await there("trace", trace_id), await there("span", span_id)]).toEqual([
      [NOTE, "no_retry"],
      [NOTE, "slow_tool"],
    ]);

    const theirs = {
      trace_id: traceId(2),
      name: "failure_category",
      annotator_kind: "HUMAN",
      result: { label: "slow_tool" },
    };
    await rest("trace_annotations?sync=true", [theirs]);
    await rest("trace_notes", { trace_id: traceId(2), note: "Waited a minute for the lookup" });
    expect(await call("trace_import", { phoenix_project: "shop" })).toMatchObject({
      spans: 6,
      added: 0,
      updated: 0,
      notes: 1,
      labels: 1,
    });
    await call("trace_code", { rename: [{ from: "slow_tool", to: "timeout" }] });
    expect(await call("trace_export", { format: "phoenix" })).toMatchObject({ ok: true, removed: 1 });
    expect([await there("span", span_id), await there("trace", traceId(2))]).toEqual([
      [NOTE, "timeout"],
      ["Waited a minute for the lookup", "timeout"],
    ]);

    const other = await connected();
    await other.call("trace_import", { phoenix_project: "shop" });
    const counts = async (client) =>
      (await client("trace_report")).categories.map(({ label, count }) => [label, count]);
    expect(await counts(other.call)).toEqual(await counts(call));
    expect((await other.call("trace_read", { trace_id })).notes).toMatchObject(
      Array(2).fill({ reviewer: "harness", annotator_kind: "LLM" }),
    );
    expect((await other.call("trace_import", { phoenix_project: "shop", since: "2024-01-01" })).spans).toBe(0);
    expect((await refusal("trace_import", { phoenix_project: "shpo" })).hint).toMatch(/"shop"/);
  });

  test("its own exports read the same as what was sent", async (context) => {
    need(context, PHOENIX_PYTHON, "Phoenix: run .ci/setup/traces.sh");
    const root = folder({ "t.json": agentRun(3) });
    const call = (tool, args) => inProcess.whole(root, tool, args, { env: { PHOENIX_HOST: phoenix.url } });
    await call("trace_import", { path: "t.json" });
    await call("trace_export", { format: "phoenix", phoenix_project: "exports" });
    await execa(PHOENIX_PYTHON, [packagePath("test", "traces", "phoenix-exports.py"), phoenix.url, "exports"], {
      cwd: root,
      env: phoenixEnvironment(home),
      extendEnv: false,
    });
    write(root, {
      "page.json": await rest("projects/exports/spans"),
      "otlp.json": await rest("projects/exports/spans/otlpv1"),
    });
    // Phoenix computes the times of its OTLP page in floating point.
    const rounded = (each) => ({ ...each, start_ns: Math.round(each.start_ns / 1e3) });
    const view = async (project) => [
      (await call("trace_read", { trace_id: traceId(3), project })).spans.map(rounded),
      (await call("trace_report", { project })).tokens,
    ];
    for (const path of ["page.json", "otlp.json", "frame.csv", "frame.jsonl", "frame.parquet"]) {
      expect(await call("trace_import", { path, project: path }), path).toMatchObject({ ok: true, added: 3 });
      expect(await view(path), path).toEqual(await view("default"));
    }
  });
});

describe("with a stand-in for Phoenix", () => {
  async function standIn(answer) {
    const requests = [];
    const server = createServer((request, response) => {
      const [status, body, headers] = answer(new URL(request.url, "http://localhost"), requests.push(request));
      response.writeHead(status, headers).end(JSON.stringify(body));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close().closeAllConnections());
    return {
      requests,
      env: { PHOENIX_HOST: `http://127.0.0.1:${server.address().port}`, PHOENIX_API_KEY: "secret-key-1" },
    };
  }

  test("a pull follows the pages, and waits out a busy server", async () => {
    const { env, requests } = await standIn(({ pathname, searchParams }, count) => {
      if (count === 1) return [503, "busy"];
      if (!pathname.endsWith("/spans")) return [404, "none"];
      const page = Number(searchParams.get("cursor") ?? 1);
      return [
        200,
        {
          data: [{ name: "step", context: { trace_id: traceId(1), span_id: hex(page) } }],
          next_cursor: page < 3 ? String(page + 1) : null,
        },
      ];
    });
    expect(await inProcess.whole(folder(), "trace_import", { phoenix_project: "a/b" }, { env })).toMatchObject({
      traces: 1,
      added: 3,
    });
    expect([requests[0].url, requests[0].headers.authorization]).toEqual([
      "/v1/projects/a%2Fb/spans?limit=1000",
      "Bearer secret-key-1",
    ]);
  });

  test("nothing is sent without consent, a redirect is not followed, and the key stays out of errors", async () => {
    const { env, requests } = await standIn((_url, count) =>
      count === 1 ? [307, "", { location: "/elsewhere" }] : [401, "bad secret-key-1"],
    );
    const { call, refusal } = await withTraces(inProcess, 1, undefined, { env });
    await call("trace_note", { notes: [{ trace_id: traceId(1), text: NOTE }] });
    expect(await refusal("trace_export", { format: "phoenix" })).toMatchObject({
      code: "consent_required",
      message: expect.stringMatching(/1 note and 0 labels/),
    });
    expect(requests).toEqual([]);
    expect((await refusal("trace_import", { phoenix_project: "shop" })).message).toMatch(/with 307/);
    expect((await refusal("trace_import", { phoenix_project: "shop" })).message).toMatch(
      /401: "bad \[PHOENIX_API_KEY\]"/,
    );
  });
});
