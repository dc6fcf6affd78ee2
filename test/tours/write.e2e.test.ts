import { expect } from "vitest";
import { commit, folder, git, read, userFiles, write } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";
import { CART, codes, selection, tourOf, verdicts } from "./shop.ts";

const saved = (root, path) => JSON.parse(read(root, path));

scenario(
  "symbols and quotes become patterns that outlive edits, or lines where the text repeats",
  async ({ connect }) => {
    const root = commit(folder(), { "src/cart.js": CART });
    const client = await connect(root);
    const draft = tourOf([
      { symbol: "total" },
      { quote: "db.charge(total(cart),   cart.currency)" },
      { symbol: "pay", quote: "if (!cart)" },
    ]);
    const written = await client.call("tour_write", { ...draft, persona: "New Joiner", focus: "Paying / tax" });
    expect(written).toMatchObject({ ok: true, path: ".tours/new-joiner-paying-tax.tour", problems: [] });
    expect(written.steps.map(({ line }) => line)).toEqual([3, 10, 9]);
    expect(saved(root, written.path).steps.map(({ line }) => line)).toEqual([undefined, undefined, 9]);

    write(root, { "src/cart.js": `// one\n${CART.replace("function total(cart)", "function total(cart, tax)")}` });
    const { tours } = await client.call("tour_check");
    expect(verdicts(tours[0])).toEqual(["ok src/cart.js 4", "ok src/cart.js 11", "moved src/cart.js 10"]);
  },
);

scenario("every kind of step and every tour field is written in CodeTour's names", async ({ connect }) => {
  const root = commit(folder(), { "src/cart.js": CART, ".tours/u.tour": tourOf([{ line: 1 }], { title: "U" }) });
  git(root, "tag", "v1");
  commit(root, { "src/cart.js": "// Rewritten since.\n" });
  const own = [
    { directory: "src" },
    { file: "src/cart.js", line: 8, title: "Line", icon: "bug" },
    { file: "src/cart.js", pattern: "^import" },
    { file: "src/cart.js", selection: selection(3, 1, 4, 5) },
    { file: "note.txt", contents: "Hello", line: 1 },
    { uri: "https://example.com/" },
    { view: "terminal", commands: ["workbench.action.terminal.focus"] },
    {},
  ].map((step) => ({ ...step, description: "Here." }));
  const steps = [...tourOf([{ file: "./src/cart.js", symbol: "pay", select: true }, {}]).steps, ...own];
  const fields = { title: "All", description: "Each kind.", ref: "v1", when: "!isWeb" };
  const result = await (await connect(root)).call("tour_write", { ...fields, is_primary: true, next_tour: "U", steps });
  expect(result).toMatchObject({ ok: true, path: ".tours/all.tour", problems: [] });
  expect(saved(root, result.path)).toEqual({
    $schema: "https://aka.ms/codetour-schema",
    ...fields,
    isPrimary: true,
    nextTour: "U",
    steps: [...tourOf([{ selection: selection(8, 1, 13, 2) }, { line: 1 }]).steps, ...own],
  });
});

scenario("anchors that are missing or ambiguous write nothing, and all get their candidates", async ({ connect }) => {
  const root = folder({ "src/cart.js": CART });
  const draft = tourOf([
    { symbol: "totl" },
    { quote: "db.remembr(receipt)" },
    { quote: "return 0" },
    { pattern: "^export" },
    { file: "lib/cart.js", symbol: "pay" },
  ]);
  const before = userFiles(root);
  const result = await (await connect(root)).call("tour_write", draft);
  expect(result).toMatchObject({ ok: false, written: false });
  const errors = result.problems.filter(({ severity }) => severity === "error");
  expect(errors.map(({ step, code, candidates }) => [step, code, candidates?.[0].line])).toEqual([
    [1, "symbol_not_found", 3],
    [2, "quote_not_found", 11],
    [3, "ambiguous_quote", 4],
    [4, "pattern_ambiguous", 3],
    [5, "file_missing", undefined],
  ]);
  expect(errors[4].message).toContain('Did you mean "src/cart.js"?');
  expect(userFiles(root)).toEqual(before);
});

scenario("a tour is replaced only when asked, and keeps its indentation", async ({ connect }) => {
  const root = folder({ "src/cart.js": CART, ".tours/t.tour": JSON.stringify(tourOf([{ line: 1 }]), null, "\t") });
  const [client, before, draft] = [await connect(root), userFiles(root), tourOf([{ symbol: "pay" }])];
  expect((await client.refusal("tour_write", draft)).code).toBe("output_exists");
  expect((await client.refusal("tour_write", { ...draft, path: "src/cart.js", overwrite: true })).code).toBe(
    "wrong_file_kind",
  );
  expect(codes(await client.call("tour_write", { ...draft, when: "a === b", overwrite: true }))).toEqual([
    "error bad_when",
  ]);
  expect(userFiles(root)).toEqual(before);
  expect(codes(await client.call("tour_write", { ...draft, overwrite: true }))).toEqual([]);
  expect(read(root, ".tours/t.tour")).toMatch(/^\t\t\t"pattern"/m);
});
