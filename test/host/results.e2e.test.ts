import { expect } from "vitest";
import { folder, read } from "../harness/files.ts";
import { scenario } from "./toy/scenario.ts";

const env = { OPENAI_API_KEY: "key-for-this-test" };

scenario("pages give every row once, in order, under totals that count all", async ({ connect, whole }) => {
  const root = folder();
  const pages = await (await connect(root)).pages("toy_list", { rows: 1000 });
  const all = await whole(root, "toy_list", { rows: 1000 });
  expect(pages.length).toBeGreaterThan(5);
  expect(all.rows).toHaveLength(1000);
  expect(pages.flatMap(({ rows }) => rows)).toEqual(all.rows);
  expect(pages.map(({ notes }) => notes.length)).toEqual(pages.map((_, at) => (at ? 0 : 2)));
  expect(pages.at(-1).totals).toEqual({ rows: 1000, notes: 2 });
});

scenario("refuses a cursor that it did not make", async ({ connect }) => {
  const { refusal } = await connect(folder());
  expect((await refusal("toy_list", { rows: 1, cursor: "next" })).message).toContain("not a cursor");
});

scenario("clips a row that is too long and says where the rest is", async ({ connect }) => {
  const root = folder();
  const pages = await (await connect(root)).pages("toy_list", { rows: 2, width: 40_000 });
  expect(pages.flatMap(({ rows }) => rows).map((row) => /^\d.*more characters]$/.test(row))).toEqual([true, true]);
  const [saved] = /\.plumbline\/results\/\w+\.json/.exec(pages[0].clipped);
  expect(JSON.parse(read(root, saved)).rows[0]).toHaveLength(40_000);
  expect(read(root, ".plumbline/.gitignore")).toBe("*\n");
});

scenario("a key reaches neither a result nor an error, and an error has no stack", async ({ connect }) => {
  const { call, raw } = await connect(folder({ "a.txt": "key-for-this-test" }), { env });
  expect((await call("toy_copy", { path: "a.txt" })).text).toBe("[OPENAI_API_KEY]");
  const { isError, content } = await raw("toy_misbehave", { how: "throw" });
  expect(isError).toBe(true);
  expect(JSON.parse(content[0].text)).toEqual({
    error: { code: "internal", message: "bad key [OPENAI_API_KEY]", hint: expect.stringContaining("PLUMBLINE_DEBUG") },
  });
});
