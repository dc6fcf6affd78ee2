import { expect, test } from "vitest";
import { folder, userFiles } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { drawing, look, png } from "./pictures.ts";

const PAIR = { before: "a.png", after: "b.png" };
const diffOf = (a, b, args = {}) =>
  inProcess.whole(folder({ "a.png": a, "b.png": b }), "visual_diff", { ...PAIR, ...args });

scenario("clusters come largest first, small changes apart, and the heat map shows both", async ({ connect }) => {
  const boxes = [
    [10, 10, 19, 19],
    [100, 50, 160, 90],
    [200, 20, 208, 28],
  ];
  const root = folder({
    "a.png": png(300, 120),
    "b.png": png(300, 120, [...boxes.map((box) => [box, "#000"]), [[250, 90, 260, 100], "#f5f5f5"]]),
  });
  const { raw, call } = await connect(root);
  expect(await call("visual_diff", PAIR)).toMatchObject({
    identical: false,
    changed_pixels: 2545,
    faint_pixels: 100,
    clusters: [
      { box: boxes[1], pixels: 2400 },
      { box: boxes[0], pixels: 81 },
    ],
    small_changes: [{ box: boxes[2], pixels: 64 }],
  });
  const { content } = await raw("visual_diff", { ...PAIR, output: "heat.png" });
  expect(content[1]).toMatchObject({ type: "image", mimeType: "image/jpeg" });
  const heat = await look(root, "heat.png");
  expect([heat.at(130, 70), heat.at(130, 46), heat.at(255, 95)]).toEqual([
    expect.stringMatching(/^#d.0.0.$/),
    "#00ffff",
    expect.stringMatching(/^#2...[de].$/),
  ]);
});

scenario("a refusal changes nothing", async ({ connect }) => {
  const root = folder({
    "a.png": png(50, 50),
    "b.png": png(50, 50),
    "cut.png": png(50, 50).subarray(0, 60),
    "mine.png": "mine",
  });
  const { refusal } = await connect(root);
  const files = userFiles(root);
  expect(await refusal("visual_diff", { ...PAIR, after: "cut.png", output: "heat.png" })).toMatchObject({
    code: "bad_image",
  });
  expect(await refusal("visual_diff", { ...PAIR, output: "mine.png" })).toMatchObject({ code: "output_exists" });
  expect(await refusal("visual_diff", { ...PAIR, after: "../b.png" })).toMatchObject({ code: "outside_root" });
  expect(userFiles(root)).toEqual(files);
});

test("what only one image has counts as changed, even when it is white", async () => {
  expect(await diffOf(png(100, 60), png(80, 90))).toMatchObject({
    width: 100,
    height: 90,
    changed_pixels: 20 * 60 + 80 * 30,
    problems: [{ code: "sizes_differ" }],
  });
  expect((await diffOf(png(100, 60), png(200, 120))).problems[0].message).toContain("another scale");
});

test("a change under the threshold is not taken for no change", async () => {
  const result = await diffOf(png(40, 40), png(40, 40, [], "#e1e1e1"));
  expect(result).toMatchObject({
    identical: false,
    changed_pixels: 0,
    problems: [{ message: expect.stringContaining("at most 30") }],
  });
  expect((await diffOf(png(40, 40), png(40, 40, [], "#e1e1e1"), { threshold: 29 })).changed_pixels).toBe(1600);
});

test("the same pixels in another format are identical, and transparency counts", async () => {
  expect((await diffOf(png(40, 40), drawing(40, 40).encodeSync("jpeg"))).identical).toBe(true);
  expect((await diffOf(png(40, 40, [], "#000"), png(40, 40, [], "#0000"))).changed_pixels).toBe(1600);
});

test("content that was pushed down is named as such", async () => {
  const stairs = (top) => Array.from({ length: 40 }, (_, at) => [[0, top + at, 10 + at, top + at + 1], "#000"]);
  expect((await diffOf(png(100, 120, stairs(20)), png(100, 120, stairs(55)))).shift).toEqual({
    box: [0, 55, 100, 95],
    down: 35,
  });
});

test("a thousand specks are paged under their total", async () => {
  const specks = Array.from({ length: 1000 }, (_, at) => [(at % 40) * 15, Math.floor(at / 40) * 15]).map(([x, y]) => [
    [x, y, x + 1, y + 1],
    "#000",
  ]);
  const { pages } = await inProcess.connect(folder({ "a.png": png(600, 400), "b.png": png(600, 400, specks) }));
  expect((await pages("visual_diff", PAIR)).flatMap(({ small_changes }) => small_changes)).toHaveLength(1000);
});
