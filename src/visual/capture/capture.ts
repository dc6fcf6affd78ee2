import { type PageOptions, withPage } from "../../base/browser/page.ts";
import type { Context } from "../../base/call/context.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { worstFirst } from "../../base/errors/problem.ts";
import { assertDrawable, loadCanvas, type Size } from "../../base/images/canvas.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { writeAnimation } from "../gif/animation.ts";
import { type Frame, joinFrames } from "../gif/join.ts";
import { savePng } from "../picture.ts";
import { FIND_TIMEOUT_MS } from "./elements.ts";
import { record } from "./record.ts";
import { takeScreenshot } from "./screenshot.ts";
import { CaptureSession, type Framing } from "./session.ts";
import { checkSteps } from "./steps.ts";
import { readStorageState } from "./storage-state.ts";

const DEFAULT_VIEWPORT = { width: 1280, height: 800 };
const PAGE_ARGUMENTS = [
  "url",
  "steps",
  "selector",
  "padding",
  "full_page",
  "viewport",
  "scale",
  "dark",
  "elements",
  "hide",
  "storage_state",
] as const;

export interface CaptureRequest extends Partial<Omit<Framing, "viewport">> {
  url?: string;
  frames?: Frame[];
  output: string;
  overwrite?: boolean;
  viewport?: Size | string;
  dark?: boolean;
  storage_state?: string;
}

function viewportOf(given: Size | string): Size {
  const text = typeof given === "string" ? given : `${given.width}x${given.height}`;
  const [, width, height] = /^\s*([1-9]\d*)\s*[x×,]\s*([1-9]\d*)\s*$/i.exec(text) ?? [];
  if (!width)
    throw invalidArgument(`viewport: expected a width and a height such as 390x844, got ${JSON.stringify(given)}.`);
  return { width: Number(width), height: Number(height) };
}

function framingOf(request: CaptureRequest): Framing {
  const { steps = [], scale = 1, padding = 0, elements = [], hide = [], selector, full_page } = request;
  const viewport = viewportOf(request.viewport ?? DEFAULT_VIEWPORT);
  assertDrawable(
    { width: Math.ceil(viewport.width * scale), height: Math.ceil(viewport.height * scale) },
    "The viewport",
  );
  checkSteps(steps);
  return { viewport, scale, steps, selector, padding, full_page, elements, hide };
}

export async function capture(context: Context, request: CaptureRequest) {
  const { url, frames = [], dark, storage_state } = request;
  if (frames.length > 0) {
    const stray = PAGE_ARGUMENTS.find((name) => request[name] && String(request[name]) !== "");
    if (stray) throw invalidArgument(`${stray} is for a page, and does not go with frames.`);
    return {
      ...(await joinFrames(context, await claimOutput(context.workspace, request, [".gif"]), frames)),
      elements: [],
    };
  }
  if (!url) throw invalidArgument("Give a url to capture, or frames to join.");
  const output = await claimOutput(context.workspace, request, [".png", ".gif"]);
  if (output.ending === ".gif" && request.full_page)
    throw invalidArgument("A .gif shows the window, so it cannot be full_page.", "Add scroll steps.");
  const framing = framingOf(request);
  loadCanvas();

  const options: PageOptions = {
    viewport: framing.viewport,
    deviceScaleFactor: framing.scale,
    colorScheme: dark ? "dark" : "light",
    storageState: storage_state ? readStorageState(context.workspace, storage_state) : undefined,
    anyStatus: true,
  };
  const { taken, title, problems } = await withPage(context, url, options, async (opened) => {
    opened.page.setDefaultTimeout(2 * FIND_TIMEOUT_MS);
    const session = new CaptureSession(context, opened, framing);
    const taken = await (output.ending === ".gif" ? record(session) : takeScreenshot(session));
    await session.noteLoadFaults();
    return { taken, title: await opened.page.title(), problems: session.problems };
  });
  const saved =
    "picture" in taken
      ? { ...(await savePng(context, output, taken.picture)), problems: [] }
      : await writeAnimation(context, output, taken.frames, taken.region);
  return {
    ...saved,
    title: title || undefined,
    elements: taken.elements,
    problems: worstFirst([...problems, ...saved.problems]),
  };
}
