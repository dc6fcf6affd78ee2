import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, jsonl, read, readJsonl, write } from "../harness/files.ts";
import { eventually } from "../harness/processes.ts";
import { built, inProcess } from "../harness/scenario.ts";

const chat = (content) => jsonl([{ messages: [{ role: "user", content }] }]);
const FILLER = Array.from({ length: 200 }, (_, at) => `word${at}`).join(" ");

async function exportedTraces(root) {
  await inProcess.whole(root, "trace_export", { format: "jsonl", output: "all.jsonl" });
  return readJsonl(root, "all.jsonl");
}

/** Each kind of write: a call that stores `mark`, and all that a new process then finds stored. */
const WRITES = [
  {
    kind: "an eval run",
    store: "evals",
    call: (mark) => [
      "eval_run",
      { name: mark, rows: [{ output: FILLER }], evaluators: [{ type: "contains", value: "word" }] },
    ],
    stored: async (root) =>
      (await inProcess.whole(root, "eval_results")).runs.filter(({ status }) => status === "completed"),
  },
  {
    kind: "a trace import",
    store: "traces",
    call: (mark, root) => write(root, { [mark]: chat(`${mark} ${FILLER}`) }) && ["trace_import", { path: mark }],
    stored: exportedTraces,
  },
  {
    kind: "a trace note",
    async prepare(root) {
      await inProcess.whole(write(root, { "chat.jsonl": chat("Hello") }), "trace_import", { path: "chat.jsonl" });
      return (await inProcess.whole(root, "trace_sample")).traces[0].trace_id;
    },
    call: (mark, _, trace_id) => ["trace_note", { notes: [{ trace_id, text: `${mark} ${FILLER}` }] }],
    stored: exportedTraces,
  },
  {
    kind: "a policy decision",
    store: "policy",
    prepare: (root) => write(root, { "governance-policy.yaml": "blocked_tools: [drop]" }),
    call: (mark) => ["policy_check", { tool: mark, arguments: { text: FILLER } }],
    async stored(root) {
      const { intact, entries } = await inProcess.whole(root, "policy_audit");
      expect(intact).toBe(true);
      return entries;
    },
  },
  {
    kind: "a lesson",
    call: (mark) => ["memory_save", { lesson: `Keep ${mark}.`, domain: "marks", scope: "workspace", confirm: true }],
    fileLimitKb: 1,
    stored: (root) => read(root, ".github/instructions/marks-memory.instructions.md"),
  },
  {
    kind: "a tour",
    call: (mark) => ["tour_write", { title: mark, path: `.tours/${mark}.tour`, steps: [{ description: FILLER }] }],
    fileLimitKb: 1,
    stored: (root) =>
      readdirSync(join(root, ".tours"))
        .filter((name) => name.endsWith(".tour"))
        .map((name) => JSON.parse(read(root, `.tours/${name}`))),
  },
];

describe.each(WRITES)("$kind", ({ prepare, call, stored, fileLimitKb = 300 }) => {
  const missing = async (root, marks) => {
    const text = JSON.stringify(await stored(root));
    return marks.filter((mark) => !text.includes(mark));
  };

  test("that was acknowledged survives four servers on one workspace, all killed at work", async () => {
    const root = folder();
    const prepared = await prepare?.(root);
    const clients = await Promise.all([1, 2, 3, 4].map(() => built.connect(root)));
    const acknowledged = clients.map(() => []);
    const writers = clients.map(async ({ raw }, writer) => {
      for (let count = 0; ; count++) {
        const mark = `w${writer}n${count}end`;
        const answer = await raw(...call(mark, root, prepared)).catch(() => undefined);
        if (!answer) return;
        expect(answer.structuredContent?.ok, answer.content[0].text).toBe(true);
        acknowledged[writer].push(mark);
      }
    });
    const enough = eventually(() => expect(Math.min(...acknowledged.map(({ length }) => length))).toBeGreaterThan(4));
    await Promise.race([enough, ...writers]);
    for (const { server } of clients) server.child.kill("SIGKILL");
    await Promise.all(writers);
    expect(await missing(root, acknowledged.flat())).toEqual([]);
    expect((await inProcess.cli(root, ["doctor"])).code).toBe(0);
  });

  test("is refused on a full disk, loses nothing earlier, and works again with room", async () => {
    const root = folder();
    const prepared = await prepare?.(root);
    const roomy = (mark) => inProcess.whole(root, ...call(mark, root, prepared));
    await roomy("before");
    const { raw, close } = await built.connect(root, { fileLimitKb });
    const acknowledged = ["before", "after"];
    let refusal = "";
    for (let count = 0; count < 200 && !refusal; count++) {
      const { structuredContent, content } = await raw(...call(`n${count}end`, root, prepared));
      if (structuredContent?.ok) acknowledged.push(`n${count}end`);
      else refusal = content[0].text;
    }
    expect(refusal).toMatch(/disk_full|store_unwritable|fail_closed/);
    expect(await close()).toBe(0);
    expect(await roomy("after")).toMatchObject({ ok: true });
    expect(await missing(root, acknowledged)).toEqual([]);
  });
});

test.each(WRITES.filter(({ store }) => store))(
  "a damaged $store store is named and left as it is",
  async ({ store, prepare, call }) => {
    const [path, junk] = [`.plumbline/${store}.db`, "not a database ".repeat(100)];
    const root = folder({ [path]: junk });
    await prepare?.(root);
    const { structuredContent, content } = await (await inProcess.connect(root)).raw(...call("mark", root));
    expect([Boolean(structuredContent?.ok), read(root, path)]).toEqual([false, junk]);
    expect(content[0].text).toContain(path);
  },
);
