import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkTours } from "../../src/tours/check/check.ts";
import { tourFreshness } from "../../src/tours/index.ts";
import { commit, folder, git, read, write } from "../harness/files.ts";
import { contextFor } from "./context.ts";
import { CART, codes, PAY, selection, shop, tourOf, verdicts } from "./shop.ts";

const check = async (root, args = {}) => (await checkTours(contextFor(root), args)).tours[0];
const stepsIn = (root) => JSON.parse(read(root, ".tours/t.tour")).steps;
const shifted = (count, text = CART) => ({ "src/cart.js": "// note\n".repeat(count) + text });
const WITHOUT_PAY = CART.replace(PAY, "");

test("each step is followed from the commit that set its own anchor, whatever was reworded or reordered since", async () => {
  const root = commit(folder(), shop([{ line: 3 }]));
  commit(root, {
    ...shifted(2),
    ".tours/t.tour": tourOf([
      { line: 10, description: "New." },
      { line: 3, description: "Reworded." },
    ]),
  });
  commit(root, shifted(3));
  expect(verdicts(await check(root))).toEqual(["moved src/cart.js 11", "moved src/cart.js 6"]);
});

test("a repair that gives one step another's old line is final, before and after its commit", async () => {
  const root = commit(folder(), shop([{ line: 3 }, { line: 8 }]));
  commit(root, shifted(5));
  await check(root, { fix: true });
  const clean = ["ok src/cart.js 8", "ok src/cart.js 13"];
  expect(verdicts(await check(root))).toEqual(clean);
  expect(verdicts(await check(commit(root)))).toEqual(clean);
});

test("code that moves again before a repair is committed is followed again", async () => {
  const root = commit(folder(), shop([{ line: 8 }]));
  await check(write(root, shifted(1)), { fix: true });
  expect(verdicts(await check(write(root, shifted(4))))).toEqual(["moved src/cart.js 12"]);
});

test("an anchor set on a branch is followed from there, through the merge", async () => {
  const root = commit(folder(), shop([{ line: 3 }, { line: 8 }]));
  git(root, "checkout", "-qb", "side");
  commit(root, { ".tours/t.tour": tourOf([{ line: 3 }, { line: 10 }]) });
  git(root, "checkout", "-q", "main");
  commit(root, { ...shifted(2), ".tours/t.tour": tourOf([{ line: 5 }, { line: 8 }]) });
  git(root, "merge", "-q", "--no-edit", "side");
  expect(verdicts(await check(root))).toEqual(["ok src/cart.js 5", "moved src/cart.js 12"]);
});

test("history reaches past a move of the tour, and past a version that was not JSON", async () => {
  const tour = JSON.stringify(tourOf([{ line: 8 }]), null, 2);
  const root = commit(folder(), { "src/cart.js": CART, "docs/old.tour": tour });
  commit(root, shifted(1));
  mkdirSync(join(root, ".tours"));
  git(root, "mv", "docs/old.tour", ".tours/t.tour");
  commit(root);
  commit(root, { ".tours/t.tour": `${tour},` });
  commit(root, { ".tours/t.tour": tour });
  expect(verdicts(await check(root))).toEqual(["moved src/cart.js 9"]);
});

test("a merge is traced in a workspace inside a larger repository too", async () => {
  const tour = (first, second) => ({ "app/.tours/t.tour": tourOf([{ line: first }, { line: second }]) });
  const root = commit(folder(), { "app/src/cart.js": CART, ...tour(3, 8) });
  git(root, "checkout", "-qb", "side");
  commit(root, tour(3, 10));
  git(root, "checkout", "-q", "main");
  commit(root, { "app/src/cart.js": `// one\n${CART}`, ...tour(4, 8) });
  git(root, "merge", "-q", "--no-edit", "side");
  expect(verdicts(await check(join(root, "app")))).toEqual(["ok src/cart.js 4", "moved src/cart.js 11"]);
});

test("a short function and a lone constant are followed into other files", async () => {
  const [limit, pay, rest] = [
    "RETRY_LIMIT = 3\n",
    "def pay(cart):\n    return db.charge(cart)\n",
    "def other():\n    pass\n",
  ];
  const root = commit(folder(), {
    "a.py": limit + pay + rest,
    ".tours/t.tour": tourOf([1, 2, 3].map((line) => ({ file: "a.py", line }))),
  });
  commit(root, { "a.py": rest, "limits.py": limit, "pay.py": pay });
  expect(verdicts(await check(root))).toEqual(["moved limits.py 1", "moved pay.py 1", "moved pay.py 2"]);
});

test("a workspace inside a larger repository", async () => {
  const root = commit(folder(), { "app/src/cart.js": CART, "app/.tours/t.tour": tourOf([{ line: 8 }]) });
  git(root, "mv", "app/src/cart.js", "app/src/wägen eins.js");
  expect(verdicts(await check(join(commit(root), "app")))).toEqual(["moved src/wägen eins.js 8"]);
});

test("a rename that git has not been told of", async () => {
  const root = commit(folder(), shop([{ line: 13 }, {}]));
  renameSync(join(root, "src/cart.js"), join(root, "src/basket.js"));
  expect(verdicts(await check(root))).toEqual(["moved src/basket.js 13", "moved src/basket.js"]);
});

test("a renamed folder, and a renamed picture", async () => {
  const steps = [{ file: undefined, directory: "src" }, { file: "src/logo.png" }];
  const root = commit(folder(), { ...shop(steps), "src/logo.png": new Uint8Array([137, 80, 0, 0, 0, 1]) });
  git(root, "mv", "src", "lib");
  await check(commit(root), { fix: true });
  expect(stepsIn(root)).toMatchObject([{ directory: "lib" }, { file: "lib/logo.png" }]);
});

test("a function that moved to another file takes its steps along, also those on a repeated line and a brace", async () => {
  const root = commit(folder(), { ...shop([{ line: 8 }, { line: 9 }, { line: 13 }]), "src/bank.js": "// Bank\n\n" });
  commit(root, { "src/cart.js": WITHOUT_PAY, "src/bank.js": `// Bank\n\n${PAY}` });
  expect(verdicts(await check(root))).toEqual(["moved src/bank.js 3", "moved src/bank.js 4", "moved src/bank.js 8"]);
});

test.each([
  ["a twin that was always there", { "src/old.js": PAY }, {}, "gone"],
  ["either of two new homes", {}, { "src/a.js": PAY, "src/b.js": PAY }, "unsure"],
])("deleted code is not repaired into %s", async (_, before, after, status) => {
  const root = commit(folder(), { ...shop([{ line: 10 }]), ...before });
  commit(root, { "src/cart.js": WITHOUT_PAY, ...after });
  const tour = read(root, ".tours/t.tour");
  expect((await check(root, { fix: true })).steps[0].status).toBe(status);
  expect(read(root, ".tours/t.tour")).toBe(tour);
});

test("a deleted line is not repaired into a later copy of its file", async () => {
  const root = commit(folder(), shop([{ line: 11 }]));
  commit(root, { "src/copy.js": CART, "src/cart.js": CART.replace(/.*remember.*\n/, "") });
  expect(verdicts(await check(root))).toEqual(["gone"]);
});

test("a deleted file is not mistaken for its twin that was renamed", async () => {
  const twin = `${CART}\nexport const region = "north america";\n`;
  const root = commit(folder(), { ...shop([{ line: 10 }]), "src/twin.js": twin });
  rmSync(join(root, "src/cart.js"));
  git(root, "mv", "src/twin.js", "src/north.js");
  expect(verdicts(await check(commit(root)))).toEqual(["gone"]);
});

test("a selection moves with its line, grows with its code, and follows its indentation", async () => {
  const root = commit(
    folder(),
    shop([{ line: 10, selection: selection(9, 3, 12, 18) }, { selection: selection(3, 1, 7, 1) }]),
  );
  const grown = CART.replace("  db.remember", "  notify(receipt);\n  db.remember").replace(/^ {2}/gm, "    ");
  await check(commit(root, shifted(1, grown)), { fix: true });
  expect(stepsIn(root)).toMatchObject([
    { line: 11, selection: selection(10, 5, 14, 20) },
    { selection: selection(4, 1, 8, 1) },
  ]);
});

test("a dead pattern gets a new one, and one that a new match overtakes gets a line", async () => {
  const root = commit(
    folder(),
    shop([{ pattern: "function pay\\(cart\\)" }, { pattern: "return receipt" }, { pattern: "^import" }]),
  );
  const changed = CART.replace("pay(cart)", "pay(cart, card)").replace(
    "\n\n",
    "\n\nfunction last() {\n  return receipt;\n}\n",
  );
  const fixed = await check(commit(root, { "src/cart.js": changed }), { fix: true });
  expect(verdicts(fixed)).toEqual(["moved src/cart.js 11", "moved src/cart.js 15", "ok src/cart.js 1"]);
  expect(stepsIn(root).map(({ pattern, line }) => pattern ?? line)).toEqual([
    "^[ \\t]*export function pay\\b",
    15,
    "^import",
  ]);
  expect(codes(await check(root))).toEqual([]);
});

test("a marker follows its comment into another file", async () => {
  const marked = PAY.replace("{\n", "{\n  // CT1.1 - Paying\n");
  const root = commit(folder(), { ...shop([{}], { title: "1 - Pay" }), "src/cart.js": WITHOUT_PAY + marked });
  await check(commit(root, { "src/cart.js": WITHOUT_PAY, "src/bank.js": marked }), { fix: true });
  expect(stepsIn(root)).toEqual([{ file: "src/bank.js", description: "Stop 1." }]);
});

test("a line rewritten in place is unsure until its description is updated", async () => {
  const root = commit(folder(), shop([{ line: 11 }]));
  commit(root, { "src/cart.js": CART.replace(/db.remember.*/, "await ledger.append(entry);") });
  expect(verdicts(await check(root))).toEqual(["unsure src/cart.js 11"]);
  write(root, { ".tours/t.tour": tourOf([{ line: 11, description: "The ledger." }]) });
  expect(verdicts(await check(root))).toEqual(["ok src/cart.js 11"]);
  expect(verdicts(await check(commit(root)))).toEqual(["ok src/cart.js 11"]);
});

test("other line ends and another encoding are no drift", async () => {
  const root = commit(folder(), shop([{ line: 9 }, { line: 7 }]));
  write(root, { "src/cart.js": Buffer.from(`\uFEFF${CART.replaceAll("\n", "\r\n")}`, "utf16le") });
  expect(verdicts(await check(root))).toEqual(["ok src/cart.js 9", "ok src/cart.js 7"]);
});

test("a tour pinned to a tag cannot drift, and one that names the current branch can", async () => {
  const root = commit(folder(), {
    ...shop([{ line: 8 }], { ref: "v1" }),
    ".tours/u.tour": tourOf([{ line: 8 }], { title: "U", ref: "main" }),
  });
  git(root, "tag", "v1");
  commit(root, shifted(1));
  expect(await check(root, { tour: "T" })).toMatchObject({ pinned_to: "v1", steps: [{ status: "ok", line: 8 }] });
  expect(verdicts(await check(root, { tour: "U" }))).toEqual(["moved src/cart.js 9"]);
  git(root, "checkout", "-q", "--detach");
  expect(verdicts(await check(root, { tour: "U" }))).toEqual(["moved src/cart.js 9"]);
});

test("freshness needs a tour, and no drift", async () => {
  expect(await tourFreshness(contextFor(folder()))).toMatchObject({ fresh: false, tours: [] });
  const root = commit(folder(), shop([{ line: 8 }]));
  expect(await tourFreshness(contextFor(root))).toMatchObject({ fresh: true, stale: [], driftChecked: true });
  expect(await tourFreshness(contextFor(write(root, shifted(1))))).toMatchObject({
    fresh: false,
    stale: [".tours/t.tour"],
    staleSteps: 1,
  });
});
