import { Failure } from "../../base/errors/failure.ts";
import { type ImageFile, inspectImage } from "../../base/images/read.ts";
import { type Box, boxOf, centreOf, grown, intersection, scaled, union } from "../geometry.ts";
import { ACTION_MS, PAUSE_MS, type Shot } from "../gif/animation.ts";
import { type ElementBox, findElement, locate, locateAll, measure, visible } from "./elements.ts";
import type { Scene } from "./scene.ts";
import { targetOf } from "./steps.ts";

const CLICK_MS = 300;

export interface Recording {
  shots: Shot[];
  /** The part of each shot to show, in its pixels. */
  region: Box;
  elements: ElementBox[];
}

/** Records a scene's steps: quick frames during a motion, a pause after it, and only then its label. */
class Recorder {
  readonly shots: Shot[] = [];
  /** Everywhere that the scene's `selector` has been seen, in CSS pixels. */
  subject: Box | undefined;

  constructor(readonly scene: Scene) {}

  async pause(): Promise<Shot> {
    const { framing, opened } = this.scene;
    await this.scene.still();
    const seen = framing.selector ? (await measure(visible(opened.page, framing.selector).first()))?.seen : undefined;
    if (seen) this.subject = union(this.subject ?? seen, seen);
    return this.#add({ image: await this.#photograph(), ms: PAUSE_MS });
  }

  async step(at: number): Promise<void> {
    const { scene } = this;
    const step = scene.framing.steps[at];
    if (!step) return;
    const selector = targetOf(step) ?? (step.action === "type" || step.action === "press" ? ":focus" : undefined);
    if (step.selector && step.action !== "scroll" && step.action !== "wait") await this.#bringIntoView(step.selector);
    const before = { shot: this.shots.at(-1) as Shot, box: await this.#boxOf(selector) };
    const place = this.shots.length;
    if (step.action === "click" && before.box)
      this.#add({ image: before.shot.image, ms: CLICK_MS, click: centreOf(before.box) });

    await scene.play(at, async (ms = ACTION_MS) => void this.#add({ image: await this.#photograph(), ms }));
    const after = await this.pause();
    if (!step.label) return;
    const box = await this.#boxOf(selector);
    // What a click makes vanish can only be pointed at beforehand.
    if (!box && before.box)
      this.shots.splice(place, 0, { image: before.shot.image, ms: ACTION_MS, label: step.label, box: before.box });
    else Object.assign(after, { label: step.label, box });
  }

  /** A failure is left for the step itself to report. */
  async #bringIntoView(selector: string): Promise<void> {
    if (await this.#boxOf(selector)) return;
    const element = await findElement(this.scene.opened.page, selector).catch(() => undefined);
    await element?.scrollIntoViewIfNeeded().catch(() => {});
    if (element) await this.pause();
  }

  async #boxOf(selector: string | undefined): Promise<Box | undefined> {
    const { framing, opened } = this.scene;
    if (!selector) return undefined;
    const first = `${selector} >> visible=true >> nth=0`;
    return (await locate(opened.page, first, boxOf(framing.viewport), framing.scale).catch(() => undefined))?.box;
  }

  async #photograph(): Promise<ImageFile> {
    await this.scene.hideUnwanted();
    return inspectImage(await this.scene.opened.page.screenshot({ timeout: 30_000 }), "A frame");
  }

  #add(shot: Shot): Shot {
    this.shots.push(shot);
    return shot;
  }
}

export async function record(scene: Scene): Promise<Recording> {
  const { steps, selector, viewport, padding, scale, elements } = scene.framing;
  const recorder = new Recorder(scene);
  if (selector) {
    const subject = visible(scene.opened.page, selector).first();
    if ((await subject.count()) > 0) await subject.scrollIntoViewIfNeeded();
  }
  await recorder.pause();
  for (const at of steps.keys()) await recorder.step(at);

  const { subject, shots } = recorder;
  const shown = selector
    ? subject && intersection(scaled(grown(subject, padding), 1), boxOf(viewport))
    : boxOf(viewport);
  if (!shown) throw new Failure("element_not_found", `${JSON.stringify(selector)} was not in view after any step.`);
  return { shots, region: scaled(shown, scale), elements: await locateAll(scene.opened.page, elements, shown, scale) };
}
