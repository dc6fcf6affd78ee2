import { expect, test } from "vitest";
import { folder, userFiles } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { look, png } from "./pictures.ts";

const [ORANGE, RED] = ["#ff9f1c", "#e63946"];
const TARGET = [300, 200, 400, 260];
const PAGE = png(1200, 600, [[TARGET, "#224466"]]);
const FILES = { image: "a.png", output: "b.png" };

async function annotate(args, image = PAGE) {
  const root = folder({ "a.png": image });
  const result = await inProcess.whole(root, "visual_annotate", { ...FILES, ...args });
  return { ...result, codes: result.problems.map(({ code }) => code), picture: await look(root, "b.png") };
}

scenario("labels stand where the result says, in their tone, with a preview", async ({ connect }) => {
  const root = folder({ "a.png": PAGE });
  const annotations = [
    { box: TARGET, label: "New", draw_box: true },
    { box: [800, 300, 900, 320], label: "Gone\nfor good", tone: "bad" },
  ];
  const { content, structuredContent } = await (await connect(root)).raw("visual_annotate", { ...FILES, annotations });
  const { labels, width, height } = structuredContent;
  const picture = await look(root, "b.png");
  expect([width, height, picture.width, picture.height]).toEqual([1200, 600, 1200, 600]);
  expect(labels.map(({ box }) => picture.at(box[0] + 4, box[1] + 20))).toEqual([ORANGE, RED]);
  expect([picture.at(350, 230), picture.at(282, 240), picture.at(290, 240)]).toEqual(["#224466", ORANGE, "#ffffff"]);
  expect(picture.colours()).toContain("#1b1200");
  expect(content.map(({ type }) => type)).toEqual(["text", "image"]);
});

scenario("a bad box, or an output that is the input, changes nothing", async ({ connect }) => {
  const root = folder({ "a.png": PAGE });
  const { call, refusal } = await connect(root);
  await call("visual_annotate", FILES);
  const files = userFiles(root);
  const messageFor = async (args) => (await refusal("visual_annotate", { ...FILES, ...args })).message;
  expect(await messageFor({ annotations: [{ box: [300, 200, 100, 60], label: "A" }] })).toContain(
    "annotations[0].box [300, 200, 100, 60] is not",
  );
  expect(await messageFor({ annotations: [{ box: [1300, 0, 1400, 50], label: "A" }] })).toContain(
    "outside a.png [0, 0, 1200, 600]",
  );
  expect(await messageFor({ annotations: [{ box: TARGET, label: "A" }], crop: [0, 0, 99, 99] })).toContain(
    "outside the crop",
  );
  expect(await messageFor({ image: "b.png" })).toContain("also the output");
  expect(userFiles(root)).toEqual(files);
});

test("with no room, the canvas is widened and the image stays where it was", async () => {
  const { labels, codes, picture } = await annotate(
    { annotations: [{ box: [0, 0, 90, 40], label: "All of it" }] },
    png(90, 40, [], "#224466"),
  );
  expect(codes).toEqual(["canvas_widened"]);
  expect(labels[0].box[0] >= 90 || labels[0].box[1] >= 40).toBe(true);
  expect(labels[0].box[2] <= picture.width && labels[0].box[3] <= picture.height).toBe(true);
  expect(picture.at(1, 1)).toBe("#224466");
});

test("boxes and grid lines count in the uncropped image", async () => {
  const { picture } = await annotate({ crop: [250, 150, 650, 450], grid: 100, annotations: [{ box: TARGET }] });
  expect([picture.width, picture.height, picture.at(100, 80), picture.at(32, 80)]).toEqual([
    400,
    300,
    "#224466",
    ORANGE,
  ]);
  expect([249, 250, 251].map((x) => picture.at(x, 280) === "#ffffff")).toEqual([true, false, true]);
});

test("debug adds the target and the chosen spot in their colours, and moves no label", async () => {
  const annotations = [{ box: TARGET, label: "New" }];
  const [plain, debug] = [await annotate({ annotations }), await annotate({ annotations, debug: true })];
  expect(debug.labels).toEqual(plain.labels);
  expect(debug.picture.colours()).toEqual(expect.arrayContaining(["#00ffff", "#ff00ff"]));
  expect(plain.picture.colours()).not.toContain("#00ffff");
});

test("a letter that no font has, and a box past the edge, are reported", async () => {
  const { codes, problems } = await annotate({
    annotations: [{ box: [1100, 10, 1300, 40], label: "Größe Ж → \u{13000}" }],
  });
  expect(codes).toEqual(["box_clipped", "missing_glyphs"]);
  expect(problems[1].message).toContain("has \u{13000}.");
});

test("the command line takes --grid alone, and prints no preview", async () => {
  const { stdout } = await inProcess.cli(folder({ "a.png": PAGE }), [
    "visual",
    "annotate",
    "a.png",
    "--grid",
    "--output",
    "b.png",
    "--json",
  ]);
  expect(Object.keys(JSON.parse(stdout))).toEqual(["ok", "output", "width", "height", "labels", "problems", "next"]);
});
