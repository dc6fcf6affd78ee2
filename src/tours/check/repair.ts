import { Failure } from "../../base/errors/failure.ts";
import { encodeText } from "../../base/text/encoding.ts";
import { readDocument } from "../../base/text/read.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import { keepSnapshots } from "../drift/snapshots.ts";
import { withAnchors } from "../format/edit.ts";
import { parseTour } from "../format/parse.ts";
import type { Anchor, LoadedTour } from "../format/tour.ts";
import type { Checkout } from "../player/checkout.ts";

export interface Repair {
  file: LoadedTour;
  /** By step number. */
  anchors: Map<number, Anchor>;
}

/** Rewrites anchors in place, and returns the tours as they now are. Every path is checked before the first write. */
export async function applyRepairs(
  checkout: Checkout,
  repairs: readonly Repair[],
): Promise<Map<LoadedTour, LoadedTour>> {
  const planned = repairs.map(({ file, anchors }) => {
    // The player takes a tour by any name, and this file has been read as one.
    const target = checkout.context.workspace.writePath(file.path, [""]);
    const format = readDocument(target, file.path);
    if (format.text !== file.text)
      throw new Failure("changed_meanwhile", `${file.path} was edited during the check.`, "Check again.");
    const { text, tour = file.tour } = parseTour(file.path, withAnchors(file.text, anchors));
    return {
      file,
      target,
      format,
      fixed: { ...file, text, tour },
      steps: tour.steps.filter((_, at) => anchors.has(at + 1)),
    };
  });
  await keepSnapshots(
    checkout,
    planned.map(({ file, steps }) => ({ path: file.path, steps })),
  );
  await Promise.all(
    planned.map(({ target, fixed, format }) => writeAtomically(target, encodeText(fixed.text, format))),
  );
  return new Map(planned.map(({ file, fixed }) => [file, fixed]));
}
