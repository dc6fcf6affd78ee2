import { expect, onTestFinished, test, vi } from "vitest";
import { openDatabase } from "../../src/base/sqlite/store.ts";
import { Workspace } from "../../src/base/workspace/workspace.ts";
import { append, verify } from "../../src/policy/store/audit.ts";
import { callCounterOf } from "../../src/policy/store/call-counts.ts";
import { Redactor } from "../../src/policy/store/redact.ts";
import { storeOf } from "../../src/policy/store/store.ts";
import { recordOutcome, trustScoreOf } from "../../src/policy/store/trust.ts";
import { folder, read } from "../harness/files.ts";

const context = { yieldToEventLoop: vi.fn(), progress: vi.fn() };

function workspaceIn(root = folder()) {
  const workspace = new Workspace(root);
  onTestFinished(() => workspace.close());
  return workspace;
}

const add = (store, tool = "t") =>
  store.write(() => append(store, { agent_id: "a", tool, action: "allowed", policy: "p" }, { via: "check" }));

function logOf(entries) {
  const store = storeOf(workspaceIn());
  for (let entry = 0; entry < entries; entry++) add(store);
  return store;
}

test.each([
  ...["agent_id", "tool", "action", "policy", "details", "hash"].map((column) => [
    `UPDATE audit SET ${column} = 'x' WHERE entry = 502`,
    502,
  ]),
  ["UPDATE audit SET time_ms = time_ms + 1 WHERE entry IN (7, 9)", 7],
  ["DELETE FROM audit WHERE entry = 1", 1],
  ["DELETE FROM audit WHERE entry > 400", 401],
  ["DELETE FROM audit", 1],
  ["INSERT INTO audit SELECT 0, time_ms, agent_id, tool, action, policy, details, hash FROM audit WHERE entry = 1", 0],
])("after %s the first bad entry is %i, also once more is written", async (sql, entry) => {
  const store = logOf(510);
  expect((await verify(store, context)).firstBad).toBeUndefined();
  store.database.exec(`DROP TRIGGER audit_no_update; DROP TRIGGER audit_no_delete; ${sql}`);
  expect((await verify(store, context)).firstBad.entry).toBe(entry);
  add(store);
  expect((await verify(store, context)).firstBad.entry).toBe(entry);
});

test("the log refuses edits, and a head kept elsewhere shows a log that was replaced", async () => {
  const store = logOf(2);
  expect(() => store.run("DELETE FROM audit")).toThrow(/append-only/);
  expect(() => store.run("UPDATE audit SET tool = 'x'")).toThrow(/append-only/);
  const { head } = await verify(store, context);
  add(store, "odd \uD800\0 name");
  expect((await verify(store, context, head)).firstBad).toBeUndefined();
  expect((await verify(logOf(0), context, head)).firstBad.message).toMatch(/rewritten/);
});

test("a store of format 1 opens whole", async () => {
  const workspace = workspaceIn();
  const database = openDatabase(`${workspace.stateFolder()}/policy.db`);
  database.exec(read(import.meta.dirname, "fixtures/store-1.sql"));
  database.close();
  const store = storeOf(workspace);
  expect(store.all("SELECT action FROM audit").map(({ action }) => action)).toEqual(["allowed", "denied", "review"]);
  expect(trustScoreOf(store, "helper")).toMatchObject({ successes: 1 });
  expect(callCounterOf(store, { id: "r1" }).calls).toBe(1);
  add(store);
  expect((await verify(store, context)).firstBad).toBeUndefined();
});

test("trust decays, and no report raises what was earned", () => {
  const store = logOf(0);
  for (let step = 0; step < 12; step++) recordOutcome(store, "a", "success", true, 0);
  expect(trustScoreOf(store, "a", 0)).toMatchObject({
    score: expect.closeTo(0.7298, 4),
    gate: "autonomous",
    reliability: 1,
  });
  expect(trustScoreOf(store, "a", 100_000)).toMatchObject({ score: expect.closeTo(0.6604, 4), gate: "oversight" });
  const idle = trustScoreOf(store, "a", 1_000_000);
  expect(idle).toMatchObject({ earned: expect.closeTo(0.2685, 4), gate: "deny" });
  recordOutcome(store, "a", "success", false, 1_000_000);
  expect(trustScoreOf(store, "a", 1_000_000).earned).toBe(idle.earned);
  recordOutcome(store, "a", "failure", false, 1_000_000);
  expect(trustScoreOf(store, "a", 1_000_000).earned).toBeCloseTo(idle.earned * 0.85);
});

test("a burst ends with a pause of a minute, and a named request never does", () => {
  const store = logOf(0);
  const callsAt = (key, times) =>
    times.map((now) => {
      const counter = callCounterOf(store, key, now);
      counter.save(counter.calls + 1);
      return counter.calls;
    });
  expect(callsAt({ id: "a", burst: true }, [0, 59_000, 118_000, 178_000])).toEqual([0, 1, 2, 0]);
  expect(callsAt({ id: "b" }, [0, 600_000])).toEqual([0, 1]);
});

const SECRET = "Zq8madeUpValue4testsOnly77";

test.each([
  `curl -H "Authorization: Bearer ${SECRET}" a.test`,
  `curl -u ada:${SECRET} a.test`,
  `git clone https://ada:${SECRET}@a.test/b`,
  `DB_PASSWORD='a ${SECRET}' make`,
  `AWS_SECRET_ACCESS_KEY=${SECRET} make`,
  `STRIPE_KEY=${SECRET} make`,
  `login --api-key ${SECRET}`,
  `mysql -u a -p${SECRET}`,
  `{"client_secret": "${SECRET}"}`,
  `{\\"token\\":\\"${SECRET}\\"}`,
  `https://a.test/?access_token=${SECRET}&b=1`,
  `use ghp_${SECRET} here`,
  `the password is ${SECRET}`,
  `-----BEGIN RSA PRIVATE KEY-----\n${SECRET}\n-----END RSA PRIVATE KEY-----`,
  { headers: { "X-Api-Key": SECRET } },
  { password: [SECRET] },
  `${"a".repeat(1100)}${SECRET}`,
])("the secret in %j is not kept", (given) => {
  const redactor = new Redactor({}, 100);
  expect(JSON.stringify(redactor.value(given))).not.toContain(SECRET);
  expect(redactor.altered).toBe(true);
});

test("redaction leaves ordinary arguments alone, and never hides a command", () => {
  const redactor = new Redactor({}, 100);
  const args = {
    command: "git commit -m 'Add basic validation' && TOKEN=$(cat a) make",
    max_tokens: 5,
    list: [true, null],
  };
  expect([redactor.value(args), redactor.altered]).toEqual([args, false]);
  expect(redactor.text("TOKEN=a$(rm b);ls")).toBe("TOKEN=[redacted]$(rm b);ls");
});
