import fc from "fast-check";
import { expect, test } from "vitest";
import { changedRegions } from "../../src/visual/diff/clusters.ts";

/** The definition, written as plainly as it can be: grow the mask step by step, then flood each area. */
function slowRegions({ width, height, values }, dilate) {
  const around = (at) =>
    [
      at % width > 0 && at - 1,
      at % width < width - 1 && at + 1,
      at >= width && at - width,
      at < width * (height - 1) && at + width,
    ].filter((next) => next !== false);
  const mask = new Set([...values.keys()].filter((at) => values[at] > 30));
  for (let step = 0; step < dilate; step++) for (const at of [...mask].flatMap(around)) mask.add(at);
  const regions = [];
  for (const start of mask) {
    const area = new Set([start]);
    for (const at of area) for (const next of around(at)) if (mask.delete(next)) area.add(next);
    const changed = [...area].filter((at) => values[at] > 30);
    const [xs, ys] = [changed.map((at) => at % width), changed.map((at) => Math.floor(at / width))];
    regions.push({
      box: [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1],
      pixels: changed.length,
      area: area.size,
    });
  }
  return regions;
}

test("regions are those of repeated dilation and a flood fill", () => {
  const sorted = (regions) => regions.map(({ box, pixels, area }) => `${box} ${pixels} ${area}`).sort();
  const [side, changes] = [
    fc.integer({ min: 1, max: 30 }),
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(30, 31, 255)), { maxLength: 150, size: "max" }),
  ];
  fc.assert(
    fc.property(side, side, changes, fc.nat(4), (width, height, changed, dilate) => {
      const field = { width, height, values: new Uint8Array(width * height) };
      for (const [at, change] of changed) field.values[at % field.values.length] = change;
      expect(sorted(changedRegions(field, 30, dilate))).toEqual(sorted(slowRegions(field, dilate)));
    }),
    { seed: 1, numRuns: 300 },
  );
});
