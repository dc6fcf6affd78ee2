import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkTours } from "../../src/tours/check/check.ts";
import { commit, folder } from "../harness/files.ts";
import { contextFor } from "./context.ts";
import { CART, codes, selection, shop, tourOf } from "./shop.ts";

const found = async (root) => codes((await checkTours(contextFor(root), { tour: ".tours/t.tour" })).tours[0]);
const nowhere = { file: undefined };

test.each([
  [{ line: 99 }, "error line_out_of_range"],
  [{ line: true, pattern: "pay" }, "error bad_field"],
  [{ line: "3" }, "error bad_field"],
  [{ line: 0, pattern: "pay" }, "error bad_field"],
  [{ file: null }, "error bad_field"],
  [{ line: 1, selection: selection(0, 1, 1, 2) }, "error bad_field"],
  [{ line: 1, commands: "run" }, "error bad_field"],
  [{ line: 1, description: undefined }, "error no_description"],
  [{ line: 1, patern: "x" }, "warning unknown_field"],
  [{}, "warning no_anchor"],
  [{ file: "src/none.js" }, "error file_missing"],
  [{ file: "src\\cart.js" }, "error file_missing"],
  [{ file: "src" }, "error not_a_file"],
  [{ file: "/src/cart.js", line: 1 }, "warning leading_slash"],
  [{ file: "../cart.js" }, "error outside_workspace"],
  [{ ...nowhere, directory: "lib" }, "error directory_missing"],
  [{ ...nowhere, directory: "src/cart.js" }, "error not_a_directory"],
  [{ ...nowhere, line: 3 }, "warning anchor_without_file"],
  [{ selection: selection(3, 1, 99, 1) }, "error selection_out_of_range"],
  [{ selection: selection(5, 1, 3, 1) }, "error selection_reversed"],
  [{ selection: selection(3, 2, 3, 2) }, "warning selection_empty"],
  [{ selection: selection(3, 1, 3, 200) }, "warning column_out_of_range"],
  [{ line: 8, selection: selection(3, 1, 4, 2) }, "warning line_outside_selection"],
  [{ pattern: "refund" }, "error pattern_not_found"],
  [{ pattern: "(?P<name>pay)" }, "error bad_pattern"],
  [{ pattern: "(?i)pay" }, "error bad_pattern"],
  [{ pattern: "^export" }, "warning pattern_ambiguous"],
  [{ contents: `${"a".repeat(50)}!`, pattern: "^(a+)+$" }, "error pattern_timeout"],
  [{ line: 3, pattern: "function pay" }, "warning pattern_ignored"],
  [{ contents: "one line", line: 4 }, "error line_out_of_range"],
  [{ line: 1, commands: ["open?[oops]"] }, "error bad_command"],
  [{ line: 1, description: "[Run](command:open?[oops])" }, "error bad_command"],
  [{ ...nowhere, uri: "example.com" }, "warning bad_uri"],
  [{ ...nowhere, view: "termnal" }, "warning unknown_view"],
  [{ ...nowhere, directory: "src", view: "scm" }, "warning view_ignored"],
  [{ line: 1, description: "See [#2]." }, "warning dead_step_link"],
  [{ line: 1, description: "See [Other#1]." }, "warning dead_tour_link"],
  [{ line: 1, description: "See [the docs](./docs.md)." }, "warning dead_file_link"],
  [{ line: 1, description: "[TODO: explain]" }, "warning placeholder"],
])("the step %j has an %s", async (step, code) => expect(await found(folder(shop([step])))).toEqual([code]));

test.each([
  { file: "./src/cart.js", line: 14 },
  { file: "gone.js", contents: "a\nb", line: 2 },
  { pattern: "function (?<name>pay)" },
  { line: 3, pattern: "total(unclosed" },
  { line: 1, icon: "bug", view: "gitlens.views.commits", commands: ['open?["a"]'] },
  { ...nowhere, uri: "untitled:notes" },
  {
    line: 1,
    description: "A TODO list: `items[#9]`, [a link](https://example.com), [x] and [the cart](./src/cart.js).",
  },
])("the step %j raises no alarm", async (step) => expect(await found(folder(shop([step])))).toEqual([]));

test.each([
  [{ title: undefined }, ["error no_title"]],
  [{ title: 7 }, ["error bad_field"]],
  [{ steps: [] }, ["error no_steps"]],
  [{ steps: [null] }, ["error bad_step"]],
  [{ when: "isLinux === true" }, ["error bad_when"]],
  [{ when: "isAmiga" }, ["warning unknown_when_name"]],
  [{ when: "isLinux || !isWeb" }, []],
  [{ nextTour: "Nowhere" }, ["warning next_tour_missing"]],
  [{ nextTour: "Deep" }, ["warning next_tour_loop"]],
  [{ title: "Deep" }, ["warning duplicate_title"]],
  [{ isPrimary: true }, ["warning several_primary"]],
  [{ stepMarker: "STOP", steps: tourOf([{}]).steps }, ["error marker_not_found"]],
  [{ stepMarker: "S", steps: tourOf([{ contents: "// S.10\n// S.1" }]).steps }, ["error marker_ambiguous"]],
  [{ steps: tourOf([nowhere, nowhere, nowhere]).steps }, ["warning many_content_steps"]],
  [{ steps: tourOf([3, 4, 5, 8].map((line) => ({ line }))).steps }, ["warning no_orientation", "warning no_closing"]],
  [{ steps: tourOf([nowhere, { line: 3 }, { line: 8 }, nowhere]).steps }, []],
])("the tour %j has %j", async (fields, expected) => {
  const other = tourOf([{ line: 1 }], { title: "Deep", nextTour: "T", isPrimary: true });
  const files = {
    "src/cart.js": CART,
    ".tours/t.tour": { ...tourOf([{ line: 1 }]), ...fields },
    ".tours/more/deep.tour": other,
  };
  expect(await found(folder(files))).toEqual(expected);
});

test("an unknown ref is an error", async () => {
  expect(await found(commit(folder(), shop([{ line: 1 }], { ref: "--no-such" })))).toEqual(["error unknown_ref"]);
});

test("a step cannot leave the workspace through a link", async () => {
  const root = folder(shop([{ file: "link/secret.js", line: 1 }]));
  symlinkSync(folder({ "secret.js": "secret" }), join(root, "link"));
  expect(await found(root)).toEqual(["error outside_workspace"]);
});

test.each([
  ["utf8", []],
  ["utf16le", ["error not_utf8"]],
])("a tour in %s with a byte order mark has %j", async (encoding, expected) => {
  const tour = Buffer.from(`\uFEFF${JSON.stringify(tourOf([{ line: 1 }]))}`, encoding);
  expect(await found(folder({ "src/cart.js": CART, ".tours/t.tour": tour }))).toEqual(expected);
});

test("tours that only another root would find are pointed out", async () => {
  const { tours, note } = await checkTours(contextFor(folder({ "app/.tours/t.tour": tourOf([{ line: 1 }]) })), {});
  expect([tours, note]).toEqual([[], expect.stringContaining("app/.tours/t.tour")]);
});
