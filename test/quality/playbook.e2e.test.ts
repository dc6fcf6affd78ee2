import { expect } from "vitest";
import { git, read, userFiles, write } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";
import * as agent from "./audit.ts";

const { append, candidate, prose, traced } = agent;

const exploration = (number, cite, extra = "") =>
  `${prose(80)}\n${extra}\n## Findings\n\n${traced(10, cite)}\n## Candidate Bugs for Phase 2\n
${candidate(`CAND-${number}-01`, cite)}\n${candidate(`CAND-${number}-02`, cite)}`;

scenario("a project with planted bugs goes through six phases and four strategies", async ({ connect }) => {
  const root = agent.project();
  const { call } = await connect(root, { flags: ["--allow-exec"] });
  const objections = async (args) =>
    (await call("quality_gate", args)).checks.filter(({ status }) => status === "fail" || status === "warn");
  const demote = (id) =>
    call("quality_iterate", {
      action: "demote",
      candidate: { id, reason: "No caller does this.", criteria: "Show a caller that passes placeOrder a string." },
    });
  async function phase(number, work, args = {}) {
    const next = await call("quality_next");
    expect(next).toMatchObject({ phase: number, done: false });
    expect(next.brief).toContain(`# Phase ${number}`);
    expect(next.brief.length / 4).toBeLessThan(1500);
    expect((await call("quality_gate", { phase: number })).ok).toBe(false);
    await work(root);
    expect(await objections({ phase: number, ...args })).toEqual([]);
  }
  async function round(number, strategy, cite, extra) {
    const started = await call("quality_iterate", { action: "start", strategy });
    expect(started).toMatchObject({ iteration: number, file: `quality/EXPLORATION_ITER${number}.md`, problems: [] });
    expect(await call("quality_next")).toMatchObject({ phase: 1, iteration: number, brief: started.brief });
    write(root, { [started.file]: exploration(number, cite, extra) });
    const merged = await call("quality_iterate", { action: "merge" });
    expect(merged.new_candidates).toEqual([`CAND-${number}-01`, `CAND-${number}-02`]);
    expect(await objections({ iteration: true })).toEqual([]);
    return started;
  }
  async function setAside(number) {
    for (const at of [1, 2]) await demote(`CAND-${number}-0${at}`);
    expect(await objections({ test_command: agent.ALL_TESTS })).toEqual([]);
    return call("quality_next");
  }

  await phase(1, agent.explore);
  await phase(2, agent.generate);
  await phase(3, agent.review);
  await phase(4, agent.audit);
  await phase(5, () => call("quality_prove", agent.proofRequest("BUG-001")));
  await phase(6, () => write(root, agent.AGENTS), { test_command: agent.ALL_TESTS });
  expect(await call("quality_next")).toMatchObject({ done: true, suggestion: expect.stringContaining("gap strategy") });
  expect(read(root, "quality/PROGRESS.md").match(/\[x\]/g)).toHaveLength(6);
  expect(JSON.parse(read(root, "quality/requirements_manifest.json")).records).toMatchObject([
    { id: "REQ-001", tier: 1, citation: { document: "docs/spec.md", line: 3 } },
    { id: "REQ-002", tier: 3, references: ["src/validate.js:2"] },
  ]);
  expect(read(root, "quality/TDD_TRACEABILITY.md")).toMatch(/BUG-001 \| REQ-001 .* TDD verified/);

  const gap = await round(2, "gap", "src/stock.js:5");
  expect(gap.leads[0].members.map(({ name }) => name)).toEqual(["Stock.reserveAsync", "Stock.constructor"]);
  expect((await setAside(2)).suggestion).toContain("unfiltered strategy");

  const unfiltered = await round(3, "unfiltered", "src/orders.js:6");
  expect(unfiltered.leads[0]).toMatchObject({ kind: "entry_point", file: "src/orders.js" });
  expect(unfiltered.leads.map(({ title }) => title).join()).toContain("BUG-001");
  await setAside(3);

  const comparisons = `## Parallel Groups\n\n${traced(5)}\n## Pairwise Comparisons\n\n${traced(8)}`;
  const parity = await round(4, "parity", "src/stock.js:16", comparisons);
  expect(parity.leads[0].members[0]).toMatchObject({ name: "Stock.reserveAsync", lacks: ["checkQuantity"] });
  await demote("CAND-4-02");
  await phase(2, () => append(root, "quality/REQUIREMENTS.md", "This also binds reserveAsync (CAND-4-01)."));
  await phase(3, () => {
    append(root, "quality/code_reviews/review.md", "CAND-4-01 is confirmed as BUG-002.");
    agent.report(root, {
      id: "BUG-002",
      requirement: "REQ-002",
      cite: "src/stock.js:15",
      test: agent.nodeTest(
        'import { Stock } from "../src/stock.js";',
        "a negative quantity",
        'await assert.rejects(new Stock({}).reserveAsync("bolt", -1), TypeError);',
      ),
      fix: { "src/stock.js": read(root, "src/stock.js").replace(/async .*\n/, "$&    checkQuantity(quantity);\n") },
    });
  });
  await phase(4, () => append(root, "quality/spec_audits/2026-01-05-triage.md", "All auditors confirm CAND-4-01."));
  await phase(5, async () => {
    write(root, { "quality/challenge/BUG-002-challenge.md": `${prose(2)}\n\n**Verdict:** CONFIRMED\n` });
    expect((await call("quality_prove", agent.proofRequest("BUG-002"))).verdict).toBe("TDD verified");
  });
  await phase(6, () => {}, { test_command: agent.ALL_TESTS });

  const adversarial = await round(5, "adversarial", "src/pricing.js:9");
  expect([...new Set(adversarial.leads.map(({ kind }) => kind))]).toEqual([
    "demoted",
    "dismissed",
    "unpromoted",
    "thin_verdict",
  ]);
  const evidence = "placeOrder at src/orders.js:5 refuses a string through checkQuantity.";
  await call("quality_iterate", { action: "resolve", candidate: { id: "DC-001", status: "false positive", evidence } });
  expect(await setAside(5)).toMatchObject({ done: true, suggestion: "Run the quality playbook from scratch." });
  expect(read(root, "quality/EXPLORATION_MERGED.md")).toContain("FALSE POSITIVE [Iteration 5: adversarial]");
  expect(JSON.parse(read(root, "quality/results/tdd-results.json")).summary).toMatchObject({ total: 2, verified: 2 });
  expect(git(root, "status", "--porcelain")).toBe("?? AGENTS.md\n?? quality/\n");
});

scenario("a refusal changes nothing", async ({ connect }) => {
  const root = agent.project();
  const { refusal } = await connect(root);
  expect((await refusal("quality_iterate", { action: "start" })).code).toBe("no_exploration");
  agent.review(agent.generate(agent.explore(root)));
  const before = userFiles(root);
  const demotion = {
    title: "Slow",
    reason: "Unsure.",
    location: "src/stock.js:9",
    criteria: "Time reserve() on a million items.",
  };
  const refusals = [
    ["quality_iterate", { action: "start", strategy: "gap,parody" }, "invalid_argument"],
    [
      "quality_iterate",
      { action: "demote", candidate: { ...demotion, criteria: "Needs more investigation." } },
      "vague_criteria",
    ],
    [
      "quality_iterate",
      { action: "demote", candidate: { ...demotion, location: "src/stock.js:99" } },
      "broken_citation",
    ],
    ["quality_iterate", { action: "resolve", candidate: { id: "DC-007" } }, "not_found"],
    ["quality_prove", agent.proofRequest("BUG-001"), "consent_required"],
    ["quality_prove", agent.proofRequest("../BUG-001"), "not_found"],
    ["quality_gate", { test_command: agent.ALL_TESTS }, "consent_required"],
    ["quality_gate", { phase: 1, iteration: true }, "invalid_argument"],
    ["quality_gate", { output: "src/stock.js" }, "wrong_file_kind"],
    ["quality_next", { phase: 7 }, "invalid_argument"],
  ];
  for (const [tool, args, code] of refusals) expect((await refusal(tool, args)).code, JSON.stringify(args)).toBe(code);
  expect(userFiles(root)).toEqual(before);
});

scenario("the reports show the faults that the result counts", async ({ connect }) => {
  const root = agent.explore(agent.project());
  append(root, "quality/EXPLORATION.md", "`src/stock.js:9` reads `<script>alert(1)</script>`");
  const { call } = await connect(root);
  const { citations } = await call("quality_gate", { phase: 1, output: "gate.sarif" });
  const [{ results }] = JSON.parse(read(root, "gate.sarif")).runs;
  expect(results).toMatchObject([
    {
      ruleId: "citations",
      level: "error",
      locations: [{ physicalLocation: { region: { startLine: citations.broken[0].line } } }],
    },
  ]);
  await call("quality_gate", { phase: 1, output: "gate.html" });
  expect(read(root, "gate.html")).toContain("&lt;script&gt;alert(1)");
});
