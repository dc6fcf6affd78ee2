import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isParquet, readParquet } from "../../src/base/data/parquet.ts";
import { folder } from "../harness/files.ts";

const BYTES = readFileSync(new URL("fixtures/types.parquet", import.meta.url));

async function recordsIn(content) {
  const records = [];
  for await (const batch of readParquet(join(folder({ file: content }), "file"), "file")) records.push(...batch);
  return records;
}

test("every type comes as it would from JSON, over row groups and codecs", async () => {
  const [first, second, third] = await recordsIn(BYTES);
  expect(first.value).toEqual({
    id: 1,
    text: "é",
    at: "2023-11-14T22:13:20.000000001Z",
    naive: "2023-11-14T22:13:20.25Z",
    day: "2026-01-02",
    price: 19.99,
    bytes: "/wA=",
    messages: [{ role: "user", tokens: 3 }],
    tags: { a: 1 },
  });
  expect(second.value).toEqual({
    id: 2n ** 62n + 1n,
    text: "",
    at: "1969-12-31T23:59:59.5Z",
    naive: "2023-11-14T22:13:20Z",
    day: null,
    price: -0.35,
    bytes: "plain",
    messages: [],
    tags: {},
  });
  expect([third.line, Object.values(third.value)]).toEqual([3, Array(9).fill(null)]);
});

test("is told by its content, and a cut-off file is named as damaged", async () => {
  const root = folder({ "a.csv": BYTES, "b.parquet": "id\n1\n", empty: "", "c.csv": "PAR1,PAR2\n1,2\n" });
  expect(
    await Promise.all(["a.csv", "b.parquet", "empty", "c.csv"].map((name) => isParquet(join(root, name), name))),
  ).toEqual([true, false, false, false]);
  await expect(recordsIn(BYTES.subarray(0, -20))).rejects.toMatchObject({ code: "bad_parquet" });
});
