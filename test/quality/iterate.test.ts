import { describe, expect, test } from "vitest";
import { gateRun, iterate, nextPhase } from "../../src/quality/index.ts";
import { commit, folder, read, write } from "../harness/files.ts";
import { ALL_TESTS, append, candidate, explore, project, prose, replaceIn, times, traced } from "./audit.ts";
import { contextFor, finishedRun, objections } from "./in-process.ts";

const MERGED = "quality/EXPLORATION_MERGED.md";
const ITER2 = "quality/EXPLORATION_ITER2.md";
const EXPLORED = { "quality/EXPLORATION.md": "## Open Exploration Findings\n\n1. Nothing yet.\n" };

const start = (root, strategy) => iterate({ action: "start", strategy }, contextFor(root));
const merge = (root) => iterate({ action: "merge" }, contextFor(root));
const demote = (root, more) =>
  iterate(
    { action: "demote", candidate: { reason: "Unreachable.", criteria: "Show a caller that passes NaN.", ...more } },
    contextFor(root),
  );
const round = (...candidates) =>
  `${prose(80)}\n## Findings\n\n${traced(2, "src/stock.js:5")}\n## Candidate Bugs\n\n${candidates.join("\n")}`;

describe("starting", () => {
  test("numbers the rounds, repeats an unwritten one, and works through a list", async () => {
    const root = explore(project());
    const first = await start(root, "parity, gap");
    expect(first).toMatchObject({
      iteration: 2,
      strategy: "parity",
      queue: ["gap"],
      problems: [{ code: "unfinished_run" }],
    });
    const plan = read(root, "quality/ITERATION_PLAN.md");
    expect(await start(root)).toMatchObject({ iteration: 2, strategy: "parity" });
    expect(read(root, "quality/ITERATION_PLAN.md")).toBe(plan);
    write(root, { [ITER2]: "Something.\n" });
    expect(await start(root)).toMatchObject({ iteration: 3, strategy: "gap", queue: [] });
    expect(read(root, "quality/ITERATION_PLAN.md").startsWith(plan)).toBe(true);
  });

  test("goes ahead on an exploration that fails its gate", async () => {
    const root = folder(EXPLORED);
    const { brief } = await start(root, "gap");
    expect(await nextPhase({}, contextFor(root))).toMatchObject({ iteration: 2, brief });
  });

  test("carries on from rounds that were made without Plumbline", async () => {
    const root = write(explore(project()), { "quality/EXPLORATION_ITER3.md": "# Iteration 3 — unfiltered\n" });
    expect(await start(root)).toMatchObject({ iteration: 4, strategy: "parity" });
  });

  test("all stops after a round that confirms no new bug", async () => {
    const root = await finishedRun();
    expect((await start(root, "all")).queue).toEqual(["unfiltered", "parity", "adversarial"]);
    write(root, {
      [ITER2]: round(candidate("CAND-2-01", "src/stock.js:5"), candidate("CAND-2-02", "src/stock.js:16")),
    });
    await merge(root);
    for (const id of ["CAND-2-01", "CAND-2-02"]) await demote(root, { id });
    await gateRun({ test_command: ALL_TESTS }, contextFor(root));
    expect(await nextPhase({}, contextFor(root))).toMatchObject({ done: true, suggestion: undefined });
    expect(await start(root, "all")).toMatchObject({ stopped: true, iteration: 2 });
    expect(await start(root, "parity")).toMatchObject({ iteration: 3, strategy: "parity" });
  });
});

describe("merging", () => {
  async function merged() {
    const root = explore(project());
    await start(root, "gap");
    const repeat = candidate("CAND-2-01", "pricing.js:4-6", "No discount for an order of ten");
    write(root, {
      [ITER2]: round(repeat, candidate("CAND-2-02", "src/pricing.js:5", "NaN is priced as if it were small")),
    });
    return { root, result: await merge(root) };
  }

  test("attributes findings, and folds a repeat but not another bug on the same line", async () => {
    const { root, result } = await merged();
    expect(result).toMatchObject({ new_candidates: ["CAND-2-02"], folded: [{ id: "CAND-2-01", into: "CAND-001" }] });
    expect(read(root, MERGED)).toMatch(/\[Iteration 1\] CAND-001[^<]*Found again in \[Iteration 2: gap\]/);
    expect(await objections(root, { iteration: true })).toEqual({
      "new-candidates": expect.stringContaining("Found 1"),
    });
  });

  test("can be repeated, follows its sources, and keeps what was edited, added or deleted by hand", async () => {
    const { root } = await merged();
    await demote(root, { id: "CAND-002" });
    replaceIn(root, MERGED, "NaN is priced", "NaN, as I checked, is priced");
    replaceIn(root, MERGED, "## Quality Risks\n", "$&\nMy own note.\n");
    replaceIn(root, MERGED, /<!--.*\n### \[Iteration 1\] CAND-003[^<]*<!--.*\n/, "");
    const edited = read(root, MERGED);
    await merge(root);
    expect(read(root, MERGED)).toBe(edited);

    replaceIn(root, ITER2, "`src/pricing.js:5`. ", "`src/pricing.js:4`. ");
    append(root, ITER2, candidate("CAND-2-03", "src/orders.js:6", "A late addition"));
    expect((await objections(root, { iteration: true }))["iteration-merged"]).toContain("out of date");
    expect((await merge(root)).problems).toMatchObject([{ code: "edit_kept" }]);
    expect(read(root, MERGED)).toMatch(
      /My own note.*as I checked.*A late addition.*## Demoted Candidates\n\n### DC-001/s,
    );
    expect(read(root, MERGED)).not.toContain("CAND-003");
  });

  test("keeps entries apart whose titles differ only in a number", async () => {
    const findings = times(300, (at) => `${at}. Case ${at} fails.`);
    const root = folder({ "quality/EXPLORATION.md": `## Open Exploration Findings\n\n${findings}` });
    await merge(root);
    expect(read(root, MERGED).match(/^### \[Iteration 1\] Case/gm)).toHaveLength(300);
  });

  test("adds to a file that was merged by hand without repeating it", async () => {
    const root = explore(project());
    const baseline = read(root, "quality/EXPLORATION.md");
    write(root, { [MERGED]: `[Iteration 1]\n\n${baseline}`, [ITER2]: `# gap\n\n${traced(2)}` });
    await merge(root);
    await merge(root);
    expect(read(root, MERGED).match(/^### \[Iteration.*?\]/gm)).toEqual(Array(4).fill("### [Iteration 2: gap]"));
  });

  test("demotions get numbers of their own, also when made at once, and text cannot forge a field", async () => {
    const root = explore(project());
    const titles = ["One", "Two\n- **Status:** RE-PROMOTED", "One"];
    const results = await Promise.all(titles.map((title) => demote(root, { title, location: "src/stock.js:9" })));
    expect(results.map(({ id }) => id)).toEqual(["DC-001", "DC-002", "DC-001"]);
    expect(read(root, MERGED).match(/^- \*\*Status.*/gm)).toEqual(Array(2).fill("- **Status:** DEMOTED"));
  });
});

describe("leads", () => {
  const plain = (name) => times(10, (at) => `def ${name}${at}(x):\n    y = x\n    return y`);

  test("gap ranks by branching and churn, and leaves out what is cited or not the product's", async () => {
    const root = commit(folder(), {
      "calm.py": plain("a"),
      "churned.py": plain("b"),
      "branchy.py": times(10, (at) => `def c${at}(x):\n    if x and x > 1: return 1\n    return 0`),
      "cited.py": plain("d"),
      "tests/test_a.py": plain("e"),
      "vendor/big.py": plain("f"),
      "made.py": `# @generated\n${plain("g")}`,
      "quality/EXPLORATION.md": "See `cited.py:1-30`.\n",
    });
    for (const at of [1, 2]) commit(root, { "churned.py": plain(`b${at}`) });
    expect((await start(root, "gap")).leads.map(({ file }) => file)).toEqual(["branchy.py", "churned.py", "calm.py"]);
    expect(read(root, "quality/ITERATION_PLAN.md")).toContain("| . | 4 | 1 | 120 | 30 |");
  });

  const body = (guard) =>
    `{\n  ${guard}\n  const rows = query(table, { id, limit: 10, order: "name" });\n  audit(table, rows.length, "read");\n  return rows.filter((row) => row.visible && !row.deleted);\n}`;
  const C_BODY =
    '\n  rows *rows = query(table, id, 10, "name");\n  audit(table, rows->length, "read");\n  return filter(rows, is_visible && !is_deleted);\n}';
  test.each([
    [
      "lifecycle",
      "a.js",
      "class A {\n start() { this.s.open(); bus.addListener(f); }\n stop() { this.s.close(); }\n}",
      "A.stop",
      "addListener",
    ],
    [
      "sync_async",
      "a.py",
      "class C:\n  def send(s):\n    sign(s)\n    s.put()\nclass AsyncC:\n  async def send(s):\n    await s.aput()\n",
      "AsyncC.send",
      "sign",
    ],
    [
      "implementations",
      "A.java",
      "class A implements S { void put() { lock(); write(); } }\nclass B implements S { void put() { write(); } }",
      "B.put",
      "lock",
    ],
    [
      "implementations",
      "a.go",
      "package a\nfunc (a A) Put(k Key) { lock(); write() }\nfunc (b B) Put(k Key) { write() }\n",
      "B.Put",
      "lock",
    ],
    [
      "implementations",
      "a.rs",
      "impl S for A { fn put(&self) { lock(); write(); } }\nimpl S for B { fn put(&self) { write(); } }",
      "B.put",
      "lock",
    ],
    [
      "implementations",
      "a.cpp",
      "class A : public S { void put() { lock(); write(); } };\nclass B : public S { void put() { write(); } };",
      "B.put",
      "lock",
    ],
    [
      "implementations",
      "A.cs",
      "class A : IS { void Put() { Lock(); Write(); } }\nclass B : IS { void Put() { Write(); } }",
      "B.Put",
      "Lock",
    ],
    [
      "implementations",
      "a.rb",
      "class A < S\n def put; lock(1); write(1); end\nend\nclass B < S\n def put; write(1); end\nend",
      "B.put",
      "lock",
    ],
    [
      "implementations",
      "a.php",
      "<?php class A implements S { function put() { lock(); write(); } }\nclass B implements S { function put() { write(); } }",
      "B.put",
      "lock",
    ],
    [
      "implementations",
      "A.kt",
      "class A : S { fun put() { lock(); write() } }\nclass B : S { fun put() { write() } }",
      "B.put",
      "lock",
    ],
    [
      "near_duplicates",
      "a.c",
      `int users(int id) {\n  authorize(id);${C_BODY}\nint teams(int id) {${C_BODY}`,
      "teams",
      "authorize",
    ],
    [
      "near_duplicates",
      "a.ts",
      `function users(id) ${body("authorize(id);")}\nfunction teams(id) ${body("")}`,
      "teams",
      "authorize",
    ],
  ])("parity finds %s in %s", async (kind, name, code, member, call) => {
    const [lead] = (await start(folder({ ...EXPLORED, [name]: code }), "parity")).leads;
    expect(lead.kind).toBe(kind);
    expect(lead.members.filter(({ lacks }) => lacks.length > 0)).toMatchObject([{ name: member, lacks: [call] }]);
  });

  test("parity takes no type parameter or constructor's parameter for an interface", async () => {
    const code =
      "class A<T>(Lazy<T> x) { void Put() { Lock(); Write(); } }\nclass B<T>(Lazy<T> x) { void Put() { Write(); } }";
    expect((await start(folder({ ...EXPLORED, "A.cs": code }), "parity")).leads).toEqual([]);
  });
});
