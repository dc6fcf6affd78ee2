import { expect, test } from "vitest";
import { query } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { hex, traceId } from "./spans.ts";
import { withTraces } from "./store.ts";

const note = (number, text, more) => ({ trace_id: traceId(number), text, ...more });
const skip = (number) => ({ trace_id: traceId(number), skip: true });
const label = (number, name, more) => ({ trace_id: traceId(number), label: name, ...more });
const codes = ({ problems }) => problems.map(({ code }) => code);
const counts = ({ categories }) => Object.fromEntries(categories.map(({ label, count }) => [label, count]));
const stored = (root) =>
  ["notes", "labels", "projects"].map((table) => query(root, "traces", `SELECT * FROM ${table}`));
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const TAXONOMY =
  "failure_taxonomy:\n  facts:\n    misread: [wrong_count, wrong_date]\n  actions: [unconfirmed, looped]\n";
const STOCK = "Said the lamp is in stock, but the lookup showed none";

scenario("notes are stored as a model's, once, and weak ones draw a warning", async (harness) => {
  const { root, call } = await withTraces(harness, 5);
  const notes = [
    note(1, STOCK, { span_id: hex(2) }),
    note(2, "Bad answer"),
    note(3, "wrong_tool"),
    note(4, 'Replied "we never close" to a question on Sundays'),
    skip(5),
  ];
  const result = await call("trace_note", { notes });
  expect(result).toMatchObject({ ok: true, saved: 5, saturation: { reached: false, reviewed: 5 } });
  expect(codes(result)).toEqual(["vague_note", "label_as_note", "quote_not_found"]);
  expect((await call("trace_note", { notes })).saved).toBe(0);
  expect(query(root, "traces", "SELECT DISTINCT reviewer, annotator_kind FROM notes")).toEqual([
    { reviewer: "harness", annotator_kind: "LLM" },
  ]);

  await call("trace_note", { notes: [note(2, "Bad answer", { remove: true }), note(5, STOCK)] });
  expect((await call("trace_read", { trace_id: traceId(5) })).notes).toMatchObject([{ text: STOCK }]);
  expect(await call("trace_report")).toMatchObject({ reviewed: 4, failed: stored(root)[0].length });
});

scenario("notes and labels that cannot be placed change nothing", async (harness) => {
  const { root, call, refusal } = await withTraces(harness, 2);
  await call("trace_note", { notes: [note(1, STOCK)] });
  await call("trace_code", { taxonomy: TAXONOMY });
  const before = stored(root);
  const noted = await call("trace_note", {
    notes: [note(9, STOCK), note(2, STOCK, { span_id: hex(9) }), note(2, " "), { ...skip(2), text: STOCK }, skip(1)],
  });
  expect([noted.ok, codes(noted)]).toEqual([
    false,
    ["not_found", "not_found", "bad_note", "bad_note", "already_noted"],
  ]);
  const coded = await call("trace_code", {
    rename: [{ from: "nope", to: "x" }],
    labels: [label(1, "wrong_cuont"), { label: "looped" }, { session_id: "x", label: "looped" }],
  });
  expect([coded.ok, codes(coded).slice(0, 4)]).toEqual([
    false,
    ["unknown_label", "unknown_label", "no_target", "not_found"],
  ]);
  expect(coded.problems[1].message).toMatch(/Did you mean "wrong_count"/);
  expect((await refusal("trace_code", { taxonomy: "a: [x]\nb: [x]", labels: [label(1, "x")] })).message).toBe(
    'taxonomy:2: "x" stands twice.',
  );
  expect(stored(root)).toEqual(before);
});

test("saturation needs 30 traces and 15 with nothing new, and a new failure ends it", async () => {
  const { call } = await withTraces(inProcess, 40);
  const after = async (notes) => (await call("trace_note", { notes })).saturation;
  const repeat = (number) =>
    number % 3 ? note(number, `Said item ${number} is in stock, but the lookup showed none`) : skip(number);
  expect(await after(range(1, 29).map(repeat))).toMatchObject({
    reached: false,
    reasons: [expect.stringMatching(/Too few/)],
  });
  expect(await after([repeat(30)])).toEqual({
    reached: true,
    reviewed: 30,
    reasons: [
      "Only repeats: yes. The last 15 traces showed 0 new kinds of failure.",
      "Notes converge: yes. 10 of their 10 notes reword an earlier one.",
      "Skips outnumber notes: no. 5 of them needed no note.",
    ],
  });
  expect((await after([note(31, "Replied in French to a German question")])).reached).toBe(false);
  // Categories overrule words: the last note turns out to be a known failure.
  await call("trace_code", { labels: [label(1, "misread"), label(31, "misread")] });
  expect((await call("trace_report")).saturation.reached).toBe(true);
});

scenario("coding groups the notes, counts labels at each level, and reports gaps and overlaps", async (harness) => {
  const { root, call } = await withTraces(harness, 6);
  const texts = [
    STOCK,
    "Cancelled the order without asking first",
    "Said the tyre is in stock, but the lookup showed none",
  ];
  await call("trace_note", { notes: [...texts.map((text, at) => note(at + 1, text)), skip(4)] });
  const { uncoded } = await call("trace_code");
  expect(uncoded.map(({ notes }) => notes.map(({ trace_id }) => trace_id))).toEqual([
    [traceId(1), traceId(3)],
    [traceId(2)],
  ]);
  expect(uncoded[0].words).toContain("stock");

  const labels = [
    label(1, "facts / Misread / wrong count"),
    label(1, "wrong_count", { span_id: hex(2) }),
    label(1, "wrong_date"),
    label(3, "wrong_count"),
    { session_id: "visit-1", label: "looped" },
  ];
  const coded = await call("trace_code", { taxonomy: TAXONOMY, labels });
  expect(coded).toMatchObject({ ok: true, saved: 5, uncoded: [{ notes: [{ trace_id: traceId(2) }] }] });
  expect(codes(coded)).toEqual(["two_labels", "uncoded_notes", "empty_category"]);
  expect(coded.problems[2].message).toMatch(/^No trace is in unconfirmed\./);
  const report = await call("trace_report");
  expect(counts(report)).toEqual({ wrong_count: 2, wrong_date: 1, looped: 1 });
  expect(report.categories[0]).toMatchObject({ share: 0.4, interval: [0.1176, 0.7693], group: "facts / misread" });
  expect(report.groups).toMatchObject([
    { label: "facts", count: 2 },
    { label: "actions", count: 1 },
  ]);
  const labelled = async (name) =>
    (await call("trace_sample", { label: name })).traces.map(({ trace_id }) => trace_id).sort();
  expect([await labelled("facts"), await labelled("looped")]).toEqual([[1, 3].map(traceId), [2, 5].map(traceId)]);

  const merged = await call("trace_code", {
    rename: [
      { from: "wrong_date", to: "wrong_count" },
      { from: "wrong_count", to: "wrong_value" },
    ],
  });
  expect(codes(merged)).not.toContain("two_labels");
  expect(merged.taxonomy).toMatch(/misread:\n +- wrong_value\n +actions/);
  expect(counts(await call("trace_report"))).toEqual({ wrong_value: 2, looped: 1 });
  expect(stored(root)[1]).toHaveLength(4);
});

test("the starter taxonomy loads, and one that strands labels says so", async () => {
  const { call } = await withTraces(inProcess, 2);
  const first = await call("trace_code", {
    taxonomy: "agent",
    labels: [label(1, "stuck_in_loop"), label(1, "polite", { name: "tone" }), label(1, "curt", { name: "tone" })],
  });
  expect(first.ok).toBe(true);
  expect((await call("trace_report")).other_labels).toEqual([{ name: "tone", label: "curt", count: 1 }]);
  expect(await call("trace_code", { taxonomy: TAXONOMY })).toMatchObject({
    ok: false,
    problems: { 0: { code: "outside_taxonomy" } },
  });
  expect(await call("trace_code", { rename: [{ from: "stuck_in_loop", to: "looped" }] })).toMatchObject({
    ok: true,
    moved: 1,
  });
  expect((await call("trace_code", { labels: [label(1, "looped", { remove: true })] })).removed).toBe(1);
});

test("agreement is Cohen's kappa on the traces that both reviewed", async () => {
  const { call } = await withTraces(inProcess, 11);
  const review = (reviewer, failed, last) =>
    call("trace_note", {
      reviewer,
      notes: range(1, last).map((number) => (failed.includes(number) ? note(number, STOCK) : skip(number))),
    });
  await review("first", [1, 2, 3, 4, 5], 11);
  await review("second", [1, 2, 3, 4, 6, 7], 10);
  // They agree on 7 of 10, where chance gives 5.
  expect((await call("trace_report")).agreement).toEqual([
    { reviewers: ["first", "second"], on: "failed", traces: 10, agreed: 7, kappa: 0.4 },
  ]);
  expect(await call("trace_report", { reviewer: "second" })).toMatchObject({ reviewed: 10, failed: 6 });
});
