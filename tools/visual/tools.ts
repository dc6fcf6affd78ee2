import * as z from "zod";
import { hasErrors } from "../../src/base/errors/problem.ts";
import type { Toolset } from "../../src/host/program.ts";
import { defineTool, outputArguments, REPLACES } from "../../src/host/tool/definition.ts";
import {
  annotateOutput,
  annotation,
  box,
  captureOutput,
  diffOutput,
  frame,
  prImage,
  prOutput,
  step,
  viewport,
} from "./schemas.ts";

const printing = () => import("./print.ts");

const visualCapture = defineTool({
  name: "visual_capture",
  description:
    "Screenshot a web page or one element, after optional steps. Use it to see or show a UI change. Name elements to get their exact boxes; never guess pixels. A .gif output records the steps, or joins frames.",
  input: z.object({
    url: z.string().optional().describe("Or an HTML file"),
    output: z.string().describe(".png or .gif"),
    overwrite: z.boolean().optional(),
    steps: z.array(step).max(100).optional(),
    selector: z.string().optional().describe("Only this element: CSS or text=Save"),
    padding: z.int().min(0).optional(),
    full_page: z.boolean().optional(),
    viewport: viewport.optional().describe("Default: 1280x800"),
    scale: z.number().min(1).max(4).optional(),
    dark: z.boolean().optional(),
    elements: z.array(z.string()).optional().describe("Selectors to measure"),
    hide: z.array(z.string()).optional().describe("Selectors"),
    storage_state: z.string().optional().describe("Playwright's file of a signed-in session"),
    frames: z.array(frame).max(500).optional(),
  }),
  output: captureOutput,
  // Its steps may submit a form.
  annotations: { ...REPLACES, idempotentHint: false, openWorldHint: true },
  cli: {
    positional: "url",
    unsplit: ["elements", "hide"],
    render: async (result) => (await printing()).renderCapture(result),
  },
  async run(args, context) {
    const result = await (await import("../../src/visual/capture/capture.ts")).capture(context, args);
    const next =
      result.elements.some(({ found }) => found) && !("frame_count" in result)
        ? "Pass these boxes to visual_annotate."
        : undefined;
    return { ok: !hasErrors(result.problems), ...result, next };
  },
});

const visualAnnotate = defineTool({
  name: "visual_annotate",
  description:
    "Draw labelled boxes and arrows on an image, or crop it. Use it to point at things in a screenshot. No label covers a target or another label. A box is [x0,y0,x1,y1] in the image's pixels: take it from visual_capture or visual_diff, or read it off a grid.",
  input: z.object({
    image: z.string(),
    output: z.string().describe(".png"),
    overwrite: z.boolean().optional(),
    annotations: z.array(annotation).max(100).optional(),
    crop: box.optional(),
    grid: z.union([z.boolean(), z.int().min(5)]).optional(),
    debug: z.boolean().optional().describe("Show the placement scores"),
  }),
  output: annotateOutput,
  annotations: REPLACES,
  cli: { positional: "image", render: async (result) => (await printing()).renderAnnotate(result) },
  async run(args, context) {
    const result = await (await import("../../src/visual/annotate/annotate.ts")).annotateImage(context, args);
    return { ok: true, ...result, next: "Check in the preview that each mark is on what it names." };
  },
});

const visualDiff = defineTool({
  name: "visual_diff",
  description:
    "Find where two screenshots differ: boxes of the changes, largest first, and a heat map. Use it to check that a UI change did what was meant and nothing else.",
  input: z.object({
    before: z.string(),
    after: z.string(),
    threshold: z.int().min(0).max(254).default(30),
    min_pixels: z.int().min(0).default(300),
    dilate: z.int().min(0).max(200).default(5),
    ...outputArguments(".png"),
  }),
  output: diffOutput,
  annotations: REPLACES,
  paged: ["clusters", "small_changes"],
  cli: { positional: "before", render: async (result) => (await printing()).renderDiff(result) },
  run: async (args, context) => ({
    ok: true,
    ...(await (await import("../../src/visual/diff/diff.ts")).diffImages(context, args)),
  }),
});

const visualPr = defineTool({
  name: "visual_pr",
  description:
    "Build before-and-after Markdown for a pull request. Use it when a change is visible. With publish, it uploads the images and updates its own block of the description, leaving the rest alone.",
  input: z.object({
    images: z.array(prImage).min(1).max(25),
    host: z.enum(["github", "azure"]).optional(),
    pull_request: z.int().min(1).optional().describe("Default: this branch's"),
    publish: z.boolean().optional(),
  }),
  output: prOutput,
  annotations: { ...REPLACES, idempotentHint: false, openWorldHint: true },
  cli: { render: async (result) => (await printing()).renderPr(result) },
  async run(args, context) {
    const result = await (await import("../../src/visual/pr/pr.ts")).describePictures(context, args);
    const ok = !hasErrors(result.problems);
    const next =
      ok && !result.published ? "The links are local files. If the user agrees, call again with publish." : undefined;
    return { ok, ...result, next };
  },
});

export const visual: Toolset = {
  name: "visual",
  purpose: "Capture, annotate and compare screenshots for pull requests",
  skill: "visual-pr",
  tools: [visualCapture, visualAnnotate, visualDiff, visualPr],
};
