import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { commit, folder, git, read, userFiles } from "../harness/files.ts";
import { built, scenario } from "../harness/scenario.ts";
import { CART, codes, shop, tourOf, verdicts } from "./shop.ts";

const drifted = () => commit(commit(folder(), shop([{ line: 8 }])), { "src/cart.js": `// one\n${CART}` });

scenario("a fix changes the anchors and no other byte, and leaves what it is not sure of", async ({ connect }) => {
  const tour = (file, line) =>
    `\uFEFF{\r\n\t"title": "T", "own": [1.50],\r\n\t"steps": [\r\n\t\t{"line":${line},  "file": "${file}", "description": "caf\\u00e9"},\r\n\t\t{"file": "src/db.js", "line": 1, "description": "Db."}]}`;
  const root = commit(folder(), {
    "src/cart.js": CART,
    "src/db.js": "export const db = 1;\n",
    ".tours/t.tour": tour("src/cart.js", 8),
  });
  git(root, "mv", "src/cart.js", "src/basket.js");
  git(root, "rm", "-q", "src/db.js");
  commit(root, { "src/basket.js": `// one\n// two\n${CART}` });
  const client = await connect(root);

  const before = userFiles(root);
  expect(await client.call("tour_check")).toMatchObject({ ok: false, summary: { moved: 1, gone: 1, fixed: 0 } });
  expect(userFiles(root)).toEqual(before);
  const fixed = await client.call("tour_check", { fix: true });
  expect(fixed.tours[0].steps[0]).toEqual({ step: 1, status: "moved", file: "src/basket.js", line: 10, fixed: true });
  expect(codes(fixed.tours[0])).toEqual(["error gone", "warning unknown_field"]);
  expect(read(root, ".tours/t.tour")).toBe(tour("src/basket.js", 10));
  expect(verdicts((await client.call("tour_check")).tours[0])).toEqual(["ok src/basket.js 10", "gone"]);
});

scenario("a fix of an unknown tour, or of one outside the workspace, changes nothing", async ({ connect }) => {
  const root = drifted();
  const [before, client] = [userFiles(root), await connect(root)];
  expect(await client.refusal("tour_check", { tour: "Tx", fix: true })).toMatchObject({
    code: "not_found",
    hint: 'Did you mean "T"?',
  });
  expect((await client.refusal("tour_check", { tour: "../t.tour", fix: true })).code).toBe("outside_root");
  expect(userFiles(root)).toEqual(before);
});

scenario("invalid JSON is placed, and the other tours are still checked", async ({ whole }) => {
  const { ok, tours } = await whole(
    folder({ ...shop([{ line: 8 }]), ".tours/bad.tour": '{\n  "title": "A",\n}' }),
    "tour_check",
  );
  expect(ok).toBe(false);
  expect(tours[0].problems).toMatchObject([
    { code: "bad_json", file: ".tours/bad.tour", line: 3, message: expect.stringContaining("line 3, column 1") },
  ]);
  expect(verdicts(tours[1])).toEqual(["ok src/cart.js 8"]);
});

scenario("a shallow clone and a plain folder get validity checks and a note", async ({ whole }) => {
  const shallow = folder();
  git(shallow, "clone", "-q", "--depth=1", pathToFileURL(drifted()).href, ".");
  expect(await whole(shallow, "tour_check")).toMatchObject({
    ok: true,
    drift_checked: false,
    note: expect.stringContaining("shallow"),
  });
  expect(await whole(folder(shop([{ line: 99 }])), "tour_check")).toMatchObject({
    ok: false,
    note: expect.stringContaining("not a git repository"),
  });
});

scenario("in GitHub Actions the CLI annotates the step's line in the tour", async ({ cli }) => {
  const root = commit(folder(), { "my,app/src/cart.js": CART, "my,app/.tours/t.tour": tourOf([{ pattern: "100%" }]) });
  const run = (env) => cli(root, ["tour", "check", "--root", "my,app"], { env });
  const { code, stdout } = await run({ GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: root });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^::error file=my%2Capp\/\.tours\/t\.tour,line=4,title=Step 1 \(pattern_not_found\)::.*100%25/m,
  );
  expect((await run({})).stdout).not.toContain("::");
});

test("Plumbline's own tours are fresh", async () => {
  const { tours } = await built.whole(packagePath(), "tour_check");
  expect(tours.map(({ path }) => path)).toContain(".tours/architecture.tour");
  expect(tours.flatMap(({ problems }) => problems)).toEqual([]);
});
