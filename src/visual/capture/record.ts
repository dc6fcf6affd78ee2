import { Failure } from "../../base/errors/failure.ts";
import { type ImageFile, inspectImage } from "../../base/images/read.ts";
import { type Box, boxOf, centreOf, grown, intersection, scaled, union } from "../geometry.ts";
import { ACTION_MS, type Keyframe, PAUSE_MS } from "../gif/animation.ts";
import { findElement, locate, measure, visible } from "./elements.ts";
import type { CaptureSession } from "./session.ts";
import { targetOf } from "./steps.ts";

const CLICK_MS = 300;

/** Records a session's steps: quick frames during a motion, a pause after it, and only then its label. */
class Recorder {
  readonly frames: Keyframe[] = [];
  /** Everywhere that the session's `selector` has been seen, in CSS pixels. */
  subject: Box | undefined;

  constructor(readonly session: CaptureSession) {}

  async pause(): Promise<Keyframe> {
    const { framing, opened } = this.session;
    await this.session.still();
    const seen = framing.selector ? (await measure(visible(opened.page, framing.selector).first()))?.seen : undefined;
    if (seen) this.subject = union(this.subject ?? seen, seen);
    return this.#add({ image: await this.#photograph(), ms: PAUSE_MS });
  }

  async step(at: number): Promise<void> {
    const { session } = this;
    const step = session.framing.steps[at];
    if (!step) return;
    const selector = targetOf(step) ?? (step.action === "type" || step.action === "press" ? ":focus" : undefined);
    if (step.selector && step.action !== "scroll" && step.action !== "wait") await this.#bringIntoView(step.selector);
    const before = { frame: this.frames.at(-1) as Keyframe, box: await this.#boxOf(selector) };
    const place = this.frames.length;
    if (step.action === "click" && before.box)
      this.#add({ image: before.frame.image, ms: CLICK_MS, click: centreOf(before.box) });

    await session.play(at, async (ms = ACTION_MS) => void this.#add({ image: await this.#photograph(), ms }));
    const after = await this.pause();
    if (!step.label) return;
    const box = await this.#boxOf(selector);
    // What a click makes vanish can only be pointed at beforehand.
    if (!box && before.box)
      this.frames.splice(place, 0, { image: before.frame.image, ms: ACTION_MS, label: step.label, box: before.box });
    else Object.assign(after, { label: step.label, box });
  }

  /** A failure is left for the step itself to report. */
  async #bringIntoView(selector: string): Promise<void> {
    if (await this.#boxOf(selector)) return;
    const element = await findElement(this.session.opened.page, selector).catch(() => undefined);
    await element?.scrollIntoViewIfNeeded().catch(() => {});
    if (element) await this.pause();
  }

  async #boxOf(selector: string | undefined): Promise<Box | undefined> {
    const { framing, opened } = this.session;
    if (!selector) return undefined;
    const first = `${selector} >> visible=true >> nth=0`;
    return (await locate(opened.page, first, boxOf(framing.viewport), framing.scale).catch(() => undefined))?.box;
  }

  async #photograph(): Promise<ImageFile> {
    await this.session.hideUnwanted();
    return inspectImage(await this.session.opened.page.screenshot({ timeout: 30_000 }), "A frame");
  }

  #add(frame: Keyframe): Keyframe {
    this.frames.push(frame);
    return frame;
  }
}

/** `region` is the part of each frame to show, in its pixels. */
export async function record(session: CaptureSession) {
  const { steps, selector, viewport, padding, scale } = session.framing;
  const recorder = new Recorder(session);
  if (selector) {
    const subject = visible(session.opened.page, selector).first();
    if ((await subject.count()) > 0) await subject.scrollIntoViewIfNeeded();
  }
  await recorder.pause();
  for (const at of steps.keys()) await recorder.step(at);

  const { subject, frames } = recorder;
  const shown = selector
    ? subject && intersection(scaled(grown(subject, padding), 1), boxOf(viewport))
    : boxOf(viewport);
  if (!shown) throw new Failure("element_not_found", `${JSON.stringify(selector)} was not in view after any step.`);
  return { frames, region: scaled(shown, scale), elements: await session.locateElements(shown) };
}
