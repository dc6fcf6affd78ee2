import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
import { browserMessage } from "../../base/browser/page.ts";
import { errorMessage, Failure, invalidArgument } from "../../base/errors/failure.ts";
import { FIND_TIMEOUT_MS, findElement, visible } from "./elements.ts";
import { centre, kindOfField } from "./in-page.ts";

const DEFAULT_WAIT_MS = 500;
const LONGEST_WAIT_FOR_ELEMENT_MS = 15_000;
const MOTION = { typing: 30, scrolling: 6, waiting: 30, waitingMs: 100 };
// These take their value whole, not key by key.
const PICKERS = ["date", "time", "datetime-local", "month", "week", "color", "range"];

export interface Step {
  action: "click" | "type" | "press" | "hover" | "scroll" | "wait";
  selector?: string;
  text?: string;
  ms?: number;
  label?: string;
}

export interface Player {
  page: Page;
  signal: AbortSignal;
  /** Given while recording. It is called at each moment of a motion, with the time that passed if that matters. */
  snap?(ms?: number): Promise<void>;
}

const NEEDS: Partial<Record<Step["action"], [field: "selector" | "text", meaning: string]>> = {
  click: ["selector", "what to click"],
  hover: ["selector", "what to point at"],
  type: ["text", "what to type"],
  press: ["text", "the key, such as Enter or Control+K"],
};

/** Finds a faulty step before the browser starts. */
export function checkSteps(steps: readonly Step[]): void {
  for (const [at, step] of steps.entries()) {
    const fault = (text: string): Failure => invalidArgument(`Step ${at + 1} (${step.action}) ${text}.`);
    const need = NEEDS[step.action];
    if (need && step[need[0]] === undefined) throw fault(`needs ${need[0]}: ${need[1]}`);
    if (step.action === "scroll" && step.text !== undefined && !/^(top|bottom|[+-]?\d+)$/.test(step.text))
      throw fault(`takes top, bottom or a number of pixels as its text, got ${JSON.stringify(step.text)}`);
  }
}

async function type({ page, snap }: Player, field: Locator | undefined, text: string): Promise<void> {
  const kind = (await field?.evaluate(kindOfField)) ?? "";
  if (field && kind === "select") return void (await field.selectOption(text));
  if (field && PICKERS.includes(kind)) return field.fill(text);
  await field?.fill("");
  const characters = [...text];
  const burst = snap ? Math.ceil(characters.length / MOTION.typing) : characters.length;
  for (let at = 0; at < characters.length; at += burst) {
    await page.keyboard.type(characters.slice(at, at + burst).join(""));
    await snap?.();
  }
}

/** Turns the wheel, which moves whatever scrolls under the pointer: the page, or an app's inner panel. */
async function scroll({ page, snap }: Player, element: Locator | undefined, text: string | undefined): Promise<void> {
  const { width, height } = page.viewportSize() ?? { width: 0, height: 0 };
  if (element && text === undefined) return element.evaluate(centre);
  if (element) await element.hover();
  else await page.mouse.move(width / 2, height / 2);
  const isJump = text === "top" || text === "bottom";
  const distance = isJump ? (text === "top" ? -1e6 : 1e6) : Number(text ?? height * 0.8);
  const turns = snap && !isJump ? MOTION.scrolling : 1;
  for (let turn = 0; turn < turns; turn++) {
    await page.mouse.wheel(0, distance / turns);
    await page.waitForTimeout(MOTION.waitingMs);
    await snap?.();
  }
}

async function wait({ signal, snap }: Player, ms: number): Promise<void> {
  const interval = snap ? Math.max(MOTION.waitingMs, ms / MOTION.waiting) : ms;
  const end = performance.now() + ms;
  for (let now = performance.now(); now < end; now = performance.now()) {
    await snap?.(interval);
    await sleep(Math.max(0, Math.min(now + interval, end) - performance.now()), undefined, { signal });
  }
}

/** The selector of the element that a step is about. A `wait` may name it by its text. */
export const targetOf = ({ action, selector, text }: Step): string | undefined =>
  selector ?? (action === "wait" && text ? `text=${text}` : undefined);

async function act(player: Player, step: Step): Promise<void> {
  const { page } = player;
  const { action, text, ms } = step;
  const selector = targetOf(step);
  const patience = action === "wait" ? (ms ?? LONGEST_WAIT_FOR_ELEMENT_MS) : FIND_TIMEOUT_MS;
  const element = selector === undefined ? undefined : await findElement(page, selector, Math.max(1, patience));
  if (action === "wait") return element ? undefined : wait(player, ms ?? DEFAULT_WAIT_MS);
  if (action === "click") await element?.click();
  if (action === "hover") await element?.hover();
  if (action === "type") await type(player, element, text ?? "");
  if (action === "press") await (element ?? page.keyboard).press(text ?? "");
  if (action === "scroll") await scroll(player, element, text);
  if (ms) await wait(player, ms);
}

/** Playwright gives the cause of a timeout only in its log. */
function causeOf(error: unknown): string {
  const obstacle =
    /<.*intercepts pointer events|element is (not \w+|outside of the viewport)|did not find some options/.exec(
      errorMessage(error),
    );
  return obstacle?.[0] ?? browserMessage(error);
}

/** Plays one step. Returns a warning if its selector is ambiguous. */
export async function playStep(player: Player, step: Step, number: number): Promise<string | undefined> {
  const { action, selector } = step;
  try {
    const matches =
      selector && action !== "wait"
        ? await visible(player.page, selector)
            .count()
            .catch(() => 0)
        : 0;
    await act(player, step);
    return matches > 1 ? `${JSON.stringify(selector)} matches ${matches} elements, and the first was used.` : undefined;
  } catch (error) {
    const known = error instanceof Failure ? error : undefined;
    const cause = known?.message ?? `${selector ? `${selector}: ` : ""}${causeOf(error)}`;
    throw new Failure(known?.code ?? "step_failed", `Step ${number} (${action}): ${cause}`, known?.hint);
  }
}
