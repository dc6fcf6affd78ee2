import fc from "fast-check";
import { expect, test } from "vitest";
import { arrangeCallouts } from "../../src/visual/annotate/callouts.ts";
import { styleFor } from "../../src/visual/annotate/style.ts";
import { contains, gap, leaderBetween, overlap, passesThrough, segmentsCross } from "../../src/visual/geometry.ts";
import { drawing } from "./pictures.ts";

const arrange = (picture, annotations) =>
  arrangeCallouts({ yieldToEventLoop: async () => {} }, picture, annotations, {
    style: styleFor(picture.width),
    mayWiden: true,
  });

test("every label is placed on the canvas, clear of every target and label", async () => {
  const side = fc.integer({ min: 1, max: 900 });
  const wish = fc.record({
    corner: fc.tuple(fc.nat(), fc.nat()),
    size: fc.tuple(side, side),
    label: fc.stringMatching(/^[a-z][a-z ]{0,60}$/),
    draw_box: fc.boolean(),
    hero: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(side, side, fc.array(wish, { minLength: 1, maxLength: 10 }), async (width, height, wishes) => {
      const annotations = wishes.map(({ corner, size, ...rest }) => {
        const [x, y] = [corner[0] % width, corner[1] % height];
        return { ...rest, box: [x, y, Math.min(width, x + size[0]), Math.min(height, y + size[1])] };
      });
      const { callouts, extent } = await arrange(drawing(width, height), annotations);
      const labels = callouts.map(({ placement }) => placement.box);
      const others = [...labels, ...annotations.map(({ box }) => box)];
      expect(
        labels.filter(
          (label) => !contains(extent, label) || others.some((other) => other !== label && overlap(label, other)),
        ),
      ).toEqual([]);
      expect([...extent, ...labels.flat()].every(Number.isInteger)).toBe(true);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a label goes to the calm side of its target, within the usual ring", async () => {
  const stripes = Array.from({ length: 100 }, (_, at) => [[at * 6, 0, at * 6 + 3, 600], "#000"]);
  const [{ placement, target }] = (
    await arrange(drawing(1200, 600, stripes), [{ box: [560, 280, 640, 320], label: "Here" }])
  ).callouts;
  expect(placement.box[0]).toBeGreaterThanOrEqual(600);
  expect(gap(placement.box, target)).toBeGreaterThanOrEqual(25);
  expect(gap(placement.box, target)).toBeLessThanOrEqual(120);
});

test("along a toolbar, no leader crosses another or runs through a label", async () => {
  const buttons = Array.from({ length: 6 }, (_, at) => ({
    box: [400 + at * 60, 300, 440 + at * 60, 330],
    label: `Button ${at}`,
  }));
  const placed = (await arrange(drawing(1280, 800), buttons)).callouts.map(({ placement }) => placement);
  for (const one of placed)
    for (const other of placed.filter((placement) => placement !== one))
      expect(segmentsCross(one.leader, other.leader) || passesThrough(one.leader, other.box)).toBe(false);
});

test("a leader runs from edge to edge, aimed at the middle", () => {
  expect(leaderBetween([0, 0, 100, 20], [200, 0, 220, 20])).toEqual([
    [100, 10],
    [200, 10],
  ]);
  expect(leaderBetween([0, 0, 20, 20], [100, 50, 120, 70])).toEqual([
    [20, 15],
    [100, 55],
  ]);
});
