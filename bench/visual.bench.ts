import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "../src/base/browser/find.ts";
import { loadCanvas, newCanvas, pixelsOf } from "../src/base/images/canvas.ts";
import { font } from "../src/base/images/font.ts";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";
import { startServer } from "./harness/rpc.ts";

const ROUNDS = 7;
const SIZE = { width: 1920, height: 1080 };

/** A table full of text. `edited` changes three cells, and `down` moves all of it. */
function screenshot({ edited = false, down = 0 } = {}) {
  const { canvas, pen } = newCanvas(SIZE, "#f6f8fa");
  pen.font = font(15);
  for (let cell = 0; cell < 8 * 36; cell++) {
    pen.fillStyle = edited && cell % 100 === 50 ? "#cf222e" : "#1f2328";
    pen.fillText(`Order ${cell * 7919} is on its way`, 20 + (cell % 8) * 238, down + 24 + Math.floor(cell / 8) * 30);
  }
  return canvas.encodeSync("png");
}

const timed = (work: () => Promise<unknown>) => async () => {
  const started = performance.now();
  await work();
  return performance.now() - started;
};

export const benchmark: Benchmark = async function* (cwd) {
  const files = {
    "before.png": screenshot(),
    "edited.png": screenshot({ edited: true }),
    "moved.png": screenshot({ down: 13 }),
    "page.html": "<h1>Orders</h1>",
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const server = await startServer([PLUMBLINE, "serve", "--root", cwd], { cwd, env: { HOME: join(cwd, "home") } });
  const diff = (after: string, more = {}) => server.call("visual_diff", { before: "before.png", after, ...more });
  async function decode(name: string) {
    const { canvas, pen } = newCanvas(SIZE);
    pen.drawImage(await loadCanvas().loadImage(readFileSync(join(cwd, name))), 0, 0);
    pixelsOf(canvas);
  }

  const [{ clusters }, { shift }] = [await diff("edited.png"), await diff("moved.png")];
  if (clusters.length !== 3 || shift.down !== 13) throw new Error("The diff did not find the changes that were made.");
  const annotations = Array.from({ length: 6 }, (_, at) => ({
    box: [500 + at * 150, 400, 600 + at * 150, 440],
    label: `Label ${at}`,
  }));
  const [decoding, few, all, heat, annotate] = await interleaved(ROUNDS, [
    timed(() => decode("before.png").then(() => decode("edited.png"))),
    timed(() => diff("edited.png")),
    timed(() => diff("moved.png")),
    timed(() => diff("edited.png", { output: "heat.png" })),
    timed(() => server.call("visual_annotate", { image: "edited.png", output: "marked.png", annotations })),
  ]);
  const baseline = { name: "decoding two images", value: decoding };
  yield { name: "`visual_diff` at 1080p, three changes", unit: "ms", value: few, baseline, limit: { max: 300 } };
  yield { name: "The same with everything moved", unit: "ms", value: all, baseline, limit: { max: 300 } };
  yield { name: "Three changes, with a heat map and its preview", unit: "ms", value: heat, baseline };
  yield { name: "`visual_annotate` at 1080p, six labels", unit: "ms", value: annotate, baseline };

  if (findBrowser(process.env)) {
    const capture = () => server.call("visual_capture", { url: "page.html", output: "page.png" });
    await capture();
    const [reused, fresh] = await interleaved(3, [
      timed(capture),
      async () => (await timeNode([PLUMBLINE, "visual", "capture", "page.html", "--output", "page.png"], { cwd })).ms,
    ]);
    yield {
      name: "`visual_capture` in the reused browser",
      unit: "ms",
      value: reused,
      baseline: { name: "with a browser of its own", value: fresh },
      limit: { maxRatio: 0.75 },
    };
  }
  await server.close();
};
